// How the text is to be read.
import { parse } from "../ast/parse.js";
import { accessorsOf, isConst } from "../ast/roles.js";
import { badOption, choice, optional, unchecked, type Checked } from "../query/options.js";
import { DEFAULT_MAX_RECORD_SIZE } from "./errors.js";

export interface RecordOptions {
  /** In bytes; 64 MiB unless given. */
  readonly maxRecordSize?: number | undefined;
  /** `"double"` reads numbers as `JSON.parse` does. Unless it is given, they keep every digit. */
  readonly numbers?: "exact" | "double" | undefined;
}

export interface ScanOptions {
  /** Whether to use WebAssembly. Unless this is given, it is used for all but interpreted statements. */
  readonly wasm?: boolean | undefined;
}

export interface TextOptions extends RecordOptions {
  /** Takes the elements of an array as the records: the top-level array, or the one at a path such as `$.features`. */
  readonly each?: boolean | string | undefined;
  /** Reads RFC 7464 sequences, where each record follows the character U+001E. */
  readonly sequence?: boolean | undefined;
  /** Reads `NaN`, `Infinity` and `-Infinity` as numbers. */
  readonly nonFinite?: boolean | undefined;
  /** Allows comments and trailing commas, and turns `sequence` and `nonFinite` on. */
  readonly relaxed?: boolean | undefined;
  /** Reads one record from each line, after a prefix of text. */
  readonly embedded?: boolean | undefined;
  /** A name that `TextDecoder` knows, such as `windows-1252`. A byte-order mark overrules it. */
  readonly encoding?: string | undefined;
}

/** What makes a record: a document, an element of an array, or a line of text with JSON in it. */
export type Framing = "documents" | "elements" | "embedded";

/** Those options, checked. */
export interface TextFormat {
  readonly framing: Framing;
  /** The most bytes in a record. */
  readonly limit: number;
  readonly isExact: boolean;
  /** The members that lead to the array of records, if there is one. */
  readonly each: readonly string[] | undefined;
  readonly sequence: boolean;
  readonly nonFinite: boolean;
  readonly relaxed: boolean;
  readonly encoding: string;
}

function membersOf(path: string): string[] {
  const { root } = parse(path);
  const steps = accessorsOf(root);
  if (isConst(steps.at(-1), "anyArray")) steps.pop();
  const names = steps.flatMap(step => (step.kind === "key" ? step.name : []));
  if (!isConst(root, "root") || names.length < steps.length)
    badOption("The path to the array of records must be a chain of members, such as $.data.items");
  return names;
}

function encodingNamed(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return badOption(`There is no encoding ${JSON.stringify(name)}. Try a name such as windows-1252 or shift_jis`);
  }
}

export const SCAN_OPTIONS = { wasm: optional<boolean>("true or false", given => typeof given === "boolean") };

export const RECORD_OPTIONS = {
  numbers: choice("exact", "double"),
  maxRecordSize(given: unknown): number {
    const limit = given ?? DEFAULT_MAX_RECORD_SIZE;
    return typeof limit === "number" && limit > 0
      ? limit
      : badOption("The maxRecordSize option must be a number of bytes");
  },
};

export const TEXT_OPTIONS = {
  ...RECORD_OPTIONS,
  each: (given: unknown): TextFormat["each"] => (typeof given === "string" ? membersOf(given) : given ? [] : undefined),
  sequence: unchecked<boolean>,
  nonFinite: unchecked<boolean>,
  relaxed: Boolean,
  embedded: Boolean,
  encoding: (given: unknown): string => (given === undefined ? "utf-8" : encodingNamed(given as string)),
};

export function textFormatOf(options: Checked<typeof TEXT_OPTIONS>): TextFormat {
  const { maxRecordSize: limit, each, relaxed, embedded, encoding } = options;
  if (each && embedded) badOption("Records cannot be both embedded in lines and the elements of an array");
  const [sequence, nonFinite] = [Boolean(options.sequence ?? relaxed), Boolean(options.nonFinite ?? relaxed)];
  const framing = each ? "elements" : embedded ? "embedded" : "documents";
  return { framing, limit, isExact: options.numbers !== "double", each, sequence, nonFinite, relaxed, encoding };
}
