// The table that `--column` or `--table` describes.
import { jsonTable, type Columns, type CompileOptions, type JsonTable, type TableOptions } from "../index.js";
import { isJsonObject } from "../runtime/items.js";
import { hasOwn } from "../runtime/own.js";
import type { Format } from "./delimited.js";
import { Failure, within } from "./failure.js";
import { parseJson } from "./files.js";

export interface TableJob {
  readonly spec:
    | { readonly path: string; readonly columns: readonly (readonly [name: string, path: string])[] }
    | { readonly text: string; readonly file: string };
  /** Without one, each row is printed as JSON. */
  readonly format: Format | undefined;
}

function tableIn(json: unknown, options: CompileOptions): JsonTable {
  const { path, columns, onError, ...unknown } = isJsonObject(json) ? json : { path: undefined };
  if (typeof path !== "string" || Object.keys(unknown).length > 0)
    throw new Failure('Expected { "path": "$", "columns": { "id": "$.id" } }, perhaps with "onError"');
  return jsonTable(path, columns as Columns, { ...options, onError: onError as TableOptions["onError"] });
}

export async function tableOf(
  { spec }: TableJob,
  options: CompileOptions,
): Promise<{ table: JsonTable; columns: readonly string[] }> {
  if (hasOwn(spec, "file")) {
    const json = parseJson(spec.text, spec.file);
    const table = await within(spec.file, () => tableIn(json, options));
    return { table, columns: table.columns };
  }
  // The order of the flags, where an object would put a name such as 2026 first.
  const columns = spec.columns.map(([name]) => name);
  const repeated = columns.find((name, i) => columns.indexOf(name) < i);
  if (repeated !== undefined) throw new Failure(`Two columns have the name ${JSON.stringify(repeated)}`);
  return { table: jsonTable(spec.path, Object.fromEntries(spec.columns), options), columns };
}
