// Every flag, once. The parser, `--help` and the shells' completions are all made from this.
import { MODULE_METHODS } from "../plan/types.js";

export interface Flag {
  readonly help: string;
  readonly short?: string;
  /** What `--help` calls its value. A flag without one is a switch, and a `FILE` is completed as one. */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** Values that a shell offers, where others are allowed too. */
  readonly examples?: readonly string[];
  readonly multiple?: true;
}

export type Flags = Readonly<Record<string, Flag>>;

// prettier-ignore
const OUTPUT = {
  filter: { help: "the records that pass; a line as it was written" },
  invert: { help: "the records that --filter would drop" },
  count: { short: "c", help: "only the number of results" },
  total: { help: "one result: the aggregate, over all the records" },
  first: { help: "only the first result, then stop" },
  locations: { help: "each result with its JSON Pointer" },
  why: { help: "as --filter, and says why each record is dropped" },
  rules: { value: "FILE", help: 'matching ids for each record, from { "id": "path" }' },
} as const;

// prettier-ignore
const REDACTION = {
  remove: { value: "PATH", multiple: true, help: "print each record without these values" },
  mask: { value: "PATH", multiple: true, help: 'print each record with "***" in their place' },
  "mask-with": { value: "JSON", help: 'what --mask writes in the place of "***"' },
} as const;

// prettier-ignore
const LAYOUT = {
  raw: { short: "r", help: "strings without quotes" },
  pretty: { short: "p", help: "indented; the default on a terminal" },
  compact: { help: "one line for each result; the default in a pipe" },
  "line-number": { help: "start with the line, and the file if given several" },
  quiet: { short: "q", help: "give no advice on standard error" },
  "exit-status": { short: "e", help: "exit with 1 if every result is false or null" },
} as const;

// prettier-ignore
const ROWS = {
  column: { value: "NAME=PATH", multiple: true, help: "a column for each result, or each record kept" },
  table: { value: "FILE", help: 'rows from { "path": ..., "columns": { ... } }' },
  csv: { help: "CSV; without columns, each member makes one" },
  tsv: { help: "the same, with tabs" },
  delimiter: { value: "CHAR", help: "for --csv, in the place of the comma" },
  escaped: { help: "for --tsv: \\t and \\n, not quotes, for cut and sort" },
  "no-header": { help: "leave out the line of names" },
  bom: { help: "start with a byte-order mark, for Excel" },
  "allow-formulas": { help: "put no quote before text that starts with = + - or @" },
} as const;

export const COMPILE_OPTIONS = {
  dialect: { value: "NAME", choices: ["js", "postgres"], help: "js (default) or postgres" },
  schema: { value: "FILE", help: "check the paths against this JSON Schema" },
  "max-steps": { value: "N", help: "fail a record that takes more work than this" },
} as const;

const SOURCE = {
  "from-file": { short: "f", value: "FILE", help: "read the path from a file" },
  ...COMPILE_OPTIONS,
} as const;

// prettier-ignore
const PATH = {
  ...SOURCE,
  var: { value: "NAME=TEXT", multiple: true, help: "set $NAME to a string" },
  "json-var": { value: "NAME=JSON", multiple: true, help: "set $NAME to any JSON value" },
  vars: { value: "FILE", multiple: true, help: 'set variables from { "name": value }' },
  "time-zone": { value: "ZONE", help: "an IANA name, or an offset such as +05:30" },
  engine: { value: "NAME", choices: ["auto", "codegen", "interpreter"], help: "auto (default), codegen or interpreter" },
} as const;

// prettier-ignore
const READING = {
  each: { help: "take the elements of a top-level array as records" },
  "each-in": { value: "PATH", help: "the same for the array at a path such as $.features" },
  relaxed: { help: "allow comments and trailing commas" },
  embedded: { help: "read the JSON among the text on each line" },
  encoding: { value: "NAME", examples: ["windows-1252", "shift_jis", "gbk"], help: "for input that is not Unicode, such as windows-1252" },
  numbers: { value: "KIND", choices: ["exact", "double"], help: "exact (default), or double to round as JSON.parse does" },
  "on-error": { value: "ACTION", choices: ["stop", "skip"], help: "stop (default) or skip, at a bad record" },
  "max-record-size": { value: "N", help: "in bytes, or with K or M (default 64M)" },
} as const;

// prettier-ignore
const INPUT = {
  ...READING,
  "no-validate": { help: "pass over records that cannot match, unparsed" },
  jobs: { short: "j", value: "N", help: "threads for large inputs (default: cores, at most 4)" },
} as const;

// prettier-ignore
const MODULE = {
  output: { short: "o", value: "FILE", help: "the module; its declarations are written beside it" },
  format: { value: "NAME", choices: ["esm", "cjs"], help: "esm (default) or cjs (default for a .cjs file)" },
  methods: { value: "LIST", examples: MODULE_METHODS, help: "keep only these, as in test,all" },
  check: { help: "write nothing; exit with 1 if the output is stale" },
} as const;

const ABOUT = { help: { short: "h", help: "show this" }, version: { short: "V", help: "show the version" } } as const;

/** The flags by the headings of `--help`. */
export const GROUPS: Readonly<Record<string, Flags>> = {
  "What to print": OUTPUT,
  "What to hide (with --filter, or with no PATH)": REDACTION,
  "How to print it": LAYOUT,
  Rows: ROWS,
  "The path": PATH,
  "The input": INPUT,
  'compile (QUERIES is { "name": "path" }; --dialect, --schema, --max-steps apply)': MODULE,
  Other: ABOUT,
};

export const QUERY_FLAGS = { ...OUTPUT, ...REDACTION, ...LAYOUT, ...ROWS, ...PATH, ...INPUT, ...ABOUT } as const;

/** The flags of each subcommand. No name here is a valid path. */
export const COMMANDS = {
  explain: { ...SOURCE, ...ABOUT },
  compile: { ...MODULE, ...COMPILE_OPTIONS, ...ABOUT },
  schema: { ...READING, ...ABOUT },
  completion: ABOUT,
} as const;
