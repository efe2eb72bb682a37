// `jsonTable`, `jsonValue` and `jsonQuery`, over either engine.
import type { Path } from "../ast/nodes.js";
import { Reads } from "../plan/reads.js";
import { addReads } from "../plan/survey.js";
import type { Method } from "../plan/types.js";
import { asItIs, streamOf } from "../query/call.js";
import type { Generator } from "../query/engine.js";
import { withHandle } from "../query/handle.js";
import { badOption, choice, QUERY_OPTIONS, readOptions, unchecked } from "../query/options.js";
import type { JsonObject } from "../runtime/items.js";
import { optionOf, type Config } from "../runtime/settings.js";
import { valuesOf } from "../runtime/streams.js";
import type { CompileOptions } from "../statement/types.js";
import { valueOf } from "./cells.js";
import { Paths, type Calls } from "./paths.js";
import { interpretRows, type AddRows, type Row } from "./rows.js";
import { cellOf, CLAUSES, itemsOf, SpecReader, type RowLevel } from "./spec.js";
import type { JsonTable, TableOptions } from "./types.js";

const TABLE_OPTIONS = { ...QUERY_OPTIONS, onError: choice("empty", "error") };

/** Each level's code lists every column, so a table of many of both is left to the loops that need no code. */
const MAX_GENERATED_CELLS = 10_000;

const levelsIn = ({ nested }: RowLevel): number => nested.reduce((sum, inner) => sum + levelsIn(inner), 1);

/** Adds to `root` what a level can see, when `$` is that value. */
function addLevelReads({ plan, columns, nested }: RowLevel, root: Reads): Reads {
  const items = addReads(plan, root);
  if (!items) return root;
  for (const { cell } of columns) {
    const results = cell && addReads(cell.plan, items);
    if (results && cell.readsWhole) results.isWhole = true;
  }
  for (const inner of nested) addLevelReads(inner, items);
  return root;
}

export function createTable(
  path: string | Path,
  columns: unknown,
  given: TableOptions | undefined,
  generator?: Generator,
  keepsDecimals = false,
): JsonTable {
  const options = readOptions(given, TABLE_OPTIONS);
  const paths = new Paths(options, generator, keepsDecimals);
  const onError = options.onError === "error" ? "raising" : "silent";
  const reader = new SpecReader(paths);
  const top = reader.level(path, columns);
  const [names, begin, { engine }] = [Object.freeze([...reader.names]), paths.starter(), paths];
  const generates = engine.name === "codegen" && levelsIn(top) * names.length <= MAX_GENERATED_CELLS;
  const addRows = ((generates && generator!.rows(top, names, onError)) ||
    interpretRows(top, names, onError)) as AddRows;

  function rowsOf(items: readonly unknown[], start: number, end: number, calls: Calls): Row[] {
    const [rows, { result }] = [[] as Row[], calls.raising];
    addRows(items, start, end, calls, rows);
    return result === asItIs ? rows : (rows.map(result) as Row[]);
  }

  function all(doc: unknown, config: Config): Row[] {
    const calls = begin(config);
    const items = itemsOf(top, calls.raising.view(doc), calls[onError]);
    return rowsOf(items, 0, items.length, calls);
  }

  /** For each item, a function that makes its rows. */
  function pending(doc: unknown, config: Config): (() => Row[])[] {
    const calls = begin(config);
    const items = itemsOf(top, calls.raising.view(doc), calls[onError]);
    return Array.from(items, (_, i) => () => rowsOf(items, i, i + 1, calls));
  }

  const values: Method = (input, config) =>
    valuesOf(valuesOf(streamOf(input, options.adapt), pending, config), make => (make as () => Row[])(), config);
  let reads: Reads | undefined;
  const table = { all, values, columns: names, variables: Object.freeze([...paths.variables]) };
  return withHandle(table, { engine, reads: () => (reads ??= addLevelReads(top, new Reads())) }) as JsonTable;
}

export function createCell(
  kind: "path" | "query",
  path: string | Path,
  options: CompileOptions | undefined,
  generator?: Generator,
): Method {
  const [name, foreign, owner] =
    kind === "path" ? ["jsonValue", "wrapper", "jsonQuery"] : ["jsonQuery", "returning", "jsonValue"];
  const clauses = options as JsonObject | undefined;
  if (optionOf(clauses, foreign) !== undefined) badOption(`The ${foreign} option is for ${owner}, and not for ${name}`);
  const table = { ...Object.fromEntries(CLAUSES[kind].map(clause => [clause, unchecked])), ...QUERY_OPTIONS };
  const paths = new Paths(readOptions(options, table), generator);
  const [cell, begin] = [cellOf(paths, kind, path, clauses, name), paths.starter()];
  return (doc, config) => {
    const calls = begin(config);
    return calls.raising.result(valueOf(cell, calls.raising.view(doc), calls));
  };
}
