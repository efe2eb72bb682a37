// `jsonTable`, `jsonValue` and `jsonQuery`, over either engine.
import type { Path } from "../ast/nodes.js";
import type { Method } from "../plan/types.js";
import type { JsonObject } from "../runtime/items.js";
import { optionOf, type Config } from "../runtime/settings.js";
import { valuesOf } from "../runtime/streams.js";
import type { Generator } from "../statement/engine.js";
import { badOption, checkOptions } from "../statement/options.js";
import type { CompileOptions } from "../statement/types.js";
import { valueOf } from "./cells.js";
import { KEEPS_DECIMALS, Paths } from "./paths.js";
import { TABLE, type TableFacts } from "./reads.js";
import { interpretRows, type AddRows, type Row, type RowGenerator } from "./rows.js";
import { cellOf, choiceOf, itemsOf, SpecReader, type RowLevel } from "./spec.js";
import type { JsonTable, TableOptions } from "./types.js";

/** Each level's code lists every column, so a table of many of both is left to the loops that need no code. */
const MAX_GENERATED_CELLS = 10_000;

const levelsIn = ({ nested }: RowLevel): number => nested.reduce((sum, inner) => sum + levelsIn(inner), 1);

export function createTable(
  path: string | Path,
  columns: unknown,
  options: TableOptions | undefined,
  generator?: Generator,
  generateRows?: RowGenerator,
): JsonTable {
  const paths = new Paths(checkOptions(options), generator, Object.hasOwn(Object(options), KEEPS_DECIMALS));
  const config =
    choiceOf(options as JsonObject | undefined, "onError", ["empty", "error"]) === "error" ? "raising" : "silent";
  const reader = new SpecReader(paths);
  const top = reader.level(path, columns);
  const names = Object.freeze([...reader.names]);
  const engine = paths.engine.name;
  const generates = engine === "codegen" && levelsIn(top) * names.length <= MAX_GENERATED_CELLS;
  const addRows = ((generates && generateRows!(top, names, config)) || interpretRows(top, names, config)) as AddRows;

  function all(doc: unknown, given: Config): Row[] {
    const [configs, rows] = [paths.configs(given), [] as Row[]];
    const items = itemsOf(top, doc, configs[config]);
    addRows(items, 0, items.length, configs, rows);
    return rows;
  }

  /** For each item, a function that makes its rows. */
  function pending(doc: unknown, given: Config): (() => Row[])[] {
    const configs = paths.configs(given);
    const items = itemsOf(top, doc, configs[config]);
    return Array.from(
      items,
      (_, i) =>
        (rows: Row[] = []) => (addRows(items, i, i + 1, configs, rows), rows),
    );
  }

  const values: Method = (input, given) =>
    valuesOf(valuesOf(input, pending, given), make => (make as () => Row[])(), given);
  const facts: TableFacts = { top, engine };
  const table = {
    all: paths.withOptions("all", all),
    values: paths.withOptions("values", values),
    columns: names,
    variables: Object.freeze([...paths.variables]),
  };
  return Object.defineProperty(table, TABLE, { __proto__: null, value: facts } as PropertyDescriptor) as JsonTable;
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
  const paths = new Paths(checkOptions(options), generator);
  const cell = cellOf(paths, kind, path, clauses, name);
  return paths.withOptions("first", (doc, config) => valueOf(cell, doc, paths.configs(config)));
}
