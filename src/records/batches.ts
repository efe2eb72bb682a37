// Cuts a stream into batches of whole records, which can then be parsed anywhere and in any order.
import { searchable } from "./bytes.js";
import type { ByteSource, Chunks } from "./chunks.js";
import type { Batch, Cutter } from "./cutters/cutter.js";
import { DocumentCutter } from "./cutters/documents.js";
import { ElementCutter } from "./cutters/elements.js";
import { LineCutter } from "./cutters/lines.js";
import { decode } from "./decode.js";
import { RecordError, StreamFault, TrailingJunk } from "./errors.js";
import type { TextFormat } from "./options.js";
import { relax } from "./relaxed.js";

export type { Batch };

function cutterFor(format: TextFormat): Cutter {
  if (format.each) return new ElementCutter(format);
  return format.embedded ? new LineCutter(format.limit) : new DocumentCutter(format.limit);
}

async function* cut(chunks: Chunks, cutter: Cutter): AsyncGenerator<Batch | RecordError, void> {
  try {
    for await (const chunk of chunks) yield* cutter.push(searchable(chunk));
  } catch (error) {
    if (error instanceof TrailingJunk) yield* cutter.end();
    throw error;
  }
  yield* cutter.end();
}

export async function* batchesOf(source: ByteSource, format: TextFormat): AsyncGenerator<Batch | RecordError, void> {
  const cutter = cutterFor(format);
  const text = decode(source, format.encoding);
  try {
    // A line's prefix may have `//` in it, so embedded records are relaxed one by one.
    yield* cut(format.relaxed && !format.embedded ? relax(text) : text, cutter);
  } catch (error) {
    throw error instanceof StreamFault
      ? new RecordError(error.code, error.message, cutter.drop(), error.option)
      : error;
  }
}
