// Reads the records of a batch.
import type { Batch } from "./framing/cutter.js";
import { LineReader } from "./lines.js";
import { FrameReader, type Visit, type Wanted } from "./read-frame.js";

/** How much of a batch of lines has been read. The rest is for the cutter. */
export interface Extent {
  readonly length: number;
  readonly lines: number;
}

/** Lines that begin where the cutter is idle. */
export const unframed = (bytes: Uint8Array, line: number): Batch => ({ bytes, line, indent: 0, frames: undefined });

/** Visits the records that neither the prefilter nor the selection rules out. */
export function readBatch(batch: Batch, wanted: Wanted, visit: Visit): Extent {
  const { bytes, frames } = batch;
  const reader = new FrameReader(batch, wanted, visit);
  if (!frames) {
    const lines = new LineReader(reader, batch.line);
    lines.read();
    return { length: lines.at, lines: lines.line - batch.line };
  }
  for (let i = 0; i < frames.length; i += 4)
    reader.read({ start: frames[i]!, end: frames[i + 1]!, line: frames[i + 2]!, isBroken: frames[i + 3] === 1 });
  return { length: bytes.length, lines: 0 };
}
