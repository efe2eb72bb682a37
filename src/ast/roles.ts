// What a node can stand as, and how tightly it binds.
import { optionOf } from "../runtime/settings.js";
import { isCall } from "./methods.js";
import type { Constant, InfixNode, Node, Path, PrefixNode } from "./nodes.js";

const PRIORITIES: Readonly<Record<InfixNode["operator"], number>> = {
  ...{ "||": 0, "&&": 1 },
  ...{ "==": 2, "!=": 2, "<": 2, ">": 2, "<=": 2, ">=": 2, "starts with": 2 },
  ...{ "+": 3, "-": 3, "*": 4, "/": 4, "%": 4 },
};
const COMPARISON = 2;
const SIGN = 5;
const TIGHTEST = 6;

export const isPath = (tree: Path | Node): tree is Path => Object.hasOwn(tree, "root");

export const isInfix = (node: Node): node is InfixNode =>
  node.kind === "binary" && typeof node.operator === "string" && Object.hasOwn(PRIORITIES, node.operator);

export const isConst = (node: Node | undefined, value: Constant): boolean =>
  node?.kind === "const" && node.value === value;

export const isLiteral = (node: Node): boolean =>
  node.kind === "const"
    ? ["true", "false", "null"].includes(node.value)
    : ["string", "integer", "numeric"].includes(node.kind);

export const isFilter = (node: Node | undefined): node is PrefixNode & { readonly operator: "?" } =>
  node?.kind === "unary" && node.operator === "?";

export const isLogical = (node: Node): boolean => isInfix(node) && PRIORITIES[node.operator] < COMPARISON;

export const isSign = (node: Node): boolean =>
  node.kind === "unary" && (node.operator === "+" || node.operator === "-");

export const priorityOf = (node: Node): number =>
  isInfix(node) ? PRIORITIES[node.operator] : isSign(node) ? SIGN : TIGHTEST;

/** Whether the node itself is true, false or unknown, whatever follows it. */
export function isTest(node: Node): boolean {
  if (node.kind === "unary")
    return node.operator === "exists" || node.operator === "!" || node.operator === "is unknown";
  return node.kind === "regex" || priorityOf(node) <= COMPARISON;
}

/** An accessor after a test makes a value of it. */
export const isPredicate = (node: Node): boolean => isTest(node) && nextOf(node) === undefined;

/** Whether the node applies to the items before it, and so belongs in a `next`. */
export function isAccessor(node: Node): boolean {
  if (node.kind === "const") return node.value === "anyArray" || node.value === "anyKey";
  if (node.kind === "unary" && node.operator === "?") return true;
  return node.kind === "key" || node.kind === "any" || node.kind === "arrayIndex" || isCall(node);
}

/** Whether the left operand is the same run of operators, as in `a + b - c`. */
const continuesLeft = (node: InfixNode): boolean =>
  priorityOf(node) !== COMPARISON && priorityOf(node.left) === priorityOf(node) && nextOf(node.left) === undefined;

/**
 * A run of operators of one priority, leftmost first. Such runs are the one way in which a tree grows deep without
 * nesting, so everything that reads a tree takes them as a list.
 */
export function runOf(node: InfixNode): [InfixNode, ...InfixNode[]] {
  const run: [InfixNode, ...InfixNode[]] = [node];
  for (let link = node; continuesLeft(link); link = link.left as InfixNode) run.push(link.left as InfixNode);
  run.reverse();
  return run;
}

/** The accessors that follow a node. */
export function accessorsOf(node: Node): Node[] {
  const accessors: Node[] = [];
  for (let next = nextOf(node); next; next = nextOf(next)) accessors.push(next);
  return accessors;
}

/** The accessor after a node. One from `Object.prototype` would follow every node, itself included, for ever. */
export const nextOf = (node: Node): Node["next"] => (Object.hasOwn(node, "next") ? node.next : undefined);

/** The names in `["a", "b"]`, or `undefined` for any other node. Only the js dialect reads them as members. */
export function namesIn(node: Node): string[] | undefined {
  if (node.kind !== "arrayIndex") return undefined;
  const names = node.subscripts.flatMap(subscript => {
    const { left } = subscript;
    return left.kind === "string" && !nextOf(left) && !optionOf(subscript, "right") ? left.value : [];
  });
  return names.length === node.subscripts.length ? names : undefined;
}

/** The last accessor after a node, or the node itself if it has none. */
export const endOf = (node: Node): Node => accessorsOf(node).at(-1) ?? node;
