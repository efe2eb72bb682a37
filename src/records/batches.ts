// Cuts a stream into batches of whole records, which can then be parsed anywhere and in any order.
import { searchable } from "./bytes.js";
import type { ByteSource } from "./chunks.js";
import type { Batch, Cutter } from "./cutters/cutter.js";
import { DocumentCutter } from "./cutters/documents.js";
import { ElementCutter } from "./cutters/elements.js";
import { LineCutter } from "./cutters/lines.js";
import { decode } from "./decode.js";
import { RecordError, StreamFault } from "./errors.js";
import type { TextFormat } from "./options.js";
import { relax } from "./relaxed.js";

export type { Batch };

function cutterFor(format: TextFormat): Cutter {
  if (format.each) return new ElementCutter(format);
  return format.embedded ? new LineCutter(format.limit) : new DocumentCutter(format.limit);
}

export async function* batchesOf(source: ByteSource, format: TextFormat): AsyncGenerator<Batch | RecordError, void> {
  const cutter = cutterFor(format);
  const text = decode(source, format.encoding);
  try {
    // A line's prefix may have `//` in it, so embedded records are relaxed one by one.
    for await (const chunk of format.relaxed && !format.embedded ? relax(text) : text)
      yield* cutter.push(searchable(chunk));
    yield* cutter.end();
  } catch (error) {
    throw error instanceof StreamFault
      ? new RecordError(error.code, error.message, cutter.drop(), error.option)
      : error;
  }
}
