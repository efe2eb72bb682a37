// The code generator: from a plan to JavaScript text. It evaluates nothing.
import type { MethodName, Plan, RuntimeName } from "../src/plan/types.js";
import { commas, format, identifier, js, type Code } from "./code.js";
import { defineMethod } from "./methods.js";
import { Unit } from "./unit.js";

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

/** The body of a function of `runtime` that gives one method. */
export function emitFunctionBody(plan: Plan, name: MethodName): string {
  const unit = new Unit(plan);
  const method = defineMethod(unit, name);
  return functionBody(importsOf(unit), unit.declarations(), method).text;
}

/** The same for all the methods together, laid out for reading. */
export function emitListing(plan: Plan): string {
  const { imports, declarations, methods } = emitMethods(plan, ["test", "all", "first", "match", "exists", "values"]);
  return format(functionBody(imports, declarations, js`{ ${methods} }`));
}
