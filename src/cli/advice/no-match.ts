// Looks for a mistake in a path that matched nothing, in the traces of the first records.
import type { Trace } from "../../trace/index.js";
import type { Reason } from "../../trace/reasons.js";
import type { Job } from "../job.js";
import type { Sample } from "./sample.js";

export const MAX_LINES = 3;

export const sampleName = ({ length }: readonly unknown[]): string =>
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

function wasNeverThere(reason: Reason, traces: readonly (readonly Reason[])[], sample: Sample): boolean {
  if (reason.code !== "missing-member" || reason.variable !== undefined) return false;
  const name = JSON.stringify(reason.member);
  // Any other name may be written with escapes.
  if (/^"[\w -]*"$/.test(name) && !sample.hasText(name)) return true;
  // The name is used somewhere. In an array, one element may lack what the next one has.
  const isSame = (other: Reason): boolean =>
    other.code === reason.code && isWithin(other, reason) && !/\/\d+(?:\/|$)/.test(other.pointer);
  return traces.every(reasons => reasons.some(isSame));
}

/** Each is a sentence that begins "In the first". */
export function whyNothingMatched(sample: Sample, job: Job, trace: (record: unknown) => Trace): string[] {
  const traces = sample.map(record => trace(record).reasons);
  const firstOfEach = new Map<string, Reason>();
  for (const reason of traces.flat().reverse()) firstOfEach.set(`${reason.code} ${reason.span.start}`, reason);
  return [...firstOfEach.values()]
    .filter(reason => metOnlyOtherTypes(reason, traces) || wasNeverThere(reason, traces, sample))
    .sort((a, b) => a.span.start - b.span.start)
    .slice(0, MAX_LINES)
    .map(({ code, message, variable }) => {
      const isFromVar =
        code === "type-mismatch" && job.variables.some(([name, json]) => name === variable && json.startsWith('"'));
      return `In ${sampleName(traces)}: ${message}${isFromVar ? ". --var gives a string; --json-var gives a number" : ""}`;
    });
}
