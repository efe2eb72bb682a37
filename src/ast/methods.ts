// The item methods' signatures, and one view of the three node shapes that a method call can have.
import { UNIT_DIGITS } from "../runtime/datetime/units.js";
import { optionOf } from "../runtime/settings.js";
import type {
  Aggregate,
  Argument,
  DatetimeMethod,
  DatetimeNode,
  DecimalNode,
  MethodName,
  MethodNode,
  Node,
} from "./nodes.js";

export type Parameter = `${"string" | "integer" | "unsigned integer" | "unit"}${"" | "?"}`;

export const SIGNATURES: Readonly<Record<MethodName, readonly Parameter[]>> = {
  type: [],
  size: [],
  keyvalue: [],
  abs: [],
  floor: [],
  ceiling: [],
  double: [],
  number: [],
  integer: [],
  bigint: [],
  decimal: ["integer?", "integer?"],
  boolean: [],
  string: [],
  lower: [],
  upper: [],
  initcap: [],
  ltrim: ["string?"],
  rtrim: ["string?"],
  btrim: ["string?"],
  replace: ["string", "string"],
  split_part: ["string", "integer"],
  datetime: ["string?"],
  date: [],
  time: ["unsigned integer?"],
  time_tz: ["unsigned integer?"],
  timestamp: ["unsigned integer?"],
  timestamp_tz: ["unsigned integer?"],
  length: [],
  epoch: ["unit"],
  from_epoch: ["unit"],
  from_json: [],
  count: [],
  sum: [],
  avg: [],
  min: [],
  max: [],
  join: ["string"],
};

export const isMethodName = (name: unknown): name is MethodName =>
  typeof name === "string" && Object.hasOwn(SIGNATURES, name);

export const isDatetimeMethod = (name: unknown): name is DatetimeMethod =>
  isMethodName(name) && /^(date|time)/.test(name);

/** An aggregate takes all the items before it together, where any other method takes them one at a time. */
export const isAggregate = (node: Node): node is MethodNode & { readonly name: Aggregate } =>
  node.kind === "method" && ["count", "sum", "avg", "min", "max", "join"].includes(node.name);

/** Whether PostgreSQL lacks the method, so that only the js dialect has it. */
export const isExtra = (node: Node): boolean =>
  isAggregate(node) || (node.kind === "method" && ["length", "epoch", "from_epoch", "from_json"].includes(node.name));

/** The `functions` option: methods of the user's own, each given the item and then its arguments. */
export type Functions = Readonly<Record<string, (...args: never[]) => unknown>>;

export const isOwnFunction = (name: unknown, functions: Functions | undefined): boolean =>
  functions !== undefined && typeof name === "string" && Object.hasOwn(functions, name);

export const isFunctionCall = (node: Node): boolean => node.kind === "method" && !isMethodName(node.name);

export type CallNode = MethodNode | DecimalNode | DatetimeNode;

export const isCall = (node: Node): node is CallNode =>
  node.kind === "method" ||
  (node.kind === "binary" && node.operator === "decimal") ||
  (node.kind === "unary" && isDatetimeMethod(node.operator));

export interface MethodCall {
  readonly name: MethodName;
  readonly args: readonly Argument[];
}

export function callOf(node: CallNode): MethodCall {
  if (node.kind === "method") return node;
  const args = node.kind === "binary" ? [optionOf(node, "left"), optionOf(node, "right")] : [optionOf(node, "operand")];
  return { name: node.operator, args: args.filter(arg => arg !== undefined) };
}

function fits(arg: Argument | undefined, parameter: Parameter): boolean {
  if (arg === undefined) return parameter.endsWith("?");
  if (parameter === "unit") return arg.kind === "string" && Object.hasOwn(UNIT_DIGITS, arg.value);
  if (parameter.startsWith("string")) return arg.kind === "string";
  return arg.kind === "integer" && !(parameter.startsWith("unsigned") && /^[+-]/.test(arg.literal));
}

/** What is wrong with a call's arguments, if anything. */
export function argumentProblem({ name, args }: MethodCall): string | undefined {
  const parameters = SIGNATURES[name];
  if (args.length <= parameters.length && parameters.every((parameter, i) => fits(args.at(i), parameter)))
    return undefined;
  if (parameters[0] === "unit") return `.${name}() takes a unit, which is "s", "ms", "us" or "ns"`;
  return parameters.length
    ? `The form of this method is .${name}(${parameters.join(", ")})`
    : `.${name}() takes no arguments`;
}
