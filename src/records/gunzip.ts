// One decoder for every host. `DecompressionStream` takes a single member, and Node's zlib ignores what follows a zero.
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

const damaged = (cause: string): StreamFault => new StreamFault(`The gzip data is damaged or cut short (${cause})`);

/** Inflates until the stream's input or its member ends, and says whether the member did. */
function* inflate(stream: ZStream): Generator<Uint8Array, boolean> {
  for (;;) {
    [stream.next_out, stream.avail_out] = [0, OUTPUT_SIZE];
    const status = zlibInflate(stream, Z_NO_FLUSH);
    if (stream.next_out > 0) yield stream.output.subarray(0, stream.next_out);
    if (status === Z_STREAM_END) return true;
    if (status !== Z_OK && status !== Z_BUF_ERROR) throw damaged(stream.msg);
    if (stream.avail_out > 0) return false;
  }
}

/** Gives all that can be read, and only then throws a `StreamFault` for bad data. It never reads ahead. */
export async function* gunzip(compressed: Chunks): Chunks {
  const stream = new ZStream();
  zlibInflateInit2(stream, GZIP_WINDOW_BITS);
  stream.output = new Uint8Array(OUTPUT_SIZE);
  let isInMember = false;
  for await (const chunk of compressed) {
    for (let at = 0; at < chunk.length;) {
      // Tape drives and `dd` pad a file with zeros.
      if (!isInMember && chunk[at] === 0) {
        at++;
        continue;
      }
      if (!isInMember && chunk[at] !== GZIP_MAGIC[0]) throw new TrailingJunk("Other bytes follow the gzip data");
      [stream.input, stream.next_in, stream.avail_in] = [chunk, at, chunk.length - at];
      isInMember = !(yield* inflate(stream));
      if (!isInMember) zlibInflateReset(stream);
      at = stream.next_in;
    }
  }
  if (isInMember) throw damaged("unexpected end of file");
}
