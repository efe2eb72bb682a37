// `sqljsonpath/records`: the command line's reader and filter, over async iterables of bytes.
import { SqlJsonPathError } from "../runtime/errors.js";
import { badOption } from "../statement/options.js";
import type { SqlJsonPathStatement, StatementConfig } from "../statement/types.js";
import { batchesOf, DEFAULT_MAX_RECORD_SIZE, type BatchOptions } from "./batches.js";
import { concat, NEWLINE } from "./bytes.js";
import type { ByteSource } from "./decode.js";
import { RecordError } from "./errors.js";
import { prefilterFor, type Prefilter } from "./prefilter.js";
import { oneLine, type JsonRecord } from "./record.js";
import { recordsOf } from "./records.js";

export { RecordError };

export interface ReadOptions extends BatchOptions {
  /** Takes the error for a bad record, and reading goes on. Without it, the first such error is thrown. */
  readonly onError?: ((error: RecordError) => void) | undefined;
}

export interface FilterOptions extends ReadOptions, Pick<StatementConfig, "variables" | "timeZone"> {
  /** `false` passes over records whose bytes prove that they cannot match, without checking that they are JSON. */
  readonly validate?: boolean | undefined;
}

function raise(error: RecordError): never {
  throw error;
}

/** Each batch's records, read on demand. */
async function* batched(
  source: ByteSource,
  options: ReadOptions,
  prefilter?: Prefilter,
): AsyncGenerator<Iterable<JsonRecord | RecordError>> {
  const limit = options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE;
  for await (const batch of batchesOf(source, options))
    yield batch instanceof RecordError ? [batch] : recordsOf(batch, { limit }, prefilter);
}

/** The values in a stream of JSON, JSON Lines or concatenated documents, gzipped or not, in UTF-8 or UTF-16. */
export async function* readRecords(source: ByteSource, options: ReadOptions = {}): AsyncGenerator<unknown, void> {
  const { onError = raise } = options;
  for await (const records of batched(source, options)) {
    for (const record of records) {
      if (record instanceof RecordError) onError(record);
      else yield record.value;
    }
  }
}

/** A stage for `stream.pipeline`: from such a stream to the records that pass `statement.test`, one on each line. */
export function filterRecords(
  statement: Pick<SqlJsonPathStatement, "source" | "dialect"> & {
    readonly test: (doc: unknown, config: never) => unknown;
  },
  options: FilterOptions = {},
): (source: ByteSource) => AsyncGenerator<Uint8Array, void> {
  const { onError = raise, variables, timeZone } = options;
  const config = { variables, timeZone };
  if (typeof statement?.test !== "function") badOption("filterRecords takes a compiled statement");
  const prefilter = options.validate === false ? prefilterFor(statement, config) : undefined;

  function judge(record: JsonRecord): boolean | RecordError {
    try {
      return statement.test(record.value, config as never) === true;
    } catch (error) {
      if (error instanceof SqlJsonPathError) return new RecordError(error.code, error.reason, record.line);
      throw error;
    }
  }

  return async function* (source) {
    for await (const records of batched(source, options, prefilter)) {
      const kept: Uint8Array[] = [];
      for (const record of records) {
        const verdict = record instanceof RecordError ? record : judge(record);
        if (verdict === true) kept.push(oneLine(record as JsonRecord), NEWLINE);
        if (typeof verdict === "boolean") continue;
        // What came before an error goes out before it.
        if (kept.length > 0) yield concat(kept.splice(0));
        onError(verdict);
      }
      if (kept.length > 0) yield concat(kept);
    }
  };
}
