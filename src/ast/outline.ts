import { hasOwn } from "../runtime/own.js";
import { callOf, isCall } from "./methods.js";
import type { Node, Path } from "./nodes.js";
import { nextOf } from "./roles.js";
import { walk } from "./walk.js";

const MAX_INDENT = 40;

function detailOf(node: Node): string {
  if (isCall(node)) return `.${callOf(node).name}()`;
  if (node.kind === "binary" || node.kind === "unary") return node.operator;
  if (node.kind === "regex") return `${JSON.stringify(node.pattern)} ${node.flags}`;
  if (node.kind === "any") return `${node.first} to ${node.last}`;
  if (node.kind === "arrayIndex") return "";
  return hasOwn(node, "name")
    ? JSON.stringify(node.name)
    : node.kind === "string"
      ? JSON.stringify(node.value)
      : node.value;
}

/** The tree for people to read: a line for each node, operands indented, and an arrow before each accessor. */
export function outline(path: Path, labelOf = (node: Node) => `${node.kind} ${detailOf(node)}`.trim()): string {
  const depths = new Map<Node | undefined, number>([[undefined, -1]]);
  let text = "";
  walk(path, (node, parent) => {
    const isNext = parent !== undefined && nextOf(parent) === node;
    const depth = depths.get(parent)! + (isNext ? 0 : 1);
    depths.set(node, depth);
    text += `${"    ".repeat(Math.min(depth, MAX_INDENT))}${isNext ? "→ " : ""}${labelOf(node)}\n`;
  });
  return text;
}
