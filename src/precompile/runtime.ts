// `sqljsonpath/runtime`: what precompiled modules import. It is not for use by hand.
import type { Path } from "../ast/nodes.js";
import type { Method, StatementMethod } from "../plan/types.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { withHandle, type StoredSetup } from "../query/handle.js";
import type { SqlJsonPathStatement, TypedMethods } from "../statement/types.js";
import { MODULE_FORMAT } from "./format.js";

export * from "../runtime/index.js";
export { adapting } from "../query/call.js";
export { withDefaults } from "../runtime/defaults.js";
export type { SqlJsonPathStatement, TypedMethods };

// A library's declarations must be able to name each type that a precompiled statement is made of.
export type { DialectName } from "../ast/dialects.js";
export type { Node, Path } from "../ast/nodes.js";
export type { SqlDateTime } from "../runtime/datetime/value.js";
export type { ItemOf } from "../statement/item-types.js";
export type { Default, PerInput, StatementConfig } from "../statement/types.js";

// What only modules of format 1 import, and the names by which they import the rest.
export { listHas } from "../runtime/compare.js";
export {
  dateOrdinal as dateKey,
  datetimeOrdinal as datetimeKey,
  instantOrdinal as objectKey,
  jsDateOrdinal as jsDateKey,
  rememberingLast as rememberingKey,
  timestampOrdinal as timestampKey,
  timestampTzOrdinal as timestampTzKey,
} from "../runtime/index.js";

type StatementFields = Pick<SqlJsonPathStatement, "source" | "mode" | "dialect" | "variables">;

export function precompiled(
  format: number,
  facts: StatementFields,
  methods: Partial<Record<StatementMethod, Method>>,
  canonical: string,
  astJson: string,
  setup: StoredSetup = { maxSteps: undefined, regex: undefined, adapt: undefined, defaults: undefined },
): object {
  if (format > MODULE_FORMAT) throw new SqlJsonPathError("0A000", "This module needs a newer release of sqljsonpath");
  return withHandle(
    Object.assign(new Precompiled(Object.values(methods), canonical, astJson), facts, methods),
    undefined,
    format === 1 ? { ...setup, hidesLimit: true } : setup,
  );
}

class Precompiled {
  readonly engine = "precompiled";
  readonly #methods: readonly Method[];
  readonly #canonical: string;
  #ast: string | Path;

  constructor(methods: readonly Method[], canonical: string, astJson: string) {
    this.#methods = methods;
    this.#canonical = canonical;
    this.#ast = astJson;
  }

  get ast(): Path {
    return typeof this.#ast === "string" ? (this.#ast = JSON.parse(this.#ast) as Path) : this.#ast;
  }

  get fnSource(): string {
    return this.#methods.join("\n\n");
  }

  toString(): string {
    return this.#canonical;
  }
}
