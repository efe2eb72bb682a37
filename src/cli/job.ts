// What to do with each record. A job is plain data, so that every thread can make its own selector from it.
import type { TextFormat } from "../records/options.js";
import type { CompileOptions } from "../statement/types.js";
import type { Format } from "./delimited.js";
import type { TextFile } from "./files.js";
import type { Redaction } from "./redaction.js";
import type { TableJob } from "./tables.js";

export interface Job {
  /** A path, or a file of rules. With a table, the path is that of `--filter`, if any. */
  readonly query: { readonly path: string } | TextFile;
  readonly table: TableJob | undefined;
  /** Without `--filter`, this comes with a filter that keeps every record. */
  readonly redaction: Redaction | undefined;
  /** Without one, each result is printed as JSON. */
  readonly format: Format | undefined;
  readonly options: Omit<CompileOptions, "regex">;
  readonly variableFiles: readonly TextFile[];
  /** Each variable's JSON text. */
  readonly variables: readonly (readonly [string, string])[];
  readonly timeZone: string | undefined;
  readonly input: TextFormat;
  readonly filter: boolean;
  readonly invert: boolean;
  readonly count: boolean;
  readonly total: boolean;
  readonly first: boolean;
  readonly locations: boolean;
  readonly why: boolean;
  readonly raw: boolean;
  readonly pretty: boolean;
  readonly colour: boolean;
  readonly skipErrors: boolean;
  readonly validate: boolean;
  readonly advises: boolean;
  /** What comes before each result. */
  readonly labels: readonly ("file" | "line")[];
}
