// `DecompressionStream` takes a single member, and Node's gunzip ignores what follows a zero, so members are found here.
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from "pako";
import type { Chunks } from "./chunks.js";
import { StreamFault, TrailingJunk } from "./errors.js";

export const GZIP_MAGIC = [0x1f, 0x8b] as const;

/** zlib's way to ask for a gzip header and the largest window. */
const GZIP_WINDOW_BITS = 16 + 15;
const OUTPUT_SIZE = 2 ** 19;

/** Starting Node's zlib pays for a member of this size. */
const LARGE_MEMBER = 2 ** 14;
const [HAS_HEADER_CRC, HAS_EXTRA, HAS_NAME, HAS_COMMENT] = [2, 4, 8, 16];

type Zlib = typeof import("node:zlib");

const damaged = (cause: string): StreamFault => new StreamFault(`The gzip data is damaged or cut short (${cause})`);

/** The compressed bytes, of which `rest` have come and are not yet used. */
class Input {
  rest: Uint8Array = new Uint8Array(0);
  used = 0;

  constructor(private readonly chunks: Chunks) {}

  async hasMore(): Promise<boolean> {
    for (let next; this.rest.length === 0 && !(next = await this.chunks.next()).done;) this.rest = next.value;
    return this.rest.length > 0;
  }

  async need(): Promise<Uint8Array> {
    if (await this.hasMore()) return this.rest;
    throw damaged("unexpected end of file");
  }

  use(count: number): void {
    [this.rest, this.used] = [this.rest.subarray(count), this.used + count];
  }
}

async function* memberByPako(input: Input, stream: ZStream): Chunks {
  zlibInflateReset(stream);
  for (let status: number = Z_OK; status !== Z_STREAM_END;) {
    const isFull = stream.avail_out === 0 && stream.total_out > 0;
    [stream.input, stream.next_in] = [isFull ? input.rest : await input.need(), 0];
    [stream.avail_in, stream.next_out, stream.avail_out] = [stream.input.length, 0, OUTPUT_SIZE];
    status = zlibInflate(stream, Z_NO_FLUSH);
    input.use(stream.next_in);
    yield stream.output.subarray(0, stream.next_out);
    if (status !== Z_OK && status !== Z_BUF_ERROR && status !== Z_STREAM_END) throw damaged(stream.msg);
  }
}

/** The length of a usual header that is all there, or 0. */
function headerLength(bytes: Uint8Array): number {
  const flags = bytes[3]!;
  let length = flags & HAS_EXTRA ? 12 + bytes[10]! + 256 * bytes[11]! : 10;
  for (const text of [HAS_NAME, HAS_COMMENT]) if (flags & text) length = bytes.indexOf(0, length) + 1 || Infinity;
  const isUsual = bytes[1] === GZIP_MAGIC[1] && bytes[2] === 8 && flags < 32 && !(flags & HAS_HEADER_CRC);
  return isUsual && length < bytes.length ? length : 0;
}

/** The checksum is tested here, since zlib would keep back its last output if that were wrong. */
async function* memberByZlib(input: Input, zlib: Zlib): Chunks {
  const stream = zlib.createInflateRaw({ chunkSize: 2 ** 17 });
  let [sum, size, wake] = [0, 0, (): void => {}];
  stream.on("readable", () => wake()).on("error", () => wake());
  try {
    // The member has ended once zlib leaves some of its input.
    while (input.rest.length === 0 || stream.bytesWritten === 0) {
      const [bytes, before] = [await input.need(), stream.bytesWritten];
      let isWritten = false;
      stream.write(bytes, () => {
        isWritten = true;
        wake();
      });
      for (let output; (output = stream.read() as Buffer | null) || !(isWritten || stream.errored);) {
        if (output) [sum, size] = [zlib.crc32(output, sum), size + output.length];
        if (output) yield output;
        else await new Promise<void>(resolve => (wake = resolve));
      }
      if (stream.errored) throw damaged(stream.errored.message);
      input.use(stream.bytesWritten - before);
    }
  } finally {
    stream.destroy();
  }
  // The checksum and the size, least byte first. JavaScript shifts by the count modulo 32.
  for (let i = 0; i < 8; i++, input.use(1)) {
    if ((await input.need())[0] !== (((i < 4 ? sum : size) >>> (8 * i)) & 0xff)) throw damaged("incorrect data check");
  }
}

/** Gives all that can be read, and only then throws a `StreamFault` for bad data. It never reads ahead. */
export async function* gunzip(compressed: Chunks): Chunks {
  const zlib = (globalThis as Partial<typeof globalThis>).process?.getBuiltinModule?.("node:zlib");
  const [input, stream] = [new Input(compressed), new ZStream()];
  zlibInflateInit2(stream, GZIP_WINDOW_BITS);
  stream.output = new Uint8Array(OUTPUT_SIZE);
  try {
    for (let lastSize = Infinity; await input.hasMore();) {
      // Tape drives and `dd` pad a file with zeros.
      const start = input.rest.findIndex(byte => byte !== 0);
      input.use(start < 0 ? input.rest.length : start);
      if (start < 0) continue;
      if (input.rest[0] !== GZIP_MAGIC[0]) throw new TrailingJunk("Other bytes follow the gzip data");
      const { rest, used } = input;
      const header = zlib?.crc32 && Math.min(rest.length, lastSize) >= LARGE_MEMBER ? headerLength(rest) : 0;
      input.use(header);
      yield* header > 0 ? memberByZlib(input, zlib!) : memberByPako(input, stream);
      lastSize = input.used - used;
    }
  } finally {
    await compressed.return!();
  }
}
