// From bytes as people have them to UTF-8: gzip, byte-order marks and UTF-16, all told by the bytes themselves.
import { BOM_LENGTH, concat, encode, isBomAt } from "./bytes.js";
import { StreamFault } from "./errors.js";

export type ByteSource = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
type Chunks = AsyncGenerator<Uint8Array, void>;

const MAX_CHUNK = 1 << 20;
/** Small, because gzip can grow a thousandfold. */
const MAX_COMPRESSED_CHUNK = 1 << 15;

async function* slices(source: ByteSource, size: number): Chunks {
  for await (const chunk of source) {
    const bytes = typeof chunk === "string" ? encode(chunk) : chunk;
    if (!ArrayBuffer.isView(bytes)) throw new TypeError("Records are read from chunks of bytes or text");
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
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

/** Input is fed in only while no output is waiting, since hosts let both queue without bound. */
async function* gunzip(compressed: Chunks): Chunks {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let sourceFault: { error: unknown } | undefined;
  let demand = Promise.resolve();
  let grant = (): void => {};

  async function feed(): Promise<void> {
    for await (const chunk of slices(guarded(), MAX_COMPRESSED_CHUNK)) {
      await demand;
      await writer.write(chunk as Uint8Array<ArrayBuffer>);
    }
    await demand;
    await writer.close();
  }

  async function* guarded(): Chunks {
    try {
      yield* compressed;
    } catch (error) {
      sourceFault = { error };
    }
  }

  // A failure to write is a failure to decompress, which the reader reports.
  feed().catch(() => {});
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const held = new Promise<void>(resolve => (grant = resolve));
      demand = held;
      yield next.value;
      setTimeout(() => demand === held && grant());
    }
  } catch (error) {
    if (!sourceFault) throw new StreamFault(`The gzip data is damaged or cut short (${(error as Error).message})`);
  } finally {
    reader.cancel().catch(() => {});
    grant();
  }
  if (sourceFault) throw sourceFault.error;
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

/** JSON begins with an ASCII character, so even without a mark a zero byte tells UTF-16 and its order. */
function toUtf8(head: Uint8Array, from: (skip: number) => Chunks): Chunks {
  const [a, b, c, d] = head;
  if ((a === 0 && b === 0) || (c === 0 && d === 0))
    throw new StreamFault("The input is UTF-32 or binary; convert it to UTF-8");
  if (a === 0xff && b === 0xfe) return fromUtf16(from(2), true);
  if (a === 0xfe && b === 0xff) return fromUtf16(from(2), false);
  if (a === 0 || b === 0) return fromUtf16(from(0), b === 0);
  return from(isBomAt(head, 0) ? BOM_LENGTH : 0);
}

export function decode(source: ByteSource): Chunks {
  const plain = sniffed(slices(source, MAX_CHUNK), (head, from) =>
    head[0] === 0x1f && head[1] === 0x8b ? gunzip(from(0)) : from(0),
  );
  return sniffed(plain, toUtf8);
}
