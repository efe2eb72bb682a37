// The small files that the command line reads whole: a path, queries, rules, a table, variables.
import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import { explainJsonError } from "../json/errors.js";
import { parseExact } from "../runtime/json/parse.js";
import { eachToken } from "../runtime/json/tokens.js";
import { concat, encode } from "../records/bytes.js";
import { NOT_UNICODE, StreamFault } from "../records/errors.js";
import { relaxWhole } from "../records/relaxed.js";
import { isJsonObject } from "../runtime/items.js";
import { Failure, within } from "./failure.js";

export interface TextFile {
  readonly file: string;
  readonly text: string;
}

async function decoded(bytes: Uint8Array, encoding?: string): Promise<Uint8Array> {
  // Workers import this file only to parse, and should not have to load the gzip library.
  const { decode } = await import("../records/decode.js");
  const chunks: Uint8Array[] = [];
  try {
    for await (const chunk of await decode(bytes, encoding)) chunks.push(concat([chunk]));
  } catch (error) {
    throw error instanceof StreamFault ? new Failure(error.message) : error;
  }
  return concat(chunks);
}

/** `encoding` is that of the data. It is used only if this file is not Unicode, since the two may come from different tools. */
export const readText = (file: string, encoding?: string): Promise<string> =>
  within(file, async () => {
    const bytes = await readFile(file);
    let text = await decoded(bytes);
    if (!isUtf8(text) && encoding) text = await decoded(bytes, encoding);
    if (!isUtf8(text)) throw new Failure(`${NOT_UNICODE}; save the file as UTF-8`);
    return new TextDecoder().decode(text);
  });

export function parseJson(text: string, place: string): unknown {
  try {
    return parseExact(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw new Failure(`${place}: ${(error as Error).message}`);
    const { reason, line } = explainJsonError(text);
    throw new Failure(`${place}${text.includes("\n") ? `:${line}` : ""}: ${reason}`);
  }
}

export interface Entry {
  readonly name: string;
  readonly value: unknown;
  /** `file:line`, for messages. */
  readonly place: string;
}

/** A member's name as it is written. `JSON.parse` alone would reorder some, and drop a repeated one. */
export interface Name extends Pick<Entry, "name" | "place"> {
  /** The names of the members that it is inside. */
  readonly parents: readonly string[];
}

/** A JSON file that people write by hand, and so may have comments and trailing commas. */
export class JsonFile {
  readonly value: unknown;
  readonly file: string;
  private readonly text: string;

  constructor({ file, text }: TextFile) {
    this.file = file;
    this.text = new TextDecoder().decode(relaxWhole(encode(text)));
    this.value = parseJson(this.text, file);
  }

  /** The names up to this depth, in the order written. One that an object has twice is an error. */
  names(maxDepth: number): Name[] {
    const { text, file } = this;
    const names: Name[] = [];
    const open: { readonly seen: Set<string>; last: string }[] = [];
    let [line, lastString] = [1, ""];
    eachToken(text, /[{}[\]:\n]/, (start, end) => {
      const token = text.slice(start, end);
      if (token === "\n") line++;
      else if (token.length > 1) lastString = token;
      else if ("{[".includes(token)) open.push({ seen: new Set(), last: "" });
      else if (token !== ":") open.pop();
      else if (open.length <= maxDepth) {
        const [name, object] = [JSON.parse(lastString) as string, open.at(-1)!];
        if (object.seen.has(name)) throw new Failure(`${file}:${line}: ${lastString} is defined twice`);
        object.seen.add((object.last = name));
        names.push({ name, place: `${file}:${line}`, parents: open.slice(0, -1).map(({ last }) => last) });
      }
    });
    return names;
  }

  /** The members of the object that the file must hold. `expected` describes them. */
  entries(expected = 'names and paths, such as { "big": "$.size > 9" }'): Entry[] {
    const { value } = this;
    if (!isJsonObject(value)) throw new Failure(`${this.file}: Expected an object of ${expected}`);
    return this.names(1).map(({ name, place }) => ({ name, place, value: value[name] }));
  }
}

/** The JSON Schema that `--schema` names, if it is given. */
export async function schemaIn(file: string | undefined): Promise<object | boolean | undefined> {
  if (file === undefined) return undefined;
  const { value } = new JsonFile({ file, text: await readText(file) });
  if (!isJsonObject(value) && typeof value !== "boolean") throw new Failure(`${file}: Expected a JSON Schema`);
  return value;
}
