// From bytes as people have them to UTF-8: gzip, byte-order marks and UTF-16, all told by the bytes themselves.
import { BOM_LENGTH, concat, encode, isBomAt } from "./bytes.js";
import { StreamFault } from "./errors.js";
import { gunzip, type Chunks } from "./gunzip.js";

export type ByteSource = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

const MAX_CHUNK = 1 << 20;

async function* slices(source: ByteSource): Chunks {
  for await (const chunk of source) {
    const bytes = typeof chunk === "string" ? encode(chunk) : chunk;
    if (!ArrayBuffer.isView(bytes)) throw new TypeError("Records are read from chunks of bytes or text");
    for (let at = 0; at < bytes.length; at += MAX_CHUNK) yield bytes.subarray(at, at + MAX_CHUNK);
  }
}

/** Lets `choose` see the first bytes, waiting for no more of them than it takes to tell the formats apart. */
async function* sniffed(chunks: Chunks, choose: (head: Uint8Array, from: (skip: number) => Chunks) => Chunks): Chunks {
  try {
    let head: Uint8Array = new Uint8Array(0);
    while (head.length < 2 || (head.length < 4 && (head[0]! >= 0xef || head.includes(0)))) {
      const next = await chunks.next();
      if (next.done) break;
      head = concat([head, next.value]);
    }
    yield* choose(head, async function* (skip) {
      yield head.subarray(skip);
      yield* chunks;
    });
  } finally {
    await chunks.return();
  }
}

/** Not a byte of UTF-8, so the record that holds it is reported, with its line. */
const INVALID = Uint8Array.of(0xff);

function transcode(units: Uint8Array, littleEndian: boolean): Uint8Array {
  try {
    return encode(
      new TextDecoder(littleEndian ? "utf-16le" : "utf-16be", { fatal: true, ignoreBOM: true }).decode(units),
    );
  } catch {
    const view = new DataView(units.buffer, units.byteOffset, units.length);
    let text = "";
    for (let at = 0; at < units.length; at += 2) text += String.fromCharCode(view.getUint16(at, littleEndian));
    return concat(
      text.split(/\p{Surrogate}/u).flatMap((part, i) => (i > 0 ? [INVALID, encode(part)] : [encode(part)])),
    );
  }
}

async function* fromUtf16(chunks: Chunks, littleEndian: boolean): Chunks {
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of chunks) {
    const bytes = concat([rest, chunk]);
    let end = bytes.length & ~1;
    const endsInHighSurrogate = ((bytes[end - (littleEndian ? 1 : 2)] ?? 0) & 0xfc) === 0xd8;
    if (endsInHighSurrogate) end -= 2;
    rest = bytes.subarray(end);
    yield transcode(bytes.subarray(0, end), littleEndian);
  }
  if (rest.length > 0) yield INVALID;
}

/** Other compressed formats, by their first bytes. */
const ARCHIVES = [
  ["xz", 0xfd, 0x37, 0x7a],
  ["zstd", 0x28, 0xb5, 0x2f],
  ["bzip2", 0x42, 0x5a, 0x68],
  ["zip", 0x50, 0x4b, 0x03],
] as const;

/** JSON begins with an ASCII character, so even without a mark a zero byte tells UTF-16 and its order. */
function toUtf8(head: Uint8Array, from: (skip: number) => Chunks): Chunks {
  const [a, b, c, d] = head;
  const archive = ARCHIVES.find(([, ...magic]) => magic.every((byte, i) => head[i] === byte));
  if (archive) throw new StreamFault(`The input is compressed with ${archive[0]}; only gzip is read directly`);
  if ((a === 0 && b === 0) || (c === 0 && d === 0))
    throw new StreamFault("The input is UTF-32 or binary; convert it to UTF-8");
  if (a === 0xff && b === 0xfe) return fromUtf16(from(2), true);
  if (a === 0xfe && b === 0xff) return fromUtf16(from(2), false);
  if (a === 0 || b === 0) return fromUtf16(from(0), b === 0);
  return from(isBomAt(head, 0) ? BOM_LENGTH : 0);
}

export function decode(source: ByteSource): Chunks {
  const plain = sniffed(slices(source), (head, from) =>
    head[0] === 0x1f && head[1] === 0x8b ? gunzip(from(0)) : from(0),
  );
  return sniffed(plain, toUtf8);
}
