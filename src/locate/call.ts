// What a statement's own methods do around the engine, for a function that takes the statement as an argument.
import { Adapter, configFor } from "../adapt/index.js";
import { filledIn } from "../runtime/defaults.js";
import type { Config } from "../runtime/settings.js";
import { badOption } from "../statement/options.js";
import { setupOf } from "../statement/setup.js";
import type { SqlJsonPathStatement } from "../statement/types.js";

/** A statement, which may have been precompiled without some of its methods. */
export type AnyStatement = Pick<SqlJsonPathStatement, "source" | "dialect" | "variables">;

export interface Call {
  /** The document and the config, as an engine takes them. */
  readonly root: unknown;
  readonly config: Config;
  /** An item as the caller gets it. */
  readonly result: (item: unknown) => unknown;
}

export const asItIs = (item: unknown): unknown => item;

export function callOn(statement: AnyStatement, doc: unknown, given: Config): Call {
  const { adapt, defaults } = setupOf(statement);
  const config = defaults ? filledIn(given, defaults, statement.variables) : given;
  if (!adapt) return { root: doc ?? null, config, result: asItIs };
  const [adapter, made] = [new Adapter(adapt), new Map<unknown, unknown>()];
  return {
    root: adapter.view(doc) ?? null,
    config: configFor(config, statement.variables, adapter),
    result: item => adapter.result(item, made),
  };
}

export function checkStatement(statement: AnyStatement): void {
  if (typeof statement?.source !== "string") badOption("The first argument must be a statement, from compile(path)");
}

/** Builds something once for each statement. */
export function perStatement<Built>(build: (statement: AnyStatement) => Built): (statement: AnyStatement) => Built {
  const built = new WeakMap<AnyStatement, Built>();
  return statement => {
    checkStatement(statement);
    return built.get(statement) ?? built.set(statement, build(statement)).get(statement)!;
  };
}
