// `sqljsonpath PATH [FILE...]`
import { fstatSync, statSync } from "node:fs";
import { amount, parseArguments } from "./arguments.js";
import { warn } from "./failure.js";
import { schemaIn } from "./files.js";
import { QUERY_FLAGS } from "./flags.js";
import { Helper } from "./helper.js";
import { jobFor } from "./request.js";
import { write } from "./terminal.js";
import { threadCount } from "./threads.js";

const LARGE_INPUT = 64 * 2 ** 20;

function sizeOf(file: string): number {
  try {
    return (file === "-" ? fstatSync(0) : statSync(file)).size;
  } catch {
    // This is reported when the file's turn comes.
    return 0;
  }
}

export async function query(args: readonly string[]): Promise<number> {
  const { values: flags, positionals: files, spellings } = parseArguments(args, QUERY_FLAGS);
  const job = await jobFor(flags, files);
  const schema = await schemaIn(flags.schema);
  const wanted = amount("jobs", flags.jobs);
  // The first record decides the columns for all the others.
  const threads = job.format && !job.table ? 1 : threadCount(wanted);
  const inputs = files.length > 0 ? files : ["-"];
  // Workers load the library while this thread does.
  const startsEarly = inputs.reduce((sum, file) => sum + sizeOf(file), 0) >= LARGE_INPUT;
  const helpers = Array.from({ length: startsEarly ? threads - 1 : 0 }, () => new Helper(job));
  const run = await (
    await import("./run.js")
  ).prepareRun(job, threads, helpers, flags.quiet ? undefined : { spellings, schema });
  await run.over(inputs);

  // A count that was cut short would pass for the whole one.
  if (job.count && !run.failed) await write(`${run.results}\n`);
  if (run.skipped > 0) warn(`skipped ${run.skipped} ${run.skipped === 1 ? "record" : "records"}`);
  return run.failed ? 2 : flags["exit-status"] && !run.found ? 1 : 0;
}
