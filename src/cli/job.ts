// What to do with each record. A job is plain data, so that every thread can make its own selector from it.
import { isCall } from "../ast/methods.js";
import type { Node, Path } from "../ast/nodes.js";
import { isInfix, isLogical, isTest, nextOf } from "../ast/roles.js";
import { walk } from "../ast/walk.js";
import { compile, locate, trace } from "../index.js";
import { prefilterFor, type Prefilter } from "../records/prefilter.js";
import { selectionForRules, selectionForTable, selectionsFor, withFilter } from "../records/selecting.js";
import { offsetAt } from "../runtime/datetime/zones.js";
import { NOWHERE } from "../runtime/errors.js";
import { hasOwn } from "../runtime/own.js";
import type { Selection } from "../scanner/selection.js";
import { factsOf } from "../table/reads.js";
import type { CompileOptions } from "../statement/types.js";
import { parseJson } from "./files.js";
import { rulesIn } from "./rule-files.js";
import { tableOf, type TableJob } from "./tables.js";
import { requireVariables, type Config } from "./variables.js";

export interface Job {
  /** With a table, the path is that of `--filter`, if any. */
  readonly query: { readonly path: string } | { readonly rules: string; readonly file: string };
  readonly table: TableJob | undefined;
  readonly options: Omit<CompileOptions, "regex">;
  /** Each variable's JSON text. */
  readonly variables: readonly (readonly [string, string])[];
  readonly timeZone: string | undefined;
  readonly each: boolean;
  readonly filter: boolean;
  readonly count: boolean;
  readonly first: boolean;
  readonly locations: boolean;
  readonly why: boolean;
  readonly raw: boolean;
  readonly pretty: boolean;
  readonly colour: boolean;
  readonly skipErrors: boolean;
  readonly validate: boolean;
  readonly maxRecordSize: number;
}

export interface Selector {
  /** The results for a record. */
  readonly all: (record: unknown) => unknown[];
  /** Whether `--filter` keeps it. */
  readonly test: (record: unknown) => boolean;
  /** Why `--filter` drops it. */
  readonly explain?: (record: unknown) => string;
  /** The names in each result, if the results are rows. */
  readonly columns?: readonly string[];
  readonly prefilter?: Prefilter | undefined;
  /** The parts of a record that `all` needs, or that `test` does under `--filter`. */
  readonly selection: Selection | undefined;
  /** Whether an object or array among the results may lack the parts that were not selected. */
  readonly givesRecord?: boolean;
  /** Whether no number's value can change which items are selected. */
  readonly ignoresNumbers?: boolean;
}

/** True of paths that only navigate, and compare with strings, booleans and null. */
function ignoresNumbers(path: Path): boolean {
  const isWord = (node: Node): boolean =>
    !nextOf(node) &&
    (node.kind === "string" || (node.kind === "const" && ["true", "false", "null"].includes(node.value)));
  let ignores = true;
  walk(path, node => {
    if (isCall(node) || node.kind === "arrayIndex") ignores = false;
    if (isInfix(node) && !isLogical(node)) ignores &&= isTest(node) && (isWord(node.left) || isWord(node.right));
  });
  return ignores;
}

function pathSelector(path: string, job: Job, config: Config): Selector {
  const statement = compile(path, job.options);
  requireVariables(statement.variables, config);
  const test = (record: unknown): boolean => statement.test(record, config);
  const all = (record: unknown): unknown[] =>
    job.locations
      ? locate(statement, record, config).map(({ pointer = null, value }) => ({ pointer, value }))
      : statement.all(record, config);
  const explain = (record: unknown): string => String(trace(statement, record, config));
  // A trace looks at members that the path does not read, to find a near name.
  if (job.why) return { all, test, selection: undefined, explain };
  // Without --filter, a predicate has a result for every record.
  const mayPassOver = !job.validate && (job.filter || !statement.ast.predicate);
  const { forTests, forItems, givesRecord } = selectionsFor(statement);
  const needsItems = !job.filter && !job.count;
  return {
    selection: withFilter(needsItems ? forItems : forTests, statement, job.filter ? "test" : "all", config),
    givesRecord: needsItems && givesRecord,
    all,
    test,
    ignoresNumbers: ignoresNumbers(statement.ast),
    prefilter: mayPassOver ? prefilterFor(statement, config) : undefined,
  };
}

async function tableSelector(given: TableJob, filter: string, job: Job, config: Config): Promise<Selector> {
  const { table, columns } = await tableOf(given, job.options);
  requireVariables(table.variables, config);
  const statement = compile(filter, job.options);
  const selection = job.why ? undefined : selectionForTable(factsOf(table)!, job.filter ? statement : undefined);
  return {
    ...pathSelector(filter, job, config),
    all: record => table.all(record, config),
    columns,
    selection: job.filter ? withFilter(selection, statement, "test", config) : selection,
    givesRecord: false,
    ignoresNumbers: false,
  };
}

async function rulesSelector(text: string, file: string, job: Job, shared: Config): Promise<Selector> {
  const rules = await rulesIn(text, file, job.options, shared);
  return {
    all: record => [rules.match(record)],
    test: record => rules.some(record),
    selection: selectionForRules(rules)(),
  };
}

/** Throws if the job is wrong in any way that does not depend on the records. */
export async function selectorFor(job: Job): Promise<Selector> {
  const { query, timeZone } = job;
  if (timeZone !== undefined) offsetAt(timeZone, 0, NOWHERE);
  const variables = Object.fromEntries(
    job.variables.map(([name, json]) => [name, parseJson(json, `--json-var ${name}`)]),
  );
  const config = { variables, timeZone };
  if (job.table && hasOwn(query, "path")) return tableSelector(job.table, query.path, job, config);
  return hasOwn(query, "path")
    ? pathSelector(query.path, job, config)
    : rulesSelector(query.rules, query.file, job, config);
}
