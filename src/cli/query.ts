// `sqljsonpath PATH [FILE...]`
import { existsSync, fstatSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { DEFAULT_MAX_RECORD_SIZE } from "../records/errors.js";
import { amount, compileOptions, oneOf, parseArguments, PATH_FLAGS, takePath, usage } from "./arguments.js";
import { warn } from "./failure.js";
import { readText } from "./files.js";
import { Helper } from "./helper.js";
import type { Job } from "./job.js";
import { write } from "./terminal.js";

const FLAGS = {
  ...PATH_FLAGS,
  filter: { type: "boolean", default: false },
  count: { type: "boolean", short: "c", default: false },
  first: { type: "boolean", default: false },
  raw: { type: "boolean", short: "r", default: false },
  pretty: { type: "boolean", short: "p", default: false },
  locations: { type: "boolean", default: false },
  why: { type: "boolean", default: false },
  rules: { type: "string" },
  column: { type: "string", multiple: true },
  table: { type: "string" },
  csv: { type: "boolean" },
  tsv: { type: "boolean" },
  "allow-formulas": { type: "boolean" },
  "exit-status": { type: "boolean", short: "e" },
  var: { type: "string", multiple: true },
  "json-var": { type: "string", multiple: true },
  "time-zone": { type: "string" },
  engine: { type: "string" },
  each: { type: "boolean", default: false },
  "on-error": { type: "string" },
  "max-record-size": { type: "string" },
  "no-validate": { type: "boolean" },
  jobs: { type: "string", short: "j" },
} as const;

/** Each thread has a heap of its own, so more would break the promise on memory. */
const MAX_DEFAULT_JOBS = 4;
const MAX_JOBS = 64;
/** A record becomes one string, and V8's longest is twice this. */
const MAX_RECORD_SIZE = 2 ** 28;

const LARGE_INPUT = 64 * 2 ** 20;

function sizeOf(file: string): number {
  try {
    return (file === "-" ? fstatSync(0) : statSync(file)).size;
  } catch {
    // This is reported when the file's turn comes.
    return 0;
  }
}

function assignments(flag: string, given: readonly string[] = []): [string, string][] {
  return given.map(assignment => {
    const equals = assignment.indexOf("=");
    if (equals < 1) throw usage(`--${flag} takes NAME=VALUE, not "${assignment}"`);
    return [assignment.slice(0, equals), assignment.slice(equals + 1)];
  });
}

type Flags = ReturnType<typeof parseArguments<typeof FLAGS>>["values"];

/** The path, taken off the front of `positionals`, and the table that is made of its items or of the records that it keeps. */
async function pathAndTable(flags: Flags, positionals: string[]): Promise<Pick<Job, "query" | "table">> {
  const { column, table: file, csv, tsv, rules, "from-file": pathFile } = flags;
  const isFilter = flags.filter || flags.why;
  if (column === undefined && file === undefined) {
    if (csv || tsv)
      throw usage(`--${csv ? "csv" : "tsv"} needs columns, such as --column 'id=$.id' --column 'name=$.name'`);
    const query =
      rules === undefined
        ? { path: await takePath(pathFile, positionals) }
        : { rules: await readText(rules), file: rules };
    return { query, table: undefined };
  }
  if (column && file !== undefined) throw usage("Give either --column or --table");
  if (csv && tsv) throw usage("Give either --csv or --tsv");
  if (rules !== undefined || flags.locations) throw usage("--rules and --locations cannot be used with columns");
  const format =
    csv || tsv
      ? ({ separator: csv ? "," : "\t", allowsFormulas: flags["allow-formulas"] === true } as const)
      : undefined;
  const filter = isFilter ? await takePath(pathFile, positionals) : "$";
  if (file !== undefined) {
    if (!isFilter && pathFile !== undefined) throw usage("--table takes the place of a path");
    return { query: { path: filter }, table: { spec: { text: await readText(file), file }, format } };
  }
  // The path may be left out, and is then the record itself.
  const [first = "-"] = positionals;
  const hasPath =
    !isFilter && (pathFile !== undefined || (first !== "-" && (first.includes("$") || !existsSync(first))));
  const spec = { path: hasPath ? await takePath(pathFile, positionals) : "$", columns: assignments("column", column) };
  return { query: { path: filter }, table: { spec, format } };
}

export async function query(args: readonly string[]): Promise<number> {
  const { values: flags, positionals: files } = parseArguments(args, FLAGS);
  const { each, count, first, raw, pretty, rules, locations, why } = flags;
  const filter = flags.filter || why;
  if (why && rules !== undefined) throw usage("--why explains one path, and cannot be used with --rules");
  if (locations && (filter || rules !== undefined))
    throw usage("--locations is for the results of a path, and cannot be used with --filter or --rules");
  if (rules !== undefined && flags["from-file"] !== undefined) throw usage("--rules takes the place of a path");
  const maxRecordSize = amount("max-record-size", flags["max-record-size"]) ?? DEFAULT_MAX_RECORD_SIZE;
  if (maxRecordSize > MAX_RECORD_SIZE) throw usage("--max-record-size can be at most 256M");

  const job: Job = {
    ...{ each, filter, count, first, raw, pretty, maxRecordSize, locations, why },
    ...(await pathAndTable(flags, files)),
    options: { ...compileOptions(flags), engine: oneOf("engine", flags.engine, ["auto", "codegen", "interpreter"]) },
    variables: [
      ...assignments("var", flags.var).map(([name, text]) => [name, JSON.stringify(text)] as const),
      ...assignments("json-var", flags["json-var"]),
    ],
    timeZone: flags["time-zone"],
    colour: pretty && process.stdout.isTTY === true && !process.env.NO_COLOR,
    skipErrors: oneOf("on-error", flags["on-error"], ["stop", "skip"]) === "skip",
    validate: !flags["no-validate"],
  };
  const threads = Math.min(amount("jobs", flags.jobs) ?? Math.min(availableParallelism(), MAX_DEFAULT_JOBS), MAX_JOBS);
  const inputs = files.length > 0 ? files : ["-"];
  // Workers load the library while this thread does.
  const startsEarly = inputs.reduce((sum, file) => sum + sizeOf(file), 0) >= LARGE_INPUT;
  const helpers = Array.from({ length: startsEarly ? threads - 1 : 0 }, () => new Helper(job));
  const run = await (await import("./run.js")).prepareRun(job, threads, helpers);
  await run.over(inputs);

  // A count that was cut short would pass for the whole one.
  if (count && !run.failed) await write(`${run.results}\n`);
  if (run.skipped > 0) warn(`skipped ${run.skipped} ${run.skipped === 1 ? "record" : "records"}`);
  return run.failed ? 2 : flags["exit-status"] && !run.found ? 1 : 0;
}
