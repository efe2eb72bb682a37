import { concat } from "./bytes.js";
import { StreamFault } from "./errors.js";

export type Chunks = AsyncGenerator<Uint8Array, void>;

/** Small, because gzip can grow a thousandfold and a slice's output is held until it has all come. */
const SLICE = 2 ** 16;

async function* slices(compressed: Chunks): Chunks {
  for await (const chunk of compressed) {
    for (let at = 0; at < chunk.length; at += SLICE) yield chunk.subarray(at, at + SLICE);
  }
}

const damagedGzip = (error: unknown): StreamFault =>
  new StreamFault(`The gzip data is damaged or cut short (${(error as Error).message})`);

/**
 * Node's own zlib is several times faster than its `DecompressionStream`, which from Node 24 on refuses a second gzip
 * member. The output is taken from events because a stream that fails discards what it has not yet handed over.
 */
async function* nodeGunzip(input: Chunks, { createGunzip }: typeof import("node:zlib")): Chunks {
  const zlib = createGunzip({ chunkSize: 2 ** 19 });
  const output: Buffer[] = [];
  let fail: (error: unknown) => void = () => {};
  zlib.on("data", chunk => output.push(chunk)).on("error", error => fail(error));

  async function* step(act: (done: (error?: unknown) => void) => void): Chunks {
    const error = await new Promise(resolve => act((fail = resolve)));
    yield* output.splice(0);
    if (error) throw damagedGzip(error);
  }

  try {
    for await (const slice of input) yield* step(done => zlib.write(slice, done));
    yield* step(done => (zlib.readableEnded ? done() : zlib.end().once("end", done)));
  } finally {
    zlib.destroy();
  }
}

/** Input is fed in only while no output is waiting, since hosts let both queue without bound. */
async function* webGunzip(input: Chunks): Chunks {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const read = (): ReturnType<typeof reader.read> => reader.read().catch(error => Promise.reject(damagedGzip(error)));

  async function feed(): Promise<"fed" | "ended"> {
    const next = await input.next();
    // A copy, since a source may fill the same buffer again. If writing fails, reading reports why.
    await (next.done ? writer.close() : writer.write(concat([next.value]) as Uint8Array<ArrayBuffer>)).catch(() => {});
    return next.done ? "ended" : "fed";
  }

  try {
    let feeding: ReturnType<typeof feed> | undefined = feed();
    for (let reading = read(); ;) {
      const event: Awaited<typeof reading> | "fed" | "ended" = await (feeding
        ? Promise.race([reading, feeding])
        : reading);
      if (typeof event === "string") feeding = event === "fed" ? feed() : undefined;
      else if (event.done) return;
      else {
        yield event.value;
        reading = read();
      }
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Decompresses; throws a `StreamFault` on bad data. */
export function gunzip(compressed: Chunks): Chunks {
  // Not an import, so that a bundle for a browser has none of Node's modules.
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  return zlib ? nodeGunzip(slices(compressed), zlib) : webGunzip(slices(compressed));
}
