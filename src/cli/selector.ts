// A job's compiled paths, and what a thread asks of them.
import { pathsOf } from "../change/paths.js";
import { locate, trace, type Trace } from "../index.js";
import { stringify } from "../json/stringify.js";
import { Reads } from "../plan/reads.js";
import type { Reader } from "../query/handle.js";
import { queryOf, readerOf } from "../query/query.js";
import type { JsonRecord } from "../records/json-record.js";
import { prefilterFor, type Prefilter } from "../records/prefilter.js";
import { screened, selecting } from "../records/selecting.js";
import { offsetAt } from "../runtime/datetime/zones.js";
import { NOWHERE } from "../runtime/errors.js";
import { hasOwn } from "../runtime/own.js";
import type { Selection } from "../scanner/selection.js";
import { anyDoubts, doubtsOf, type Doubts } from "./doubts.js";
import type { TextFile } from "./files.js";
import type { Job } from "./job.js";
import { MemberColumns } from "./member-columns.js";
import { redactorFor } from "./redaction.js";
import { rulesIn } from "./rule-files.js";
import { compileExact } from "./statements.js";
import { tableOf, type TableJob } from "./tables.js";
import { Total } from "./total.js";
import { requireVariables, variablesOf, withSets, type JobConfig } from "./variables.js";

/** A path that advice may be given about. */
export interface NamedPath {
  readonly source: string;
  readonly role: "filter" | "results" | "rule" | "column" | "change";
  /** What a message calls it, unless it is the job's main path. */
  readonly name?: string;
  /** A column's name, or the JSON of a rule's id. */
  readonly key?: string;
  /** For a rule, which may have variables of its own. */
  readonly trace?: (record: unknown) => Trace;
}

export interface Selector {
  readonly paths: readonly NamedPath[];
  readonly config: JobConfig;
  /** The path that gives the results, or the items that the rows are made from. */
  readonly itemPath?: string;
  /** The results for a record. */
  readonly all: (record: unknown) => unknown[];
  /** Whether `--filter` keeps it. */
  readonly test: (record: unknown) => boolean;
  /** Why `--filter` drops it. */
  readonly trace?: (record: unknown) => Trace;
  /** For a record that `--filter` drops, or for any without it. */
  readonly doubts?: Doubts | undefined;
  /** For a record that is changed. */
  readonly changeDoubts?: Doubts | undefined;
  /** What `--remove` and `--mask` make of it. */
  readonly redact?: (record: JsonRecord) => JsonRecord;
  readonly total?: Total;
  /** The names in each result, if the results are rows. */
  readonly columns?: readonly string[];
  /** In their place, for CSV of results that are not. */
  readonly memberColumns?: MemberColumns;
  readonly prefilter?: Prefilter | undefined;
  /** The parts of a record that `all` needs, or that `test` does under `--filter`. */
  readonly selection: Selection | undefined;
}

/** Looking for doubts runs every rule, with no help from the index. */
const MAX_DOUBTED_RULES = 20;

/** `other` reads the records that the path keeps. */
function pathSelector(path: string, job: Job, given: JobConfig, other?: Reader): Selector {
  const statement = compileExact(path, job.options);
  const query = queryOf(statement);
  const config = withSets(given, query.plan());
  requireVariables(statement.variables, config);
  // A trace would show the very values that are to be hidden.
  const traceConfig = { ...config, values: !job.redaction };
  const shared: Omit<Selector, "selection"> = {
    paths: [{ source: path, role: job.filter ? "filter" : "results" }],
    config: given,
    itemPath: job.filter ? "$" : path,
    all: record =>
      job.locations
        ? locate(statement, record, config).map(({ pointer = null, value }) => ({ pointer, value }))
        : statement.all(record, config),
    test: record => statement.test(record, config),
    trace: record => trace(statement, record, traceConfig),
  };
  // A trace looks at members that the path does not read, to find a near name.
  if (job.why) return { ...shared, selection: undefined };
  const reader = other
    ? { ...other, reads: () => new Reads().add(other.reads()!.outline()).add(query.reads().outline()) }
    : query;
  const selection = selecting(reader, !job.filter && !job.count)();
  if (job.invert) return { ...shared, selection };
  const doubts = job.advises && path !== "$" ? doubtsOf(query, job.filter, job.options, traceConfig) : undefined;
  // Without --filter, a predicate has a result for every record.
  const mayPassOver = !job.validate && (job.filter || !query.plan().predicate);
  return {
    ...shared,
    doubts,
    selection: screened(selection, query, job.filter ? "test" : "all", query.begin(config), doubts !== undefined),
    prefilter: mayPassOver ? prefilterFor(query, config) : undefined,
  };
}

async function tableSelector(given: TableJob, filter: string, job: Job, config: JobConfig): Promise<Selector> {
  const { table, columns, rowPath, paths } = await tableOf(given, job.options);
  requireVariables(table.variables, config);
  const selector = pathSelector(filter, job, config, readerOf(table));
  // Without --filter, it is the path of the rows that may find nothing.
  const finder = job.filter || !job.advises ? selector : pathSelector(rowPath, job, config);
  return {
    ...selector,
    paths: [
      ...selector.paths,
      { source: rowPath, role: "results" },
      ...paths.map(([key, source]): NamedPath => ({ source, role: "column", name: `Column ${stringify(key)}`, key })),
    ],
    itemPath: rowPath,
    trace: finder.trace!,
    doubts: finder.doubts,
    all: record => table.all(record, config),
    columns,
  };
}

async function rulesSelector(file: TextFile, job: Job, config: JobConfig): Promise<Selector> {
  const rules = await rulesIn(file, job.options, config);
  const isDoubted = job.advises && !job.invert && rules.size <= MAX_DOUBTED_RULES;
  const options = { ...job.options, dialect: isDoubted ? rules.toJSON().dialect : undefined };
  return {
    get paths() {
      return Array.from(rules, ([id, { path }]): NamedPath => {
        const key = stringify(id);
        return { source: path, role: "rule", name: `Rule ${key}`, key, trace: record => rules.trace(id, record) };
      });
    },
    config,
    doubts: anyDoubts(
      Array.from(isDoubted ? rules : [], ([, { path, variables, timeZone }]) =>
        doubtsOf(queryOf(compileExact(path, options)), true, options, { variables, timeZone }),
      ),
    ),
    all: record => [rules.match(record)],
    test: record => rules.some(record),
    selection: selecting(readerOf(rules))(),
  };
}

/** Throws if the job is wrong in any way that does not depend on the records. */
export async function selectorFor(job: Job): Promise<Selector> {
  const { query, timeZone, redaction, options } = job;
  if (timeZone !== undefined) offsetAt(timeZone, 0, NOWHERE);
  const config = { variables: variablesOf(job), timeZone };
  if (!hasOwn(query, "path")) return rulesSelector(query, job, config);
  if (job.table) return tableSelector(job.table, query.path, job, config);
  const changes = (["remove", "mask"] as const).flatMap(flag =>
    (redaction?.[flag] ?? []).map((source): NamedPath => ({ source, role: "change", name: `--${flag}` })),
  );
  const doubted = (job.advises ? changes : []).flatMap(({ source }) => {
    const statement = compileExact(source, options);
    const doubts = doubtsOf(queryOf(statement), false, options, { ...config, values: false });
    return doubts ? { statement, doubts } : [];
  });
  const selector = pathSelector(query.path, job, config, pathsOf(doubted.map(({ statement }) => statement)).reader);
  return {
    ...selector,
    changeDoubts: anyDoubts(doubted.map(({ doubts }) => doubts)),
    paths: [...selector.paths, ...changes],
    ...(redaction && { redact: redactorFor(redaction, job, config) }),
    ...(job.format && { memberColumns: new MemberColumns() }),
    ...(job.total && { total: new Total(compileExact(query.path, options).ast, options, config) }),
  };
}
