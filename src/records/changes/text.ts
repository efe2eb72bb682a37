// JSON text as a string or as bytes. A position counts the units of whichever it is.
import { encode } from "../bytes.js";
import { decodable } from "../chunks.js";

export type JsonText = string | Uint8Array;

/** Puts other text in the place of a range. */
export interface Edit {
  start: number;
  end: number;
  readonly text: string;
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const codeAt = (text: JsonText, at: number): number | undefined =>
  typeof text === "string" ? text.charCodeAt(at) : text[at];

export const stringOf = (text: JsonText, start = 0, end = text.length): string =>
  typeof text === "string" ? text.slice(start, end) : decoder.decode(decodable(text.subarray(start, end)));

/** A `Buffer` gives a `Buffer`. Every byte is about to be written. */
export function allocateLike(bytes: Uint8Array, length: number): Uint8Array {
  const { allocUnsafe } = bytes.constructor as { allocUnsafe?: (length: number) => Uint8Array };
  return typeof Buffer === "function" && allocUnsafe === Buffer.allocUnsafe
    ? allocUnsafe(length)
    : new Uint8Array(length);
}

/** Setting up an encoder costs more than this many characters do. */
const MAX_SHORT = 64;

function bytesOf(text: string): ArrayLike<number> {
  if (text.length > MAX_SHORT) return encode(text);
  const bytes: number[] = [];
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) > 0x7f) return encode(text);
    bytes.push(text.charCodeAt(i));
  }
  return bytes;
}

/** A range of the text, with the edits, which are in order. */
export function edited(text: JsonText, edits: readonly Edit[], from = 0, to = text.length): JsonText {
  if (typeof text === "string") {
    const pieces = edits.map((edit, i) => text.slice(i > 0 ? edits[i - 1]!.end : from, edit.start) + edit.text);
    return pieces.join("") + text.slice(edits.at(-1)?.end ?? from, to);
  }
  const inserts = edits.map(edit => bytesOf(edit.text));
  const length = edits.reduce((sum, { start, end }, i) => sum + inserts[i]!.length - (end - start), to - from);
  const result = allocateLike(text, length);
  let [read, written] = [from, 0];
  for (let i = 0; i <= edits.length; i++) {
    const { start, end } = edits[i] ?? { start: to, end: to };
    // A `Buffer`'s own `subarray` is slower.
    result.set(new Uint8Array(text.buffer, text.byteOffset + read, start - read), written);
    written += start - read;
    if (i < edits.length) result.set(inserts[i]!, written);
    written += inserts[i]?.length ?? 0;
    read = end;
  }
  return result;
}
