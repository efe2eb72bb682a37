import { explainJsonError } from "../json/errors.js";
import { parseExact, parseNonFinite } from "../runtime/json/parse.js";
import { compact } from "../runtime/json/tokens.js";
import { scanDocument } from "../scanner/scanner.js";
import type { Selection } from "../scanner/selection.js";
import { concat, encode, find, LF, RS, searchable } from "./bytes.js";
import { decodable } from "./chunks.js";
import { BAD_ENCODING, MALFORMED, MAX_NESTING, NOT_UNICODE, RecordError, tooDeep, tooLarge } from "./errors.js";
import { isTooDeep } from "./framing/lexer.js";
import type { TextFormat } from "./options.js";

const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

const NON_FINITE_WORDS = [encode("NaN"), encode("Infinity")];

export interface ReadContext {
  /** There is none for `overJson`, which takes plain JSON only. */
  readonly format: TextFormat | undefined;
  readonly limit: number;
  readonly isExact: boolean;
  /** The parts of each record that are needed; all of it unless given. */
  readonly selection: Selection | undefined;
  /** The number of characters on its line before a record of the batch. */
  readonly indentOf: ((record: Uint8Array) => number) | undefined;
}

/** Text has no control characters but those that lay it out or colour it. */
const isBinary = (text: string): boolean => /(?![\s\u001b\u001e\u007f-\u009f])\p{Cc}/u.test(text); // eslint-disable-line no-control-regex
const BINARY = "The input is binary data, not JSON. If it is compressed, as with Brotli, unpack it first";

function notUnicode(bytes: Uint8Array, line: number, { format }: ReadContext): RecordError {
  const replaced = new TextDecoder().decode(bytes);
  line += replaced.slice(0, replaced.indexOf("\ufffd")).split("\n").length - 1;
  // In JSON, bytes that another encoding could read are inside a string.
  const isAstray = !replaced.includes('"') && format?.framing !== "embedded" && !/\p{L} \p{L}/u.test(replaced);
  if (isAstray || isBinary(replaced)) return new RecordError(BAD_ENCODING, BINARY, line);
  if (!format || format.encoding === "utf-8")
    return new RecordError(BAD_ENCODING, NOT_UNICODE, line, format && "encoding");
  const reason = `The text is not valid ${format.encoding}, or does not fit the byte-order mark before it`;
  return new RecordError(BAD_ENCODING, reason, line);
}

function notJson(text: string, line: number, indent: number, { format }: ReadContext): RecordError {
  if (!/^\s*(?:["{]|\[[\s"[{\d])/.test(text) && isBinary(text)) return new RecordError(MALFORMED, BINARY, line);
  const mistake = explainJsonError(text, format?.nonFinite, indent);
  const option = text.charCodeAt(0) === RS ? "sequence" : mistake.syntax;
  return new RecordError(
    MALFORMED,
    mistake.reason,
    line + mistake.line - 1,
    option && format?.[option] === false ? option : undefined,
  );
}

/** The record's value, or a `RecordError`. `line` is where the record begins. */
export function valueOf(
  record: Uint8Array | string,
  line: number,
  context: ReadContext,
  selection = context.selection,
): unknown {
  const { limit, isExact } = context;
  if (record.length > limit) return tooLarge(limit, line);
  // The scanner says only that it has no value. `JSON.parse` then has one after all, or says why not.
  const selected = selection && record.length > 0 ? scanDocument(selection, record, isExact) : undefined;
  if (selected !== undefined) return selected;
  if (record.length > MAX_NESTING && isTooDeep(record)) return tooDeep(line);
  let text = record;
  if (typeof text !== "string") {
    const bytes = decodable(text);
    try {
      text = decoder.decode(bytes);
    } catch {
      return notUnicode(bytes, line, context);
    }
  }
  try {
    return context.format?.nonFinite ? parseNonFinite(text, isExact) : isExact ? parseExact(text) : JSON.parse(text);
  } catch (error) {
    // Not `instanceof`, since under Jest the error may come from another realm.
    if ((error as Error).name !== "SyntaxError") return new RecordError("22003", (error as Error).message, line);
    return notJson(text, line, context.indentOf?.(record as Uint8Array) ?? 0, context);
  }
}

/** The line of text that a record is in, and where on that it is. */
interface Embedding {
  readonly line: Uint8Array;
  readonly start: number;
  readonly end: number;
}

export class JsonRecord {
  /** `value` may have only the selected parts. */
  constructor(
    readonly value: unknown,
    readonly line: number,
    private readonly source: Uint8Array,
    private readonly start = 0,
    private readonly end = source.length,
    private readonly embedding: Embedding | undefined = undefined,
  ) {}

  /** The record as it was written: its whole line if it has one to itself, but not the line feed. */
  get bytes(): Uint8Array {
    return this.source.subarray(this.start, this.end);
  }

  /** The record on one line: untouched if it was on one already. */
  oneLine(): Uint8Array {
    const { bytes } = this;
    return this.embedding?.line ?? (bytes.includes(LF) ? encode(compact(decoder.decode(bytes))) : bytes);
  }

  /** The rest of its line, if it is embedded in one. */
  get textAfter(): Uint8Array | undefined {
    return this.embedding?.line.subarray(this.embedding.end);
  }

  /** The record with other bytes, on the same line. It has no `value`. */
  rewritten(bytes: Uint8Array): JsonRecord {
    const { line, start = 0, end = 0 } = this.embedding ?? {};
    const embedding = line && {
      line: concat([line.subarray(0, start), bytes, line.subarray(end)]),
      start,
      end: start + bytes.length,
    };
    return new JsonRecord(undefined, this.line, bytes, 0, bytes.length, embedding);
  }

  /** False if it is certain that the record has no `NaN` or infinity. */
  get mayBeNonFinite(): boolean {
    const bytes = searchable(this.bytes);
    return NON_FINITE_WORDS.some(word => find(bytes, word, 0) >= 0);
  }

  /** The value with all its parts. */
  whole({ isExact }: TextFormat): unknown {
    return parseNonFinite(decoder.decode(this.bytes), isExact);
  }
}
