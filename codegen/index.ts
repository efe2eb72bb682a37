// The code generator: from a plan to JavaScript text. It evaluates nothing.
import type { InternalMethod, StatementMethod, Plan } from "../src/plan/types.js";
import { commas, identifier, js, objectOf, type Code } from "./code.js";
import { formatted } from "./format.js";
import { defineMethod } from "./methods.js";
import { braces, declare, returns, run, unformatted, type Block } from "./statements.js";
import { Unit, type Definition } from "./unit.js";

export type { Definition };

export interface Emitted {
  /** What the code expects in scope. */
  readonly imports: readonly string[];
  readonly functions: Block;
  readonly constants: Block;
  /** The names of the methods' functions. */
  readonly methods: readonly Code[];
  /** The constant that holds the text of the path. */
  readonly source: Code;
}

function finish(unit: Unit): Pick<Emitted, "imports" | "functions" | "constants"> {
  return { ...unit.finish(), imports: [...unit.imports].sort() };
}

export function emitMethods(plan: Plan, names: readonly (StatementMethod | InternalMethod)[]): Emitted {
  const unit = new Unit(plan);
  const source = unit.source();
  const methods = names.map(name => defineMethod(unit, name));
  return { ...finish(unit), methods, source };
}

const functionBody = ({ imports, functions, constants }: ReturnType<typeof finish>, result: Code): Block => [
  functions,
  imports.length > 0 && declare(js`{ ${commas(imports.map(identifier))} }`, js`runtime`),
  constants,
  returns(result),
];

/**
 * The body of a function of `(runtime, later)` that gives a method, or a function that was deferred.
 * `later(i)` must give the function for `deferred[i]`.
 */
export function emitFunction(
  plan: Plan,
  target: StatementMethod | InternalMethod | Definition,
): { body: string; deferred: readonly Definition[] } {
  const deferred: Definition[] = [];
  const unit = new Unit(plan, deferred);
  const name =
    typeof target === "string"
      ? defineMethod(unit, target)
      : unit.define(target, "", { ...target, purpose: undefined });
  return { body: unformatted([run(js`"use strict"`), functionBody(finish(unit), name)]), deferred };
}

/** All the methods together with their general routes, laid out for reading. */
export function emitListing(plan: Plan): string {
  const names = ["test", "all", "first", "match", "exists", "values"] as const;
  const emitted = emitMethods(plan, names);
  return formatted(
    functionBody(
      emitted,
      objectOf(names, (_, i) => emitted.methods[i]!),
    ),
    "listing",
  );
}

/** A method with defaults, whose calls without a config go straight to `bound`. `serial` makes the text unique. */
export function emitShortcut(serial: number): string {
  const body = returns(js`typeof config === "object" ? method(doc, config) : bound(doc, defaults)`);
  return unformatted([
    declare(js`{ method, bound, defaults }`, js`runtime`),
    declare(js`serial`, js`${serial}`),
    braces(js`return (doc, config) =>`, body),
  ]);
}

/** A function that copies an object. `serial` makes the text unique. */
export const emitSpread = (serial: number): string =>
  unformatted([declare(js`serial`, js`${serial}`), returns(js`object => ({ ...object })`)]);
