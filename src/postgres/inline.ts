// Writes variables into a path as literals, since an index serves only a path that has none.
import { binary, link, literal, path as pathOf, variable } from "../ast/build.js";
import { callOf, isCall, isDatetimeMethod } from "../ast/methods.js";
import type { InfixNode, Node, Path, VariableNode } from "../ast/nodes.js";
import { accessorsOf, isInfix, isLogical, isTest, nextOf } from "../ast/roles.js";
import { childrenOf, walk } from "../ast/walk.js";
import type { Call } from "../query/call.js";
import { Query } from "../query/query.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { isContainer, isDate, typeOf } from "../runtime/items.js";
import { withoutNext } from "./features.js";
import { literalFor } from "./values.js";

/** An index is searched once for each element, so a longer list is left as a variable. */
const MAX_LIST = 1000;

/** `.name`, `[*]` or `[0]`, which mean the same for every document. */
const isFixed = (step: Node): boolean =>
  step.kind === "key" ||
  step.kind === "const" ||
  (step.kind === "arrayIndex" &&
    step.subscripts.flatMap(childrenOf).every(bound => bound.kind === "integer" && !nextOf(bound)));

/** Balanced, so that a long list does not nest deeply. */
function anyOf(tests: readonly Node[]): Node {
  const half = tests.length >> 1;
  return half === 0 ? tests[0]! : binary("||", anyOf(tests.slice(0, half)), anyOf(tests.slice(half)));
}

const linked = (head: Node, steps: readonly Node[]): Node => link(head, ...steps.map(withoutNext));

class Inliner {
  private readonly results = new Map<Node, Node>();

  constructor(
    private readonly lax: boolean,
    private readonly query: Query,
    private readonly call: Call,
    private readonly valueOf: (name: string) => unknown,
  ) {}

  /** Inner nodes first, and without recursion, since a run of operators can be very long. */
  rewrite(path: Path): Node {
    const nodes: Node[] = [];
    walk(path, node => void nodes.push(node));
    for (const node of nodes.reverse()) this.results.set(node, this.node(node));
    return this.results.get(path.root)!;
  }

  private node(node: Node): Node {
    const done = (part: unknown): unknown =>
      Array.isArray(part) ? part.map(done) : (this.results.get(part as Node) ?? part);
    const copy = Object.fromEntries(Object.entries(node).map(([key, part]) => [key, done(part)])) as unknown as Node;
    if (copy.kind === "variable") return this.scalar(copy) ?? copy;
    if (!isInfix(copy) || !isTest(copy) || isLogical(copy)) return copy;
    if (copy.operator !== "starts with") return this.list(copy, "right") ?? this.list(copy, "left") ?? copy;
    // Only a string or a variable may stand there.
    return copy.right.kind === "string" && !nextOf(copy.right) ? copy : { ...copy, right: (node as InfixNode).right };
  }

  /** The items of a variable and its fixed accessors, or `undefined` if those fail or the budget is spent. */
  private itemsOf({ name }: VariableNode, steps: readonly Node[]): unknown[] | undefined {
    const call = {
      ...this.call,
      variables: { value: this.valueOf(name) },
      usesDefaults: false,
      silent: false,
      defaultOnError: undefined,
    };
    const path = pathOf(linked(variable("value"), steps), { lax: this.lax });
    const options = { ...this.query.options, maxPathLength: undefined, keepsDigits: true };
    try {
      return new Query(path, options).run("list", null, call) as unknown[];
    } catch (error) {
      if (error instanceof SqlJsonPathError) return undefined;
      throw error;
    }
  }

  /** `$limit`, `$user.id` or `$since.date()`, with a literal in the variable's place. */
  private scalar(node: VariableNode): Node | undefined {
    const steps = accessorsOf(node);
    const end = steps.findIndex(step => !isFixed(step));
    const rest = end < 0 ? [] : steps.slice(end);
    const items = this.itemsOf(node, steps.slice(0, steps.length - rest.length));
    if (items?.length !== 1 || isContainer(items[0])) return undefined;
    const [value, next] = [items[0], rest[0]];
    const head = literalFor(value, node.name);
    if (!next || !nextOf(head)) return linked(head, rest);
    // A date method takes a date in the place of its text. What other methods make of one is left alone.
    const isCast =
      isCall(next) &&
      isDatetimeMethod(callOf(next).name) &&
      (callOf(next).name !== "datetime" || callOf(next).args.length === 0);
    return isCast
      ? linked(isDate(value) ? literal(value.toISOString().replace("Z", "+00:00")) : withoutNext(head), rest)
      : undefined;
  }

  /** `@.id == $ids[*]` as `@.id == 1 || @.id == 2`. */
  private list(test: InfixNode, side: "left" | "right"): Node | undefined {
    const operand = test[side];
    if (operand.kind !== "variable" || !accessorsOf(operand).every(isFixed)) return undefined;
    const found = this.itemsOf(operand, accessorsOf(operand)) ?? [];
    const items = this.lax ? found.flatMap(item => (Array.isArray(item) ? Array.from(item) : [item])) : found;
    // In strict mode one unknown pair makes the whole test unknown, which `||` does only if all the pairs are.
    const isAlike = this.lax || new Set(items.map(item => typeOf(item, "date"))).size === 1;
    if (items.length === 0 || items.length > MAX_LIST || items.some(isContainer) || !isAlike) return undefined;
    const { budget } = this.call;
    // Each element gets a copy of the test's text.
    if (budget && (budget.left -= items.length * Math.ceil((test.span!.end - test.span!.start) / 8)) < 0)
      return undefined;
    const tests = items.map(item => ({ ...withoutNext(test), [side]: literalFor(item, operand.name) }) as Node);
    return linked(anyOf(tests), accessorsOf(test));
  }
}

export const inlined = (path: Path, query: Query, call: Call, valueOf: (name: string) => unknown): Path =>
  pathOf(new Inliner(path.lax, query, call, valueOf).rewrite(path), { lax: path.lax });
