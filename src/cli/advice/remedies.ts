// The flag that would get past an error in the input.
import { hasOwn } from "../../runtime/own.js";
import type { Job } from "../job.js";
import type { Problem } from "../outcome.js";

/** The members before the first `[*]` of the job's path, which is likely to be where its large array is. */
function arrayPath({ query }: Job): string {
  const [members] = (hasOwn(query, "path") && /\$(?:\.\w+)+(?=\[\*\])/.exec(query.path)) || [];
  return members ? `'${members}', and leave ${members}[*] out of the path` : "PATH";
}

function flagFor({ option }: Problem, job: Job): string | undefined {
  if (option === "relaxed") return "--relaxed allows comments and trailing commas";
  if (option === "embedded") return "--embedded reads JSON that follows text on each line";
  if (option === "encoding") return "name its encoding with --encoding, such as --encoding windows-1252";
  if (option === "each")
    return `leave --each out for JSON Lines; for an array inside an object, use --each-in ${arrayPath(job)}`;
  if (option !== "maxRecordSize") return undefined;
  return `see --max-record-size; for a large array, use --each, or for one inside an object --each-in ${arrayPath(job)}`;
}

/** The problem's reason, and what to do about it. */
export function withRemedy(problem: Problem, job: Job, canBeSkipped: boolean): string {
  const skipping =
    canBeSkipped && problem.isBadJson && !job.skipErrors ? "--on-error skip goes on past bad records" : undefined;
  const remedies = [flagFor(problem, job), skipping].filter(remedy => remedy !== undefined);
  return remedies.length > 0 ? `${problem.reason} (${remedies.join("; ")})` : problem.reason;
}
