import { optionOf } from "../runtime/settings.js";
import { callOf, isCall } from "./methods.js";
import type { Node, Path } from "./nodes.js";
import { endOf, isPath, nextOf } from "./roles.js";

/** A node's operands, subscripts or arguments, in the order written; not its `next`. */
export function childrenOf(node: Node): readonly Node[] {
  if (isCall(node)) return callOf(node).args;
  if (node.kind === "binary") return optionOf(node, "right") ? [node.left, node.right!] : [node.left];
  if (node.kind === "arrayIndex") return node.subscripts;
  return node.kind === "unary" || node.kind === "regex" ? [node.operand] : [];
}

/**
 * Visits each node, then its operands, then its `next`. When `visit` returns `false`, the node's operands are
 * skipped. `parent` is the node that holds this one, as an operand or as its `next`.
 */
export function walk(tree: Path | Node, visit: (node: Node, parent: Node | undefined) => unknown): void {
  const pending: [Node, Node | undefined][] = [[isPath(tree) ? tree.root : tree, undefined]];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [node, parent] = entry;
    const children = visit(node, parent) === false ? [] : childrenOf(node);
    const next = nextOf(node);
    if (next) pending.push([next, node]);
    for (let i = children.length - 1; i >= 0; i--) pending.push([children[i]!, node]);
  }
}

/** From a node's start to the end of its last accessor. */
export function extentOf(node: Node): { start: number; end: number } {
  return { start: node.span?.start ?? 0, end: endOf(node).span?.end ?? 0 };
}
