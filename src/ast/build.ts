// Builders. They check little: `compile` and `print` check the finished tree.
import { clip, SqlJsonPathSyntaxError } from "../runtime/errors.js";
import { isIntegerText, normaliseNumber } from "../runtime/numbers/text.js";
import { argumentProblem, isDatetimeMethod, isMethodName, type CallNode } from "./methods.js";
import { AST_VERSION } from "./nodes.js";
import type * as ast from "./nodes.js";
import { accessorsOf, isPredicate, nextOf } from "./roles.js";

/** A whole path; lax unless told otherwise. */
export const path = (root: ast.Node, { lax = true }: { lax?: boolean } = {}): ast.Path => ({
  version: AST_VERSION,
  lax,
  predicate: isPredicate(root),
  root,
});

/** `head` followed by the accessors, after any that it has already. The nodes given are not changed. */
export function link(head: ast.Node, ...accessors: ast.Node[]): ast.Node {
  const nodes = [head, ...accessors].flatMap(node => [node, ...accessorsOf(node)]);
  return nodes.reduceRight((next, node) => ({ ...node, next }));
}

const constant = (value: ast.Constant): ast.ConstNode => ({ kind: "const", value });

/** `$` */
export const root = (): ast.ConstNode => constant("root");
/** `@` */
export const current = (): ast.ConstNode => constant("current");
/** `last` */
export const last = (): ast.ConstNode => constant("last");
/** `[*]` */
export const anyArray = (): ast.ConstNode => constant("anyArray");
/** `.*` */
export const anyKey = (): ast.ConstNode => constant("anyKey");

/** `$name` */
export const variable = (name: string): ast.VariableNode => ({ kind: "variable", name });
/** `.name` */
export const key = (name: string): ast.KeyNode => ({ kind: "key", name });

const level = (value: ast.Level): ast.Level => (typeof value === "number" && value < 0 ? "last" : value);

/** `.**{first to last}`; with no levels, `.**`. A negative level is unbounded, as `"last"` is. */
export const any = (first: ast.Level = 0, last: ast.Level = "last"): ast.AnyNode => ({
  kind: "any",
  first: level(first),
  last: level(last),
});

/** A number from any of its spellings: `"0x1F"`, `"1_000"`, `"-1.50"`. */
export function number(text: string): ast.IntegerNode | ast.NumericNode {
  const value = normaliseNumber(text);
  if (value === undefined) throw new SqlJsonPathSyntaxError("22003", `${clip(text)} is not a number within range`);
  return { kind: isIntegerText(text) ? "integer" : "numeric", literal: text, value };
}

export function literal(value: string | number | bigint | boolean | null): ast.Node {
  if (typeof value === "string") return { kind: "string", value };
  return typeof value === "boolean" || value === null ? constant(`${value}`) : number(String(value));
}

export const binary = (operator: ast.InfixNode["operator"], left: ast.Node, right: ast.Node): ast.InfixNode => ({
  kind: "binary",
  operator,
  left,
  right,
});

/** A sign before a bare number folds into the number. */
export function unary(operator: Exclude<ast.PrefixNode["operator"], "?">, operand: ast.Node): ast.Node {
  if ((operand.kind === "integer" || operand.kind === "numeric") && !nextOf(operand)) {
    if (operator === "+") return { ...operand };
    const digits = operand.literal.replace(/^[+-]/, "");
    if (operator === "-") return number(operand.literal.startsWith("-") ? digits : `-${digits}`);
  }
  return { kind: "unary", operator, operand };
}

/** `? (predicate)` */
export const filter = (predicate: ast.Node): ast.PrefixNode => ({ kind: "unary", operator: "?", operand: predicate });

/** `operand like_regex pattern flag flags` */
export const regex = (operand: ast.Node, pattern: string, flags = ""): ast.RegexNode => ({
  kind: "regex",
  operand,
  pattern,
  flags,
});

/** One index, or the range `from to to`. */
export const subscript = (from: ast.Node, to?: ast.Node): ast.SubscriptNode => ({
  kind: "binary",
  operator: "to",
  left: from,
  ...(to && { right: to }),
});

/** `[subscript, ...]` */
export const arrayIndex = (subscripts: readonly ast.SubscriptNode[]): ast.ArrayIndexNode => ({
  kind: "arrayIndex",
  subscripts,
});

/** `.name(args)`, as whichever kind of node that method has. */
export function method(name: ast.MethodName, literals: readonly ast.Node[] = []): CallNode {
  const args = literals as readonly ast.Argument[];
  const problem = isMethodName(name) ? argumentProblem({ name, args }) : `There is no method .${clip(String(name))}()`;
  if (problem) throw new SqlJsonPathSyntaxError("42601", problem);
  const [first, second] = args;
  if (isDatetimeMethod(name)) return { kind: "unary", operator: name, ...(first && { operand: first }) };
  if (name !== "decimal") return { kind: "method", name, args };
  return { kind: "binary", operator: name, ...(first && { left: first }), ...(second && { right: second }) };
}
