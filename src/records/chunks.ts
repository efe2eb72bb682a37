// Whatever a caller has for a source, as chunks of bytes.
import { badOption } from "../query/options.js";
import { concat, encode, INVALID } from "./bytes.js";

type Chunk = ArrayBufferView | ArrayBufferLike | string;

export type ByteSource = AsyncIterable<Chunk> | Iterable<Chunk> | Chunk;

/** Each is valid only until the next is asked for. */
export type Chunks = AsyncIterableIterator<Uint8Array>;

const MAX_CHUNK = 1 << 20;

const isBuffer = (value: unknown): value is ArrayBufferLike =>
  /ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
export const isChunk = (value: unknown): value is Chunk =>
  typeof value === "string" || ArrayBuffer.isView(value) || isBuffer(value);

/** Chromium's `TextDecoder` refuses a buffer that is shared or can be resized, so such bytes are copied. */
export function decodable(chunk: Exclude<Chunk, string>): Uint8Array {
  const view = ArrayBuffer.isView(chunk) ? chunk : undefined;
  const buffer = (view?.buffer ?? chunk) as ArrayBuffer & { resizable?: boolean };
  let bytes: Uint8Array;
  try {
    bytes = new Uint8Array(buffer, view?.byteOffset, view?.byteLength);
  } catch {
    return badOption("The bytes are gone: their buffer has been detached, as by a transfer to another thread");
  }
  return buffer.resizable || buffer[Symbol.toStringTag] !== "ArrayBuffer" ? bytes.slice() : bytes;
}

function bytesOf(chunk: unknown): Uint8Array {
  if (!isChunk(chunk)) throw new TypeError("Records are read from chunks of bytes or text");
  return decodable(chunk as Exclude<Chunk, string>);
}

/** UTF-8, in which each match of `invalid` spoils its record. `TextEncoder` alone would quietly write U+FFFD. */
export function encodeChecked(text: string, invalid = /\p{Surrogate}/u): Uint8Array {
  if (!invalid.test(text)) return encode(text);
  return concat(text.split(invalid).flatMap((part, i) => (i > 0 ? [INVALID, encode(part)] : [encode(part)])));
}

/** Encodes text that may have been cut anywhere, even inside a surrogate pair. */
export class TextChunks {
  private highSurrogate = "";

  get isWaiting(): boolean {
    return this.highSurrogate !== "";
  }

  push(chunk: string): Uint8Array {
    const text = this.highSurrogate + chunk;
    const end = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.length - 1 : text.length;
    this.highSurrogate = text.slice(end);
    return encodeChecked(text.slice(0, end));
  }

  end(): Uint8Array {
    const rest = encodeChecked(this.highSurrogate);
    this.highSurrogate = "";
    return rest;
  }
}

/** `onText` is told when the source turns out to be text, which has no encoding left to undo. */
export async function* chunksOf(source: ByteSource, onText: () => void): Chunks {
  if (!isChunk(source) && !(Symbol.iterator in Object(source)) && !(Symbol.asyncIterator in Object(source)))
    throw new TypeError(
      `Records are read from a stream, a buffer or a string${source ? ". Pass blob.stream() or response.body" : `, and not from ${source}`}`,
    );
  const text = new TextChunks();
  for await (const chunk of isChunk(source) ? [source] : source) {
    if (typeof chunk === "string") onText();
    else if (text.isWaiting) yield text.end();
    const bytes = typeof chunk === "string" ? text.push(chunk) : bytesOf(chunk);
    for (let at = 0; at < bytes.length; at += MAX_CHUNK) yield bytes.subarray(at, at + MAX_CHUNK);
  }
  if (text.isWaiting) yield text.end();
}
