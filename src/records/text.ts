// A source as chunks of plain UTF-8, which end where lines do if they can.
import { ByteBuffer, LF, searchable } from "./bytes.js";
import type { ByteSource, Chunks } from "./chunks.js";
import { decode } from "./decode.js";
import type { TextFormat } from "./options.js";
import { relax } from "./relaxed.js";

/** The start of a longer line does not wait for its end. */
const MAX_HELD = 1 << 18;

export async function* textOf(source: ByteSource, { encoding, framing, relaxed, limit }: TextFormat): Chunks {
  const decoded = await decode(source, encoding);
  // A line's prefix may have `//` in it, so embedded records are relaxed one by one.
  const text = relaxed && framing !== "embedded" ? relax(decoded) : decoded;
  // Only speed depends on this: whole lines can be read without being framed first.
  const [held, maxHeld] = [new ByteBuffer(), framing === "documents" ? Math.min(limit, MAX_HELD) : 0];
  try {
    for await (const chunk of text) {
      const lineEnd = searchable(chunk).lastIndexOf(LF) + 1;
      const end = (lineEnd > 0 ? -lineEnd : held.length) + chunk.length > maxHeld ? chunk.length : lineEnd;
      // A chunk that is passed on whole is not touched again, as its reader may have moved it to another thread.
      const rest = end < chunk.length ? chunk.subarray(end) : undefined;
      if (end > 0) {
        yield held.length > 0 || rest ? held.append(chunk.subarray(0, end)) : chunk;
        held.length = 0;
      }
      if (rest) held.append(rest);
    }
  } catch (error) {
    yield held.bytes;
    throw error;
  }
  yield held.bytes;
}
