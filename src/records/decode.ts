// From bytes as people have them to UTF-8. Gzip, byte-order marks and UTF-16 are told by the bytes themselves.
import { BOM_LENGTH, concat, INVALID, isBomAt, LF } from "./bytes.js";
import { chunksOf, encodeChecked, TextChunks, type ByteSource, type Chunks } from "./chunks.js";
import { StreamFault } from "./errors.js";
import { gunzip, GZIP_MAGIC } from "./gunzip.js";

const compressed = (name: string): string => `compressed with ${name}; only gzip is read directly`;

/** Other formats, by their first bytes as Latin-1. None of these can begin JSON, or a line of text. */
/* eslint-disable no-control-regex */
const FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^\x1f\x8b/, "gzipped twice; unpack it once first, as with gzip -d"],
  [/^\xfd7z/, compressed("xz")],
  [/^(?:\(\xb5\/|[P-_]\*M\x18)/, compressed("zstd")],
  [/^BZh/, compressed("bzip2")],
  [/^PK\x03/, compressed("zip")],
  [/^\x04"M\x18/, compressed("lz4")],
  [/^(?:\xff\x06\0\0|\x82SNA)/, compressed("Snappy")],
  [/^x(?:[\x01\x9c]|\xda[^\x80-\xbf]|\^[^\n]{0,13}[^\t-~])/, compressed("zlib")],
  [/^[^]{257}ustar(?: {2})?\0/, "a tar archive; unpack it first, as with tar -xOf"],
  [/^(?:[^]{2})?\0\0/, "UTF-32 or binary; convert it to UTF-8"],
];
const LONGEST_HEAD = 265;

/** A live stream's first record must not wait for more input, so only what may be a header is waited for. */
function needsMore(head: Uint8Array): boolean {
  if (head.length < 4) return head.length < 2 || head[0]! >= 0xef || !head.includes(LF) || head.includes(0);
  if (head[0] === 0x78 && head.length < 16 && !head.includes(LF)) return true;
  // A tar file begins with a name that is padded with zeros.
  return head.length < LONGEST_HEAD && head.subarray(-4).every(byte => byte === 0);
}

/** The first bytes, and a way to read on from one of them. A generator would add a wait to every later chunk. */
async function peek(chunks: Chunks): Promise<[head: Uint8Array, from: (skip: number) => Chunks]> {
  let head: Uint8Array = new Uint8Array(0);
  const putBack: ReturnType<Chunks["next"]>[] = [];
  while (putBack.length === 0 && needsMore(head)) {
    // An error, like the end, must come after the bytes before it.
    const pending = chunks.next();
    const next = await pending.catch(() => undefined);
    if (next && !next.done) head = concat([head, next.value]);
    else putBack.push(pending);
  }
  const rest: Chunks = {
    next: () => putBack.pop() ?? chunks.next(),
    return: () => chunks.return!(),
    [Symbol.asyncIterator]: () => rest,
  };
  return [head, skip => (putBack.push(Promise.resolve({ value: head.subarray(skip) })), rest)];
}

function unitsOf(bytes: Uint8Array, littleEndian: boolean): string {
  try {
    return new TextDecoder(littleEndian ? "utf-16le" : "utf-16be", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    // There is half of a surrogate pair, which the decoder would replace.
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let text = "";
    for (let at = 0; at < bytes.length; at += 2) text += String.fromCharCode(view.getUint16(at, littleEndian));
    return text;
  }
}

async function* fromUtf16(chunks: Chunks, littleEndian: boolean): Chunks {
  const text = new TextChunks();
  let oddByte: Uint8Array = new Uint8Array(0);
  for await (const chunk of chunks) {
    const bytes = concat([oddByte, chunk]);
    oddByte = bytes.subarray(bytes.length & ~1);
    yield text.push(unitsOf(bytes.subarray(0, bytes.length & ~1), littleEndian));
  }
  yield oddByte.length > 0 ? INVALID : text.end();
}

async function* fromCodePage(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  // Without `stream`, some releases of Node read Windows-1252 as Latin-1.
  for await (const chunk of chunks) yield encodeChecked(decoder.decode(chunk, { stream: true }), /\ufffd/);
  if (decoder.decode() !== "") yield INVALID;
}

/** `encoding` is a `TextDecoder`'s own name for it, and applies to bytes that do not show theirs. */
export async function decode(source: ByteSource, encoding = "utf-8"): Promise<Chunks> {
  let [head, from] = await peek(chunksOf(source, () => (encoding = "utf-8")));
  if (GZIP_MAGIC.every((byte, i) => head[i] === byte)) [head, from] = await peek(gunzip(from(0)));
  const text = String.fromCharCode(...head.subarray(0, LONGEST_HEAD));
  const format = FORMATS.find(([magic]) => magic.test(text));
  if (format) {
    await from(0).return!();
    throw new StreamFault(`The input is ${format[1]}`);
  }
  // JSON begins with an ASCII character, so even without a mark a zero byte tells UTF-16 and its order.
  if (/^(?:\xff\xfe|\xfe\xff)/.test(text)) return fromUtf16(from(2), head[0] === 0xff);
  if (head[0] === 0 || head[1] === 0) return fromUtf16(from(0), head[1] === 0);
  if (isBomAt(head, 0)) return from(BOM_LENGTH);
  if (encoding.startsWith("utf-16")) return fromUtf16(from(0), encoding === "utf-16le");
  return encoding === "utf-8" ? from(0) : fromCodePage(from(0), encoding);
}
