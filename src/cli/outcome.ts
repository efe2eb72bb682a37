// What comes of one batch, as plain data that a worker can send.
import { MALFORMED, RecordError, type Remedy } from "../records/errors.js";
import type { Extent } from "../records/read-batch.js";
import type { SqlJsonPathError } from "../runtime/errors.js";
import type { Packed } from "./total.js";

export interface Problem {
  readonly line: number;
  readonly reason: string;
  readonly option: Remedy | undefined;
  readonly isBadJson: boolean;
}

export interface Remark {
  readonly line: number;
  readonly text: string;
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
  /** Such as what `--why` says of each record that was dropped. */
  readonly remarks: readonly Remark[];
  /** How many records could not be compared, and why the first could not. */
  readonly doubts: number;
  readonly firstDoubt: Remark | undefined;
  /** The keys of the columns that had a value, or of the rules that matched. */
  readonly used: readonly string[];
  /** For `--total`. */
  readonly subtotal: Packed;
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
  remarks: [],
  doubts: 0,
  firstDoubt: undefined,
  used: [],
  subtotal: [],
  isFatal,
});
