// Reads the records of a batch.
import type { Batch } from "./batches.js";
import {
  CLOSE_BRACKET,
  countCharacters,
  countLines,
  LF,
  lineEndFrom,
  searchable,
  skipBlanks,
  trimEnd,
} from "./bytes.js";
import { readDocuments } from "./documents.js";
import { readEmbedded } from "./embedded.js";
import { MALFORMED, RecordError } from "./errors.js";
import type { TextFormat } from "./options.js";
import { read, type ReadContext, type Visit } from "./json-record.js";

function readElements(bytes: Uint8Array, { line, ends }: Batch, context: ReadContext, visit: Visit): void {
  const mayMatch = context.prefilter?.(bytes);
  let [start, nextBreak] = [0, lineEndFrom(bytes, 0)];
  for (const next of ends!) {
    start = skipBlanks(bytes, start);
    const end = Math.max(start, trimEnd(bytes, next - 1));
    for (; nextBreak < start; nextBreak = lineEndFrom(bytes, nextBreak + 1)) line++;
    if (start === end && bytes[end] === CLOSE_BRACKET)
      visit(new RecordError(MALFORMED, "Invalid JSON: The array ends with a comma", line, "relaxed"));
    else if ((!mayMatch || mayMatch(start, end)) && visit(read(bytes.subarray(start, end), line, context))) return;
    start = next;
  }
}

/** Counts from where it last did, since one long line may have many errors. */
function indentsIn({ bytes, indent }: Batch): ReadContext["indentOf"] {
  let position = 0;
  return record => {
    const start = record.byteOffset - bytes.byteOffset;
    if (start < position) indent -= countCharacters(bytes, start, position);
    const lineStart = position + bytes.subarray(position, start).lastIndexOf(LF) + 1;
    indent = (lineStart > position ? 0 : indent) + countCharacters(bytes, lineStart, start);
    position = start;
    return indent;
  };
}

export interface Wanted extends Pick<ReadContext, "selection" | "prefilter"> {
  readonly format: TextFormat;
}

/** Visits the records that neither the prefilter nor the selection rules out, and gives the number of line feeds in the batch. */
export function readBatch(batch: Batch, wanted: Wanted, visit: Visit): number {
  const bytes = searchable(batch.bytes);
  const context = { ...wanted, limit: wanted.format.limit, indentOf: indentsIn(batch) };
  if (batch.ends) readElements(bytes, batch, context, visit);
  else if (wanted.format.embedded) readEmbedded(bytes, batch.line, context, visit);
  else return readDocuments(bytes, batch.line, context, visit);
  return countLines(bytes);
}
