// `sqljsonpath/records`: the command line's reader and filter, over async iterables of bytes.
import { stringify as toJson } from "../json/stringify.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { badOption, callback, readOptions, unchecked } from "../query/options.js";
import { readerOf, type Query } from "../query/query.js";
import type { SqlJsonPathStatement, StatementConfig } from "../statement/types.js";
import { concat, NEWLINE } from "./bytes.js";
import type { ByteSource } from "./chunks.js";
import { RecordError } from "./errors.js";
import { Cutter, type Batch } from "./framing/cutter.js";
import { SCAN_OPTIONS, TEXT_OPTIONS, textFormatOf, type ScanOptions, type TextOptions } from "./options.js";
import { prefilterFor } from "./prefilter.js";
import { JsonRecord } from "./json-record.js";
import { readBatch, unframed } from "./read-batch.js";
import type { Visit, Wanted } from "./read-frame.js";
import { screenedForTest, selecting } from "./selecting.js";
import { textOf } from "./text.js";

export { overJson, type JsonRuleSet, type JsonStatement, type JsonTextTable } from "./over-json.js";
export type { JsonChanges } from "./json-changes.js";
export { RecordError };

// A library's declarations must be able to name each type that a result is made of.
export type { Located, Location } from "../locate/location.js";
export type { EventConfig } from "../rules/config.js";
export type { TableConfig } from "../table/types.js";
export type { Trace, TraceOptions } from "../trace/index.js";
export type { JsonText } from "./changes/text.js";
export type { ByteSource, StatementConfig };

export interface StringifyOptions {
  /** Indents by two spaces a level. */
  readonly pretty?: boolean | undefined;
  /** Writes `NaN` and the infinities by name, rather than as `null`. */
  readonly nonFinite?: boolean | undefined;
}

/** `JSON.stringify` for what the readers give: it writes every digit of a `bigint` or an exact decimal. */
export const stringify = (value: unknown, options?: StringifyOptions | number): string =>
  toJson(value, { ...readOptions(options as object, { pretty: Boolean, nonFinite: Boolean }), paint: undefined });

export interface ReadOptions extends TextOptions {
  /** Takes the error for a bad record, and reading goes on. Without it, the first such error is thrown. */
  readonly onError?: ((error: RecordError) => void) | undefined;
}

export interface FilterOptions extends ReadOptions, ScanOptions, Pick<StatementConfig, "variables" | "timeZone"> {
  /** `false` passes over records whose bytes prove that they cannot match, without checking that they are JSON. */
  readonly validate?: boolean | undefined;
}

const READ_OPTIONS = { ...TEXT_OPTIONS, onError: callback<ReadOptions["onError"]>("a function that takes the error") };
const FILTER_OPTIONS = {
  ...READ_OPTIONS,
  ...SCAN_OPTIONS,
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
  const cutter = new Cutter(wanted.format);
  const picked: (Picked | RecordError)[] = [];
  const visit: Visit = record => {
    const one = record instanceof JsonRecord ? pick(record) : record();
    if (one !== undefined) picked.push(one);
  };
  function* read(batches: Iterable<Batch | RecordError>): Generator<typeof picked> {
    for (const batch of batches) {
      if (batch instanceof RecordError) picked.push(batch);
      else readBatch(batch, wanted, visit);
      yield picked.splice(0);
    }
  }

  try {
    for await (const chunk of textOf(source, wanted.format)) {
      const done = cutter.isIdle ? readBatch(unframed(chunk, cutter.line), wanted, visit) : { length: 0, lines: 0 };
      cutter.line += done.lines;
      if (picked.length > 0) yield picked.splice(0);
      if (done.length < chunk.length) yield* read(cutter.push(chunk.subarray(done.length)));
    }
  } catch (error) {
    yield* read(cutter.finish(error));
  }
  yield* read(cutter.finish());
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
  const { onError = raise, validate, wasm, variables, timeZone, ...text } = readOptions(options, FILTER_OPTIONS);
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
    const selection = query && screenedForTest(selecting(query, false, wasm)(), query, config);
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
