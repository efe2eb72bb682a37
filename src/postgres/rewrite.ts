import type { Node } from "../ast/nodes.js";
import { walk } from "../ast/walk.js";

/**
 * A tree in which `change` has replaced each node. It is given a copy whose operands and accessors are already
 * replaced, and the node as it was. There is no recursion, since a run of operators can be very long.
 */
export function rewritten(root: Node, change: (copy: Node, original: Node) => Node): Node {
  const [nodes, results] = [[] as Node[], new Map<unknown, Node>()];
  const done = (part: unknown): unknown => (Array.isArray(part) ? part.map(done) : (results.get(part) ?? part));
  walk(root, node => void nodes.push(node));
  for (const node of nodes.reverse()) {
    const copy = Object.fromEntries(Object.entries(node).map(([key, part]) => [key, done(part)]));
    results.set(node, change(copy as unknown as Node, node));
  }
  return results.get(root)!;
}
