// What to do with each record. A job is plain data, so that every thread can make its own selector from it.
import { compile, locate, trace, type Trace } from "../index.js";
import { stringify } from "../json/stringify.js";
import { Reads } from "../plan/reads.js";
import type { Reader } from "../query/handle.js";
import { queryOf, readerOf } from "../query/query.js";
import type { JsonRecord } from "../records/json-record.js";
import type { TextFormat } from "../records/options.js";
import { prefilterFor, type Prefilter } from "../records/prefilter.js";
import { screened, selecting } from "../records/selecting.js";
import { offsetAt } from "../runtime/datetime/zones.js";
import { NOWHERE } from "../runtime/errors.js";
import { hasOwn } from "../runtime/own.js";
import type { Selection } from "../scanner/selection.js";
import type { CompileOptions, SqlJsonPathStatement } from "../statement/types.js";
import type { TextFile } from "./files.js";
import { redactorFor, type Redaction } from "./redaction.js";
import { rulesIn } from "./rule-files.js";
import { tableOf, type TableJob } from "./tables.js";
import { requireVariables, variablesOf, withSets, type JobConfig } from "./variables.js";

export interface Job {
  /** A path, or a file of rules. With a table, the path is that of `--filter`, if any. */
  readonly query: { readonly path: string } | TextFile;
  readonly table: TableJob | undefined;
  /** Without `--filter`, this comes with a filter that keeps every record. */
  readonly redaction: Redaction | undefined;
  readonly options: Omit<CompileOptions, "regex">;
  readonly variableFiles: readonly TextFile[];
  /** Each variable's JSON text. */
  readonly variables: readonly (readonly [string, string])[];
  readonly timeZone: string | undefined;
  readonly input: TextFormat;
  readonly filter: boolean;
  readonly invert: boolean;
  readonly count: boolean;
  readonly first: boolean;
  readonly locations: boolean;
  readonly why: boolean;
  readonly raw: boolean;
  readonly pretty: boolean;
  readonly colour: boolean;
  readonly skipErrors: boolean;
  readonly validate: boolean;
  /** What comes before each result. */
  readonly labels: readonly ("file" | "line")[];
}

export interface NamedPath {
  readonly source: string;
  readonly name?: string;
  readonly asFilter: boolean;
  /** Whether it says what to change, so that finding a place twice does no harm. */
  readonly changes?: boolean;
  /** Whether its `$` is an item of another path, and not the record. */
  readonly isOnItems?: boolean;
  /** For such a path: why it finds nothing in a record. */
  readonly trace?: (record: unknown) => Trace;
}

export interface Selector {
  /** Those that advice may be given about. */
  readonly paths: readonly NamedPath[];
  /** The results for a record. */
  readonly all: (record: unknown) => unknown[];
  /** Whether `--filter` keeps it. */
  readonly test: (record: unknown) => boolean;
  /** Why `--filter` drops it. */
  readonly trace?: (record: unknown) => Trace;
  /** What `--remove` and `--mask` make of it. */
  readonly redact?: (record: JsonRecord) => JsonRecord;
  /** The names in each result, if the results are rows. */
  readonly columns?: readonly string[];
  readonly prefilter?: Prefilter | undefined;
  /** The parts of a record that `all` needs, or that `test` does under `--filter`. */
  readonly selection: Selection | undefined;
}

/** `table` reads the records that the statement keeps. */
function pathSelector(statement: SqlJsonPathStatement, job: Job, given: JobConfig, table?: Reader): Selector {
  const query = queryOf(statement);
  const config = withSets(given, query.plan());
  requireVariables(statement.variables, config);
  const test = (record: unknown): boolean => statement.test(record, config);
  const all = (record: unknown): unknown[] =>
    job.locations
      ? locate(statement, record, config).map(({ pointer = null, value }) => ({ pointer, value }))
      : statement.all(record, config);
  const paths = [{ source: statement.source, asFilter: job.filter }];
  // A trace would show the very values that are to be hidden.
  const traceConfig = { ...config, values: !job.redaction };
  const shared = { paths, all, test, trace: (record: unknown) => trace(statement, record, traceConfig) };
  // A trace looks at members that the path does not read, to find a near name.
  if (job.why) return { ...shared, selection: undefined };
  // Without --filter, a predicate has a result for every record.
  const mayPassOver = !job.validate && !job.invert && (job.filter || !query.plan().predicate);
  const reader = table
    ? { ...table, reads: () => new Reads().add(table.reads()!.outline()).add(query.reads().outline()) }
    : query;
  const selection = selecting(reader, !job.filter && !job.count)();
  return {
    ...shared,
    selection: job.invert ? selection : screened(selection, query, job.filter ? "test" : "all", query.begin(config)),
    prefilter: mayPassOver ? prefilterFor(query, config) : undefined,
  };
}

async function tableSelector(given: TableJob, filter: string, job: Job, config: JobConfig): Promise<Selector> {
  const { table, columns } = await tableOf(given, job.options);
  requireVariables(table.variables, config);
  const selector = pathSelector(compile(filter, job.options), job, config, readerOf(table));
  const { spec } = given;
  const rowPaths = hasOwn(spec, "file") ? [] : [["", spec.path], ...spec.columns];
  // Most runs never ask for a trace, so the path of the rows is not compiled again until one does.
  let traced: Selector | undefined;
  const tracedSelector = (): Selector =>
    job.filter || hasOwn(spec, "file") ? selector : pathSelector(compile(spec.path, job.options), job, config);
  return {
    ...selector,
    paths: [
      ...selector.paths,
      ...rowPaths.map(([name, source]) => ({
        source,
        name: name && `Column ${stringify(name)}`,
        asFilter: false,
        isOnItems: name !== "" && rowPaths[0]![1] !== "$",
      })),
    ],
    trace: record => (traced ??= tracedSelector()).trace!(record),
    all: record => table.all(record, config),
    columns,
  };
}

async function rulesSelector(file: TextFile, job: Job, shared: JobConfig): Promise<Selector> {
  const rules = await rulesIn(file, job.options, shared);
  return {
    get paths() {
      return Array.from(rules, ([id, { path }]) => ({ source: path, name: `Rule ${stringify(id)}`, asFilter: true }));
    },
    all: record => [rules.match(record)],
    test: record => rules.some(record),
    selection: selecting(readerOf(rules))(),
  };
}

/** Throws if the job is wrong in any way that does not depend on the records. */
export async function selectorFor(job: Job): Promise<Selector> {
  const { query, timeZone } = job;
  if (timeZone !== undefined) offsetAt(timeZone, 0, NOWHERE);
  const config = { variables: variablesOf(job), timeZone };
  if (!hasOwn(query, "path")) return rulesSelector(query, job, config);
  if (job.table) return tableSelector(job.table, query.path, job, config);
  const selector = pathSelector(compile(query.path, job.options), job, config);
  if (!job.redaction) return selector;
  const named = (flag: "remove" | "mask"): NamedPath[] =>
    job.redaction![flag].map(source => {
      const statement = compile(source, job.options);
      const why = (record: unknown): Trace => trace(statement, record, { ...config, values: false });
      return { source, name: `--${flag}`, asFilter: false, changes: true, trace: why };
    });
  const paths = [...selector.paths, ...named("remove"), ...named("mask")];
  return { ...selector, paths, redact: redactorFor(job.redaction, job, config) };
}
