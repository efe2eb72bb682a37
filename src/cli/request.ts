// From the flags of a query to its job.
import { existsSync } from "node:fs";
import { readOptions } from "../query/options.js";
import { TEXT_OPTIONS, textFormatOf, type TextOptions } from "../records/options.js";
import { amount, compileOptions, takePath, usage, type FlagValues } from "./arguments.js";
import type { Format } from "./delimited.js";
import { readText, type TextFile } from "./files.js";
import type { COMMANDS, QUERY_FLAGS } from "./flags.js";
import type { Job } from "./job.js";

type Flags = FlagValues<typeof QUERY_FLAGS>;

/** A record becomes one string, and V8's longest is twice this. */
const MAX_RECORD_SIZE = 2 ** 28;

/** The first flag of each list cannot be used with any of the others. */
const CONFLICTS: readonly (readonly (keyof Flags)[])[] = [
  ["rules", "why", "from-file", "column", "table"],
  ["locations", "filter", "invert", "why", "rules", "column", "table"],
  ["remove", "locations", "rules", "column", "table"],
  ["mask", "locations", "rules", "column", "table"],
  [
    "total",
    "filter",
    "invert",
    "why",
    "rules",
    "column",
    "table",
    "locations",
    "count",
    "first",
    "remove",
    "mask",
    "csv",
    "tsv",
  ],
  ["rules", "csv", "tsv"],
  ["invert", "why"],
  ["column", "table"],
  ["csv", "tsv"],
  ["pretty", "compact"],
  ["each", "each-in"],
  ["embedded", "each", "each-in"],
];

function checkConflicts(flags: Flags): void {
  const isGiven = (name: keyof Flags): boolean => flags[name] !== undefined && flags[name] !== false;
  for (const [name, ...others] of CONFLICTS) {
    const other = isGiven(name!) && others.find(isGiven);
    if (other) throw usage(`--${name} cannot be used with --${other}`);
  }
}

function assignments(flag: string, given: readonly string[] = []): [string, string][] {
  return given.map(assignment => {
    const equals = assignment.indexOf("=");
    if (equals < 1) throw usage(`--${flag} takes NAME=VALUE, not "${assignment}"`);
    return [assignment.slice(0, equals), assignment.slice(equals + 1)];
  });
}

const isFilter = (flags: Flags): boolean => flags.filter || flags.invert || flags.why;
const redacts = (flags: Flags): boolean => flags.remove !== undefined || flags.mask !== undefined;

function redactionOf(flags: Flags, positionals: readonly string[]): Job["redaction"] {
  const { remove = [], mask = [], "mask-with": maskWith } = flags;
  if (maskWith !== undefined && mask.length === 0) throw usage("--mask-with needs --mask PATH");
  if (!redacts(flags)) return undefined;
  const [first] = positionals;
  const hasPath = flags["from-file"] !== undefined || (first?.includes("$") && !existsSync(first));
  if (hasPath && !isFilter(flags))
    throw usage("--remove and --mask print whole records, and take one path each. To choose the records, add --filter");
  return { remove, mask, maskWith: maskWith ?? '"***"' };
}

const fileNamed = async (file: string, encoding: string): Promise<TextFile> => ({
  file,
  text: await readText(file, encoding),
});

/** The path, taken off the front of `positionals`, and the table that is made of its items or of the records that it keeps. */
async function pathAndTable(
  flags: Flags,
  positionals: string[],
  encoding: string,
): Promise<Pick<Job, "query" | "table">> {
  const { column, table: file, csv, tsv, rules, "from-file": pathFile } = flags;
  const path = (): Promise<string> => takePath(pathFile, positionals, encoding);
  // For rows the path may be left out, and is then the record itself.
  const [first = "-"] = positionals;
  const hasPath =
    !isFilter(flags) && (pathFile !== undefined || (first !== "-" && (first.includes("$") || !existsSync(first))));
  if (column === undefined && file === undefined) {
    if (!isFilter(flags) && (redacts(flags) || ((csv || tsv) && !hasPath)))
      return { query: { path: "$" }, table: undefined };
    return { query: rules === undefined ? { path: await path() } : await fileNamed(rules, encoding), table: undefined };
  }
  const query = { path: isFilter(flags) ? await path() : "$" };
  if (file !== undefined) {
    if (!isFilter(flags) && pathFile !== undefined) throw usage("--table takes the place of a path");
    return { query, table: { spec: await fileNamed(file, encoding) } };
  }
  return {
    query,
    table: { spec: { path: hasPath ? await path() : "$", columns: assignments("column", column) } },
  };
}

function rowFormat(flags: Flags): Format | undefined {
  const { csv, tsv, delimiter = ",", escaped, bom } = flags;
  if (flags.delimiter !== undefined && !csv) throw usage("--delimiter needs --csv");
  if (escaped && !tsv) throw usage("--escaped needs --tsv");
  if (!csv && !tsv) {
    if (bom || flags["no-header"]) throw usage(`--${bom ? "bom" : "no-header"} needs --csv or --tsv`);
    return undefined;
  }
  const separator = tsv || delimiter === "\\t" ? "\t" : delimiter;
  // A number is never quoted.
  if (!/^[\0-\x7f]$/.test(separator) || /[\w"\r\n.+-]/.test(separator))
    throw usage(`--delimiter takes one character, such as ";" or "|", that cannot be part of a number or a word`);
  return {
    separator,
    escapes: escaped,
    allowsFormulas: flags["allow-formulas"],
    hasHeader: !flags["no-header"],
    hasBom: bom,
  };
}

export function inputOptions(flags: FlagValues<typeof COMMANDS.schema>): TextOptions {
  const { each, relaxed, embedded, encoding, numbers } = flags;
  const maxRecordSize = amount("max-record-size", flags["max-record-size"]);
  if (maxRecordSize && maxRecordSize > MAX_RECORD_SIZE) throw usage("--max-record-size can be at most 256M");
  const options = { each: flags["each-in"] ?? each, relaxed, embedded, encoding, numbers, maxRecordSize };
  return { ...options, sequence: true, nonFinite: true };
}

/** Takes the path, if there is one, off the front of `positionals`. */
export async function jobFor(flags: Flags, positionals: string[]): Promise<Job> {
  checkConflicts(flags);
  const { count, total, first, raw, locations, why, invert } = flags;
  const input = textFormatOf(readOptions(inputOptions(flags), TEXT_OPTIONS));
  const isTerminal = process.stdout.isTTY === true;
  // Indenting an embedded record would lose the rest of its line.
  const keepsLines = flags.embedded && (isFilter(flags) || redacts(flags));
  const pretty = flags.pretty || (isTerminal && !flags.compact && !keepsLines);
  return {
    ...{ count, total, first, raw, pretty, locations, why, invert },
    input,
    format: rowFormat(flags),
    advises: !flags.quiet,
    redaction: redactionOf(flags, positionals),
    ...(await pathAndTable(flags, positionals, input.encoding)),
    filter: isFilter(flags) || redacts(flags),
    options: { ...compileOptions(flags), engine: flags.engine },
    variableFiles: await Promise.all((flags.vars ?? []).map(file => fileNamed(file, input.encoding))),
    variables: [
      ...assignments("var", flags.var).map(([name, text]) => [name, JSON.stringify(text)] as const),
      ...assignments("json-var", flags["json-var"]),
    ],
    timeZone: flags["time-zone"],
    colour: isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb",
    labels: !flags["line-number"] ? [] : positionals.length > 1 ? ["file", "line"] : ["line"],
    skipErrors: flags["on-error"] === "skip",
    validate: !flags["no-validate"],
  };
}
