// Holds a tree that did not come from the parser to the node types, before anything relies on them.
import { SqlJsonPathSyntaxError } from "../runtime/errors.js";
import { isObject, type JsonObject } from "../runtime/items.js";
import { isIntegerText, normaliseNumber } from "../runtime/numbers/text.js";
import { optionOf } from "../runtime/settings.js";
import { MAX_LENGTH, tooLong } from "./limits.js";
import {
  argumentProblem,
  callOf,
  isCall,
  isDatetimeMethod,
  isFunctionCall,
  isMethodName,
  isOwnFunction,
} from "./methods.js";
import type { Functions, MethodCall } from "./methods.js";
import { AST_VERSION, type Node, type Path } from "./nodes.js";
import { isAccessor, isInfix, isLiteral, isPredicate, nextOf } from "./roles.js";
import { childrenOf } from "./walk.js";

const CONSTANTS: unknown[] = ["root", "current", "last", "anyArray", "anyKey", "true", "false", "null"];
const PREFIXES: unknown[] = ["exists", "!", "is unknown", "+", "-", "?"];

function malformed(what: string): never {
  throw new SqlJsonPathSyntaxError("42601", `Malformed syntax tree: ${what}`);
}

const isText = (value: unknown): value is string => typeof value === "string";
const isLevel = (value: unknown): boolean => value === "last" || (Number.isInteger(value) && (value as number) >= 0);
const isOptional = (value: unknown): boolean => value === undefined || isObject(value);
const isList = (value: unknown): value is unknown[] => Array.isArray(value) && value.findIndex(v => !isObject(v)) < 0;

function hasItsFields(node: JsonObject, functions: Functions | undefined): boolean {
  switch (node.kind) {
    case "const":
      return CONSTANTS.includes(node.value);
    case "string":
      return isText(node.value);
    case "variable":
    case "key":
      return isText(node.name);
    case "integer":
    case "numeric":
      return (
        isText(node.literal) &&
        isText(node.value) &&
        normaliseNumber(node.literal) === node.value &&
        isIntegerText(node.literal) === (node.kind === "integer")
      );
    case "any":
      return isLevel(node.first) && isLevel(node.last);
    case "arrayIndex":
      return isList(node.subscripts) && node.subscripts.length > 0;
    case "regex":
      return isObject(node.operand) && isText(node.pattern) && isText(node.flags);
    case "method":
      if (!isMethodName(node.name) && isOwnFunction(node.name, functions)) return isList(node.args);
      return isMethodName(node.name) && !isDatetimeMethod(node.name) && node.name !== "decimal" && isList(node.args);
    case "binary":
      if (node.operator === "decimal" && optionOf(node, "left") === undefined)
        return optionOf(node, "right") === undefined;
      if (node.operator === "to" || node.operator === "decimal")
        return isObject(node.left) && isOptional(optionOf(node, "right"));
      return isInfix(node as unknown as Node) && isObject(node.left) && isObject(node.right);
    case "unary":
      if (isDatetimeMethod(node.operator)) return isOptional(optionOf(node, "operand"));
      return PREFIXES.includes(node.operator) && isObject(node.operand);
    default:
      return false;
  }
}

type Position = "an operand" | "an accessor" | "a subscript" | "an argument";

function suits(node: Node, position: Position): boolean {
  const isSubscript = node.kind === "binary" && node.operator === "to";
  if (position === "a subscript") return isSubscript && !nextOf(node);
  if (position === "an argument") return (isLiteral(node) || node.kind === "variable") && !nextOf(node);
  return !isSubscript && isAccessor(node) === (position === "an accessor");
}

/** Every node prints as at least this much, so a cycle or a much-shared subtree soon passes the length limit. */
const leastLength = (node: JsonObject): number =>
  ["value", "name", "pattern", "flags"].reduce(
    (sum, field) => sum + (node.kind !== "const" && isText(node[field]) ? node[field].length : 0),
    1,
  );

export function checkShape(tree: unknown, functions?: Functions): asserts tree is Path {
  if (!isObject(tree) || !isObject(tree.root)) malformed("expected the text of a path, or an object with a root node");
  if (tree.version !== AST_VERSION) malformed(`this release reads version ${AST_VERSION} only`);
  if (typeof tree.lax !== "boolean") malformed("lax must be true or false");
  checkNodes(tree.root, "an operand", functions);
  if (tree.predicate !== isPredicate(tree.root as unknown as Node))
    malformed("the predicate flag does not fit the root");
}

/** The same for a node on its own, wherever in a path it may belong. */
export function checkNodeShape(node: unknown, functions?: Functions): asserts node is Node {
  const positions = ["an operand", "an accessor", "a subscript"] as const;
  const isSound = isObject(node) && hasItsFields(node, functions);
  checkNodes(
    node,
    positions.find(position => isSound && suits(node as unknown as Node, position)) ?? "an operand",
    functions,
  );
}

function checkNodes(first: unknown, place: Position, functions: Functions | undefined): void {
  const pending: [unknown, Position][] = [[first, place]];
  const calls: MethodCall[] = [];
  let length = 0;
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [value, position] = entry;
    if (!isObject(value) || !hasItsFields(value, functions)) {
      malformed(
        `${position} of kind ${isObject(value) && isText(value.kind) ? value.kind : "unknown"} has wrong fields`,
      );
    }
    if ((length += leastLength(value)) + pending.length > MAX_LENGTH) throw tooLong();
    const node = value as unknown as Node;
    if (!suits(node, position)) malformed(`this ${node.kind} node cannot be ${position}`);
    if (isCall(node) && !isFunctionCall(node)) calls.push(callOf(node));
    const inner = isCall(node) ? "an argument" : node.kind === "arrayIndex" ? "a subscript" : "an operand";
    for (const child of childrenOf(node)) pending.push([child, inner]);
    if (nextOf(node) !== undefined) pending.push([nextOf(node), "an accessor"]);
  }
  const problem = calls.map(argumentProblem).find(Boolean);
  if (problem) malformed(problem);
}
