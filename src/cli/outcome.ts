// What comes of one batch, as plain data that a worker can send.
import { MALFORMED, RecordError, type Remedy } from "../records/errors.js";
import type { Extent } from "../records/read-batch.js";
import type { SqlJsonPathError } from "../runtime/errors.js";

export interface Problem {
  readonly line: number;
  readonly reason: string;
  readonly option: Remedy | undefined;
  readonly isBadJson: boolean;
}

export const MAX_ERRORS_SHOWN = 10;

export interface Outcome extends Extent {
  readonly output: Uint8Array;
  readonly results: number;
  /** Whether any result was other than false, null or, for rules, an empty list. */
  readonly found: boolean;
  readonly errors: readonly Problem[];
  /** How many more records were skipped, whose errors would not be shown. */
  readonly untold: number;
  /** What `--why` says of each record that was dropped. */
  readonly traces: readonly { readonly line: number; readonly text: string }[];
  /** Whether the run must end, even under `--on-error skip`. */
  readonly isFatal: boolean;
}

export const problemOf = (error: SqlJsonPathError, line: number): Problem => ({
  line,
  reason: error.reason,
  option: error instanceof RecordError ? error.option : undefined,
  isBadJson: error instanceof RecordError && error.code === MALFORMED,
});

export const failedOutcome = (error: RecordError, isFatal = false): Outcome => ({
  output: new Uint8Array(0),
  results: 0,
  found: false,
  length: 0,
  lines: 0,
  untold: 0,
  errors: [problemOf(error, error.line)],
  traces: [],
  isFatal,
});
