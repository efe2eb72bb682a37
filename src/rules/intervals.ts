// Finds the ranges of text that may hold a string. Text has no width to lay a grid by, so this is an interval tree, kept
// in balance by random priorities.
import type { Limit } from "../plan/conditions.js";
import type { Sortable } from "./thresholds.js";

interface Node<V> {
  readonly low: string;
  readonly high: Limit;
  readonly value: V;
  readonly priority: number;
  /** The greatest `high` in this subtree. */
  reach: Limit;
  left: Tree<V>;
  right: Tree<V>;
}

type Tree<V> = Node<V> | undefined;
type Key<V> = Pick<Node<V>, "low" | "high" | "value">;

/** Counting more would only slow `add` down. */
const MAX_COUNTED = 64;

const further = (a: Limit, b: Limit = a): Limit => (b === Infinity || b > a ? b : a);

function withChildren<V>(node: Node<V>, left: Tree<V>, right: Tree<V>): Node<V> {
  return Object.assign(node, { left, right, reach: further(further(node.high, left?.reach), right?.reach) });
}

const isBefore = <V extends Sortable>(a: Key<V>, b: Key<V>): boolean =>
  a.low !== b.low ? a.low < b.low : a.value !== b.value ? a.value.order < b.value.order : `${a.high}` < `${b.high}`;

function split<V extends Sortable>(tree: Tree<V>, key: Key<V>): [before: Tree<V>, rest: Tree<V>] {
  if (!tree) return [undefined, undefined];
  const goesRight = isBefore(tree, key);
  const [before, rest] = split(goesRight ? tree.right : tree.left, key);
  return goesRight ? [withChildren(tree, tree.left, before), rest] : [before, withChildren(tree, rest, tree.right)];
}

function join<V>(a: Tree<V>, b: Tree<V>): Tree<V> {
  if (!a || !b) return a ?? b;
  return a.priority > b.priority
    ? withChildren(a, a.left, join(a.right, b))
    : withChildren(b, join(a, b.left), b.right);
}

const withoutFirst = <V>(tree: Node<V>): Tree<V> =>
  tree.left ? withChildren(tree, withoutFirst(tree.left), tree.right) : tree.right;

/** A string is neither less nor greater than an infinity, so each test here says when a limit is not met. */
function collect<V>(tree: Tree<V>, min: Limit, max: Limit, into: V[], most: number): void {
  for (let node = tree; node && !(node.reach < min) && into.length < most; node = node.right) {
    collect(node.left, min, max, into, most);
    if (node.low > max) return;
    if (!(node.high < min)) into.push(node.value);
  }
}

export class Intervals<V extends Sortable> {
  private root: Tree<V> = undefined;

  update(change: "add" | "delete", from: Limit, high: Limit, value: V): void {
    const [low, priority] = [typeof from === "string" ? from : "", (Math.random() * 2 ** 30) | 0];
    const node = { low, high, value, priority, reach: high, left: undefined, right: undefined };
    const [before, rest] = split(this.root, node);
    this.root = join(before, change === "add" ? join(node, rest) : withoutFirst(rest!));
  }

  overlapCount(low: Limit, high: Limit): number {
    const found: V[] = [];
    collect(this.root, low, high, found, MAX_COUNTED);
    return found.length;
  }

  collect(min: Limit, max: Limit, into: V[]): void {
    collect(this.root, min, max, into, Infinity);
  }
}
