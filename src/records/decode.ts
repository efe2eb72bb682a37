// From bytes as people have them to UTF-8. Gzip, byte-order marks and UTF-16 are told by the bytes themselves.
import { BOM_LENGTH, concat, INVALID, isBomAt } from "./bytes.js";
import { chunksOf, encodeChecked, TextChunks, type ByteSource, type Chunks } from "./chunks.js";
import { StreamFault } from "./errors.js";
import { gunzip, GZIP_MAGIC } from "./gunzip.js";

type Rest = (skip: number) => Chunks;

/** Other formats, by the bytes at an offset. A tar file's have a zero among them, which no JSON in UTF-8 has. */
const ARCHIVES = [
  ["compressed with xz; only gzip is read directly", 0, "\xfd7z"],
  ["compressed with zstd; only gzip is read directly", 0, "(\xb5/"],
  ["compressed with bzip2; only gzip is read directly", 0, "BZh"],
  ["compressed with zip; only gzip is read directly", 0, "PK\x03"],
  ["a tar archive; unpack it first, as with tar -xOf", 257, "ustar\0"],
  ["a tar archive; unpack it first, as with tar -xOf", 257, "ustar  \0"],
] as const;
const LONGEST_HEAD = 265;

/** A live stream's first record must not wait for more input, so only what may be a header is waited for. */
function needsMore(head: Uint8Array): boolean {
  if (head.length < 4) return head.length < 2 || head[0]! >= 0xef || head.includes(0);
  // A tar file begins with a name that is padded with zeros.
  return head.length < LONGEST_HEAD && head.at(-1) === 0 && head.at(-2) === 0 && head.at(-3) === 0 && head.at(-4) === 0;
}

/** Lets `choose` see the first bytes. */
async function* sniffed(chunks: Chunks, choose: (head: Uint8Array, from: Rest) => Chunks): Chunks {
  try {
    let head: Uint8Array = new Uint8Array(0);
    while (needsMore(head)) {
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

/** JSON begins with an ASCII character, so even without a mark a zero byte tells UTF-16 and its order. */
function toUtf8(head: Uint8Array, from: Rest, encoding: string): Chunks {
  const [a, b, c, d] = head;
  const archive = ARCHIVES.find(([, offset, magic]) =>
    [...magic].every((one, i) => head[offset + i] === one.charCodeAt(0)),
  );
  if (archive) throw new StreamFault(`The input is ${archive[0]}`);
  if ((a === 0 && b === 0) || (c === 0 && d === 0))
    throw new StreamFault("The input is UTF-32 or binary; convert it to UTF-8");
  if (a === 0xff && b === 0xfe) return fromUtf16(from(2), true);
  if (a === 0xfe && b === 0xff) return fromUtf16(from(2), false);
  if (a === 0 || b === 0) return fromUtf16(from(0), b === 0);
  if (isBomAt(head, 0)) return from(BOM_LENGTH);
  if (encoding.startsWith("utf-16")) return fromUtf16(from(0), encoding === "utf-16le");
  return encoding === "utf-8" ? from(0) : fromCodePage(from(0), encoding);
}

/** `encoding` is a `TextDecoder`'s own name for it, and applies to bytes that do not show theirs. */
export function decode(source: ByteSource, encoding = "utf-8"): Chunks {
  let isText = false;
  const plain = sniffed(
    chunksOf(source, () => (isText = true)),
    (head, from) => (GZIP_MAGIC.every((byte, i) => head[i] === byte) ? gunzip(from(0)) : from(0)),
  );
  return sniffed(plain, (head, from) => toUtf8(head, from, isText ? "utf-8" : encoding));
}
