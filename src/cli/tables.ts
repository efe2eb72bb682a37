// The table that `--column` or `--table` describes.
import { jsonTable, type Columns, type CompileOptions, type JsonTable, type TableOptions } from "../index.js";
import { isJsonObject } from "../runtime/items.js";
import { hasOwn } from "../runtime/own.js";
import { KEEPS_DECIMALS } from "../table/paths.js";
import type { Format } from "./delimited.js";
import { Failure, within } from "./failure.js";
import { JsonFile, type Name, type TextFile } from "./files.js";

export interface TableJob {
  readonly spec:
    { readonly path: string; readonly columns: readonly (readonly [name: string, path: string])[] } | TextFile;
  /** Without one, each row is printed as JSON. */
  readonly format: Format | undefined;
}

/** Past the deepest column of any table. */
const MAX_DEPTH = 210;

function tableIn(json: unknown, options: CompileOptions): JsonTable {
  const { path, columns, onError, ...unknown } = isJsonObject(json) ? json : { path: undefined };
  if (typeof path !== "string" || Object.keys(unknown).length > 0)
    throw new Failure('Expected { "path": "$", "columns": { "id": "$.id" } }, perhaps with "onError"');
  return jsonTable(path, columns as Columns, { ...options, onError: onError as TableOptions["onError"] });
}

const isColumn = ({ parents }: Name): boolean =>
  parents.length % 2 === 1 && parents.every((parent, i) => i % 2 === 1 || parent === "columns");

/** The columns are in the order written, where an object would put a name such as 2026 first. */
export async function tableOf(
  { spec }: TableJob,
  given: CompileOptions,
): Promise<{ table: JsonTable; columns: readonly string[] }> {
  const options = { ...given, [KEEPS_DECIMALS]: true };
  if (hasOwn(spec, "file")) {
    const json = new JsonFile(spec);
    const table = await within(spec.file, () => tableIn(json.value, options));
    const written = json.names(MAX_DEPTH).filter(isColumn);
    return {
      table,
      columns: [...new Set(written.map(({ name }) => name))].filter(name => table.columns.includes(name)),
    };
  }
  const columns = spec.columns.map(([name]) => name);
  const repeated = columns.find((name, i) => columns.indexOf(name) < i);
  if (repeated !== undefined) throw new Failure(`Two columns have the name ${JSON.stringify(repeated)}`);
  return { table: jsonTable(spec.path, Object.fromEntries(spec.columns), { ...options, onError: "error" }), columns };
}
