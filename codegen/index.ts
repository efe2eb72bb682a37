// The code generator: from a plan to JavaScript text. It evaluates nothing.
import type { MethodName, Plan, RuntimeName } from "../src/plan/types.js";
import { commas, format, identifier, js, type Code } from "./code.js";
import { defineGeneralMethod, defineMethod } from "./methods.js";
import { defineGeneralLeaf } from "./predicate.js";
import { Unit, type GeneralTarget, type Target } from "./unit.js";

export interface Emitted {
  /** What the code expects in scope. */
  readonly imports: readonly RuntimeName[];
  readonly declarations: Code;
  /** An object literal's members: the methods, by their public names. */
  readonly methods: Code;
  /** The constant that holds the text of the path. */
  readonly source: Code;
}

const importsOf = (unit: Unit): RuntimeName[] => [...unit.imports].sort();

export function emitMethods(plan: Plan, names: readonly MethodName[]): Emitted {
  const unit = new Unit(plan);
  const source = unit.source();
  const methods = commas(names.map(name => js`${identifier(name)}: ${defineMethod(unit, name)}`));
  return { imports: importsOf(unit), declarations: unit.declarations(), methods, source };
}

const functionBody = (imports: readonly RuntimeName[], declarations: Code, result: Code): Code => js`"use strict";
  const { ${commas(imports.map(identifier))} } = runtime;
  ${declarations}
  return ${result};`;

export type { GeneralTarget, Target };

/** The body of a function of `(runtime, later)` that gives the target. `later(i)` must give `deferred[i]`. */
export function emitTarget(plan: Plan, target: Target): { body: string; deferred: readonly GeneralTarget[] } {
  const deferred: GeneralTarget[] = [];
  const unit = new Unit(plan, deferred);
  const name =
    "method" in target
      ? defineMethod(unit, target.method)
      : "generalMethod" in target
        ? defineGeneralMethod(unit, target.generalMethod)
        : defineGeneralLeaf(unit, target.generalLeaf);
  return { body: functionBody(importsOf(unit), unit.declarations(), name).text, deferred };
}

/** All the methods together with their general routes, laid out for reading. */
export function emitListing(plan: Plan): string {
  const { imports, declarations, methods } = emitMethods(plan, ["test", "all", "first", "match", "exists", "values"]);
  return format(functionBody(imports, declarations, js`{ ${methods} }`));
}
