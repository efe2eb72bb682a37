import { createGunzip } from "node:zlib";
import { damagedGzip, type Gunzip } from "../records/decode.js";

/** Small, because gzip can grow a thousandfold and a slice's output is held until it has all come. */
const SLICE = 2 ** 16;

/**
 * Node's own zlib, which is several times faster than its `DecompressionStream`. The output is taken from events
 * because a stream that fails discards what it has not yet handed over.
 */
export const gunzip: Gunzip = async function* (compressed) {
  const zlib = createGunzip({ chunkSize: 2 ** 19 });
  const output: Buffer[] = [];
  let fail: (error: unknown) => void = () => {};
  zlib.on("data", chunk => output.push(chunk)).on("error", error => fail(error));

  async function* step(act: (done: (error?: unknown) => void) => void): AsyncGenerator<Uint8Array, void> {
    const error = await new Promise(resolve => act((fail = resolve)));
    yield* output.splice(0);
    if (error) throw damagedGzip(error);
  }

  try {
    for await (const chunk of compressed) {
      for (let at = 0; at < chunk.length; at += SLICE)
        yield* step(done => zlib.write(chunk.subarray(at, at + SLICE), done));
    }
    yield* step(done => (zlib.readableEnded ? done() : zlib.end().once("end", done)));
  } finally {
    zlib.destroy();
  }
};
