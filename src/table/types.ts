// The specs of JSON_TABLE, JSON_VALUE and JSON_QUERY, and the types of their results.
import type { Path } from "../ast/nodes.js";
import type { SqlDateTime } from "../runtime/datetime/value.js";
import type { CompileOptions, PerInput, StatementConfig } from "../statement/types.js";

/** What each SQL type is in JavaScript. An integer is a `bigint` only where a double cannot hold it. */
export interface SqlTypes {
  text: string;
  integer: number;
  bigint: number | bigint;
  numeric: number | bigint;
  "double precision": number;
  boolean: boolean;
  date: SqlDateTime;
  timestamp: SqlDateTime;
  timestamptz: SqlDateTime;
}

export type Behaviour = "null" | "error" | { readonly default: unknown };

interface Behaviours {
  /** What to give when the path finds nothing; `"null"` unless given. */
  readonly onEmpty?: Behaviour | undefined;
  /** What to give after an error in the data; `"null"` unless given. */
  readonly onError?: Behaviour | undefined;
}

export interface ValueClauses extends Behaviours {
  readonly returning?: keyof SqlTypes | undefined;
}

export interface QueryClauses extends Behaviours {
  /** Whether the items are put in an array: never (the default), when there are several, or always. */
  readonly wrapper?: "without" | "conditional" | "unconditional" | undefined;
}

export type Column =
  | string
  | { readonly ordinality: true }
  | ({ readonly path: string | Path } & ValueClauses)
  | ({ readonly query: string | Path } & QueryClauses)
  | { readonly exists: string | Path; readonly onError?: Behaviour | undefined }
  | { readonly nested: string | Path; readonly columns: Columns };

export interface Columns {
  readonly [name: string]: Column;
}

export interface TableOptions extends CompileOptions {
  /** What an error in the table's path or in a nested path does: it gives no rows (the default), or is thrown. */
  readonly onError?: "empty" | "error" | undefined;
}

/** The number is the index that `map` passes to its callback. */
export type TableConfig = Pick<StatementConfig, "variables" | "timeZone"> | number;

export interface JsonTable<Row = Record<string, unknown>> {
  /** The rows of one document. */
  readonly all: (doc: unknown, config?: TableConfig) => Row[];
  /** The rows of one document or of a stream, made on demand. */
  readonly values: <Input>(input: Input, config?: TableConfig) => PerInput<Input, IterableIterator<Row>, Row>;
  /** The names of the columns, in the order of the spec. */
  readonly columns: readonly string[];
  /** The names of the variables that its paths use. */
  readonly variables: readonly string[];
}

type Scalar = string | number | bigint | boolean | Date | SqlDateTime;
type DefaultIn<Given> = Given extends { readonly default: infer Value } ? Value : never;
type Defaults<Spec> = DefaultIn<Spec[keyof Spec & ("onEmpty" | "onError")]>;

export type ValueOf<Spec> =
  | null
  | (Spec extends { readonly returning: infer Type extends keyof SqlTypes } ? SqlTypes[Type] : Scalar | Defaults<Spec>);

export type QueryOf<Spec> = Spec extends { readonly wrapper: "unconditional" }
  ? unknown[] | null | Defaults<Spec>
  : unknown;

type CellOf<Spec> = Spec extends { readonly ordinality: true }
  ? number
  : Spec extends { readonly exists: unknown }
    ? boolean | (Spec extends { readonly onError: "null" | { readonly default: null } } ? null : never)
    : Spec extends { readonly path: unknown }
      ? ValueOf<Spec>
      : QueryOf<Spec>;

/** Each column as a pair of its name and type. Those of a nested path are `null` where it has no row. */
type Cells<Spec, Missing> = {
  [Name in keyof Spec]: Spec[Name] extends { readonly columns: infer Inner }
    ? Cells<Inner, null>
    : [Name, CellOf<Spec[Name]> | Missing];
}[keyof Spec];

type Named<Pair> = {
  [One in Pair as One extends [infer Name extends PropertyKey, unknown] ? Name : never]: One extends [
    unknown,
    infer Type,
  ]
    ? Type
    : never;
};

export type RowOf<Spec> = string extends keyof Spec ? Record<string, unknown> : Named<Cells<Spec, never>>;

export type CompileTable = <const Spec extends Columns>(
  path: string | Path,
  columns: Spec,
  options?: TableOptions,
) => JsonTable<RowOf<Spec>>;

export type CompileValue = <const Options extends ValueClauses & CompileOptions = Record<never, never>>(
  path: string | Path,
  options?: Options,
) => (doc: unknown, config?: TableConfig) => ValueOf<Options>;

export type CompileQuery = <const Options extends QueryClauses & CompileOptions = Record<never, never>>(
  path: string | Path,
  options?: Options,
) => (doc: unknown, config?: TableConfig) => QueryOf<Options>;
