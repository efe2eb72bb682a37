// `sqljsonpath/records`: the command line's reader and filter, over async iterables of bytes.
import { SqlJsonPathError } from "../runtime/errors.js";
import { badOption, callback, readOptions, unchecked } from "../query/options.js";
import { readerOf, type Query } from "../query/query.js";
import type { SqlJsonPathStatement, StatementConfig } from "../statement/types.js";
import { batchesOf } from "./batches.js";
import { concat, NEWLINE } from "./bytes.js";
import type { ByteSource } from "./chunks.js";
import { RecordError } from "./errors.js";
import { TEXT_OPTIONS, textFormatOf, type TextOptions } from "./options.js";
import { prefilterFor } from "./prefilter.js";
import type { JsonRecord } from "./json-record.js";
import { readBatch, type Wanted } from "./read-batch.js";
import { screened, selecting } from "./selecting.js";

export { overJson, type JsonRuleSet, type JsonStatement, type JsonTextTable } from "./over-json.js";
export { RecordError };

export interface ReadOptions extends TextOptions {
  /** Takes the error for a bad record, and reading goes on. Without it, the first such error is thrown. */
  readonly onError?: ((error: RecordError) => void) | undefined;
}

export interface FilterOptions extends ReadOptions, Pick<StatementConfig, "variables" | "timeZone"> {
  /** `false` passes over records whose bytes prove that they cannot match, without checking that they are JSON. */
  readonly validate?: boolean | undefined;
}

const READ_OPTIONS = { ...TEXT_OPTIONS, onError: callback<ReadOptions["onError"]>("a function that takes the error") };
const FILTER_OPTIONS = {
  ...READ_OPTIONS,
  validate: unchecked<boolean>,
  variables: unchecked<object>,
  timeZone: unchecked<string>,
};

function raise(error: RecordError): never {
  throw error;
}

/** For each batch, its errors and what `pick` makes of its records, in order. `undefined` is left out. */
async function* batched<Picked>(
  source: ByteSource,
  wanted: Wanted,
  pick: (record: JsonRecord) => Picked | RecordError | undefined,
): AsyncGenerator<(Picked | RecordError)[]> {
  let linesRead = 0;
  const placed = ({ code, reason, line, option }: RecordError): RecordError =>
    new RecordError(code, reason, line + linesRead, option);
  try {
    for await (const batch of batchesOf(source, wanted.format)) {
      const picked: (Picked | RecordError)[] = [];
      if (batch instanceof RecordError) picked.push(placed(batch));
      else {
        linesRead += readBatch({ ...batch, line: batch.line + linesRead }, wanted, record => {
          const one = record instanceof RecordError ? record : pick(record);
          if (one !== undefined) picked.push(one);
        });
      }
      yield picked;
    }
  } catch (error) {
    throw error instanceof RecordError ? placed(error) : error;
  }
}

/** The values in a stream of JSON, JSON Lines or concatenated documents, gzipped or not, in UTF-8 or UTF-16. */
export async function* readRecords(source: ByteSource, options: ReadOptions = {}): AsyncGenerator<unknown, void> {
  const { onError = raise, ...text } = readOptions(options, READ_OPTIONS);
  const wanted = { format: textFormatOf(text), prefilter: undefined, selection: undefined };
  for await (const values of batched(source, wanted, record => record.value)) {
    for (const value of values) {
      if (value instanceof RecordError) onError(value);
      else yield value;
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
  const { onError = raise, validate, variables, timeZone, ...text } = readOptions(options, FILTER_OPTIONS);
  const [format, config] = [textFormatOf(text), { variables, timeZone }];
  if (typeof statement?.test !== "function") badOption("filterRecords takes a compiled statement");
  const query = readerOf(statement) as Query | undefined;

  function pick(record: JsonRecord): Uint8Array | RecordError | undefined {
    try {
      return statement.test(record.value, config as never) === true ? record.oneLine() : undefined;
    } catch (error) {
      if (error instanceof SqlJsonPathError) return new RecordError(error.code, error.reason, record.line);
      throw error;
    }
  }

  return async function* (source) {
    // The conditions leave the variables out, since the caller may change those while the stream runs.
    const selection =
      query && screened(selecting(query)(), query, "test", { ...query.begin(config), variables: undefined });
    const prefilter = query && validate === false ? prefilterFor(query, config) : undefined;
    for await (const lines of batched(source, { format, prefilter, selection }, pick)) {
      const kept: Uint8Array[] = [];
      for (const line of lines) {
        if (!(line instanceof RecordError)) kept.push(line, NEWLINE);
        else {
          // What came before an error goes out before it.
          if (kept.length > 0) yield concat(kept.splice(0));
          onError(line);
        }
      }
      if (kept.length > 0) yield concat(kept);
    }
  };
}
