// Looks for a mistake in a path that matched nothing, in the traces of the first records.
import { encode, find, searchable } from "../../records/bytes.js";
import type { Batch } from "../../records/framing/cutter.js";
import { readBatch } from "../../records/read-batch.js";
import { SqlJsonPathError } from "../../runtime/errors.js";
import type { Reason } from "../../trace/reasons.js";
import type { Job, Selector } from "../job.js";

const MAX_RECORDS = 100;
const MAX_LINES = 3;

function tracesOf(sample: readonly Batch[], { input }: Job, { trace }: Pick<Selector, "trace">): (readonly Reason[])[] {
  const traces: (readonly Reason[])[] = [];
  const wanted = { format: input, selection: undefined, prefilter: undefined };
  for (const batch of sample) {
    readBatch(batch, wanted, record => {
      if (traces.length === MAX_RECORDS) return true;
      try {
        if (typeof record !== "function") traces.push(trace!(record.value).reasons);
      } catch (error) {
        if (!(error instanceof SqlJsonPathError)) throw error;
      }
      return false;
    });
  }
  return traces;
}

const sampleName = ({ length }: readonly unknown[]): string =>
  length === 1 ? "the first record" : `the first ${length} records`;

const isWithin = ({ span: inner }: Reason, { span: outer }: Reason): boolean =>
  inner.start >= outer.start && inner.end <= outer.end;

/** No record could have passed this comparison. It was never false, and wherever it was not unknown it had nothing to compare. */
function metOnlyOtherTypes(reason: Reason, traces: readonly (readonly Reason[])[]): boolean {
  const isCompared = (other: Reason): boolean =>
    other.code === "comparison-false" && other.value !== null && isWithin(other, reason);
  const isAccountedFor = (other: Reason): boolean => isWithin(other, reason) || other.span.end <= reason.span.start;
  return (
    reason.code === "type-mismatch" &&
    traces.every(reasons => reasons.some(isAccountedFor) && !reasons.some(isCompared))
  );
}

function wasNeverThere(reason: Reason, traces: readonly (readonly Reason[])[], sample: readonly Batch[]): boolean {
  if (reason.code !== "missing-member" || reason.variable !== undefined) return false;
  const name = JSON.stringify(reason.member);
  // Any other name may be written with escapes.
  if (/^"[\w -]*"$/.test(name) && sample.every(({ bytes }) => find(searchable(bytes), encode(name), 0) < 0))
    return true;
  // The name is used somewhere. In an array, one element may lack what the next one has.
  const isSame = (other: Reason): boolean =>
    other.code === reason.code && isWithin(other, reason) && !/\/\d+(?:\/|$)/.test(other.pointer);
  return traces.every(reasons => reasons.some(isSame));
}

/** For each path of `--remove` or `--mask` that reads a name which the first records lack, but nearly have. */
export function misspeltRedactions(sample: readonly Batch[], job: Job, { paths }: Selector): string[] {
  return paths.flatMap(({ name, trace }) => {
    const traces = trace ? tracesOf(sample, job, { trace }) : [];
    const slip = traces.flat().find(reason => reason.suggestion !== undefined);
    const isNeverFound = slip && traces.every(reasons => reasons.length > 0);
    return isNeverFound ? `${name} found nothing in ${sampleName(traces)}: ${slip.message}` : [];
  });
}

export function whyNothingMatched(sample: readonly Batch[], job: Job, selector: Selector): string[] {
  const traces = selector.trace ? tracesOf(sample, job, selector) : [];
  const firstOfEach = new Map<string, Reason>();
  for (const reason of traces.flat().reverse()) firstOfEach.set(`${reason.code} ${reason.span.start}`, reason);
  return [...firstOfEach.values()]
    .filter(reason => metOnlyOtherTypes(reason, traces) || wasNeverThere(reason, traces, sample))
    .sort((a, b) => a.span.start - b.span.start)
    .slice(0, MAX_LINES)
    .map(({ code, message, variable }) => {
      const isFromVar =
        code === "type-mismatch" && job.variables.some(([name, json]) => name === variable && json.startsWith('"'));
      return `Nothing matched. In ${sampleName(traces)}: ${message}${isFromVar ? ". --var gives a string; --json-var gives a number" : ""}`;
    });
}
