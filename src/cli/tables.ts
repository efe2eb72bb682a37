// The table that `--column` or `--table` describes.
import type { CompileOptions, JsonTable, TableOptions } from "../index.js";
import { generator } from "../query/generator.js";
import { isJsonObject, type JsonObject } from "../runtime/items.js";
import { hasOwn } from "../runtime/own.js";
import { createTable } from "../table/index.js";
import { Failure, within } from "./failure.js";
import { JsonFile, type Name, type TextFile } from "./files.js";

export interface TableJob {
  readonly spec:
    { readonly path: string; readonly columns: readonly (readonly [name: string, path: string])[] } | TextFile;
}

/** Past the deepest column of any table. */
const MAX_DEPTH = 210;

/** The command prints every digit, so a `numeric` column keeps those that a double would lose. */
const exactTable = (path: string, columns: unknown, options: TableOptions): JsonTable =>
  createTable(path, columns, options, generator, true);

function tableIn(json: unknown, options: CompileOptions): JsonTable {
  const { path, columns, onError, ...unknown } = isJsonObject(json) ? json : { path: undefined };
  if (typeof path !== "string" || Object.keys(unknown).length > 0)
    throw new Failure('Expected { "path": "$", "columns": { "id": "$.id" } }, perhaps with "onError"');
  return exactTable(path, columns, { ...options, onError: onError as TableOptions["onError"] });
}

const isColumn = ({ parents }: Name): boolean =>
  parents.length % 2 === 1 && parents.every((parent, i) => i % 2 === 1 || parent === "columns");

export interface TableParts {
  readonly table: JsonTable;
  readonly columns: readonly string[];
  readonly rowPath: string;
  /** Of the columns that are not nested. */
  readonly paths: readonly (readonly [name: string, path: string])[];
}

/** For a file whose table is known to be valid. */
function pathsIn(json: unknown): Pick<TableParts, "rowPath" | "paths"> {
  const { path: rowPath, columns } = json as { path: string; columns: Record<string, string | JsonObject> };
  const paths = Object.entries(columns).flatMap(([name, column]) => {
    const path = typeof column === "string" ? column : (column.path ?? column.query);
    return typeof path === "string" ? [[name, path] as const] : [];
  });
  return { rowPath, paths };
}

/** The columns are in the order written, where an object would put a name such as 2026 first. */
export async function tableOf({ spec }: TableJob, options: CompileOptions): Promise<TableParts> {
  if (hasOwn(spec, "file")) {
    const json = new JsonFile(spec);
    const table = await within(spec.file, () => tableIn(json.value, options));
    const written = json.names(MAX_DEPTH).filter(isColumn);
    return {
      table,
      ...pathsIn(json.value),
      columns: [...new Set(written.map(({ name }) => name))].filter(name => table.columns.includes(name)),
    };
  }
  const columns = spec.columns.map(([name]) => name);
  const repeated = columns.find((name, i) => columns.indexOf(name) < i);
  if (repeated !== undefined) throw new Failure(`Two columns have the name ${JSON.stringify(repeated)}`);
  return {
    table: exactTable(spec.path, Object.fromEntries(spec.columns), { ...options, onError: "error" }),
    columns,
    rowPath: spec.path,
    paths: spec.columns,
  };
}
