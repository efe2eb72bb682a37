// Writes variables into a path as literals, since an index serves only a path that has none.
import { anyArray, arrayIndex, link, literal, path as pathOf, subscript, variable } from "../ast/build.js";
import { callOf, isCall, isDatetimeMethod } from "../ast/methods.js";
import type { InfixNode, Node, Path, VariableNode } from "../ast/nodes.js";
import { accessorsOf, isInfix, isLogical, isTest, nextOf } from "../ast/roles.js";
import { childrenOf, walk } from "../ast/walk.js";
import type { Call } from "../query/call.js";
import { Query } from "../query/query.js";
import { unlessFailing } from "../runtime/errors.js";
import { isContainer, isDate, typeOf } from "../runtime/items.js";
import { variable as valueOf } from "../runtime/results.js";
import { variablesIn, withoutNext } from "./features.js";
import { anyOf, noneOf, searchFor } from "./lists.js";
import { rewritten } from "./rewrite.js";
import { jsonText, literalFor } from "./values.js";

/** A longer list is left as a variable, since its path would be megabytes long. */
const MAX_LIST = 50_000;

/** `.name`, `[*]` or `[0]`, which mean the same for every document. */
const isFixed = (step: Node): boolean =>
  step.kind === "key" ||
  step.kind === "const" ||
  (step.kind === "arrayIndex" &&
    step.subscripts.flatMap(childrenOf).every(bound => bound.kind === "integer" && !nextOf(bound)));

const linked = (head: Node, steps: readonly Node[]): Node => link(head, ...steps.map(withoutNext));

/** A step for each node, and for each eight characters of its text. */
function sizeOf(tree: Node): number {
  let size = 0;
  walk(tree, node => {
    const texts = Object.values(node).filter(part => typeof part === "string");
    size += Math.ceil(texts.join("").length / 8);
  });
  return size;
}

/** A part of a variable. `name` is the variable's, for errors. */
interface Part {
  readonly name: string;
  readonly value: unknown;
}

class Inliner {
  /** What is not written as a literal, under its name in the new path. */
  readonly parts = new Map<string, Part>();
  private readonly names = new Map<unknown, string>();

  constructor(
    private readonly lax: boolean,
    private readonly query: Query,
    private readonly call: Call,
    private readonly hasCasts: boolean,
  ) {}

  change(node: Node, original: Node): Node {
    if (node.kind === "variable") return this.variable(node);
    if (!isInfix(node) || !isTest(node) || isLogical(node)) return node;
    if (node.operator !== "starts with") return this.list(node, "right") ?? this.list(node, "left") ?? node;
    // Only a string or a variable may stand there.
    if (node.right.kind === "string" && !nextOf(node.right)) return node;
    return { ...node, right: this.sent(this.whole((original as InfixNode).right as VariableNode)) };
  }

  private whole({ name }: VariableNode): Part {
    return { name, value: valueOf(this.call, name, { source: `$${name}`, start: 0, end: name.length + 1 }) };
  }

  private sent(part: Part): VariableNode {
    const name = this.names.get(part.value) ?? `v${this.names.size + 1}`;
    this.names.set(part.value, name);
    this.parts.set(name, part);
    return variable(name);
  }

  /** The items that fixed accessors find in a value, or `undefined` if those fail or the budget is spent. */
  private itemsOf(value: unknown, steps: readonly Node[]): unknown[] | undefined {
    // In an array, since a Set is a list as a variable, but not as a part of one.
    const call = {
      ...this.call,
      variables: { value: [value] },
      usesDefaults: false,
      silent: false,
      defaultOnError: undefined,
    };
    const path = pathOf(linked(variable("value"), [arrayIndex([subscript(literal(0))]), ...steps]), { lax: this.lax });
    const options = { ...this.query.options, maxPathLength: undefined, keepsDigits: true };
    return unlessFailing(() => new Query(path, options).run("list", null, call) as unknown[]);
  }

  /** `$user.id` or `$user.ids[*]`: as a literal if it is one scalar, or else with only the part that it reads. */
  private variable(node: VariableNode): Node {
    const { name, value: whole } = this.whole(node);
    let [value, rest] = [whole, accessorsOf(node)];
    const end = rest.findIndex(step => !isFixed(step));
    const fixed = end < 0 ? rest : rest.slice(0, end);
    const found = this.itemsOf(value, fixed);
    if (found?.length === 0) return linked(this.sent({ name, value: [] }), [anyArray(), ...rest.slice(fixed.length)]);
    if (found?.length === 1) [value, rest] = [found[0], rest.slice(fixed.length)];
    else
      for (const step of fixed) {
        const items = this.itemsOf(value, [step]);
        if (items?.length !== 1) break;
        [value, rest] = [items[0], rest.slice(1)];
      }
    const scalar = found && !isContainer(value) ? this.scalar({ name, value }, rest) : undefined;
    return scalar ?? linked(this.sent({ name, value }), rest);
  }

  private scalar({ name, value }: Part, rest: readonly Node[]): Node | undefined {
    const [head, next] = [literalFor(value, name, this.hasCasts), rest[0]];
    if (!next || !nextOf(head)) return linked(head, rest);
    // A date method takes a date in the place of its text. What other methods make of one is left alone.
    if (!isCall(next) || !isDatetimeMethod(callOf(next).name)) return undefined;
    if (callOf(next).name === "datetime" && callOf(next).args.length > 0) return undefined;
    return linked(isDate(value) ? literal(value.toISOString().replace("Z", "+00:00")) : withoutNext(head), rest);
  }

  /** `@.id == $ids[*]` as `@.id == 1 || @.id == 2`. */
  private list(test: InfixNode, side: "left" | "right"): Node | undefined {
    const [operand, other] = [test[side], test[side === "left" ? "right" : "left"]];
    if (operand.kind !== "variable" || !accessorsOf(operand).every(isFixed)) return undefined;
    const { name, value } = this.parts.get(operand.name)!;
    const found = this.itemsOf(value, accessorsOf(operand));
    const items = this.lax ? found?.flatMap(item => (Array.isArray(item) ? Array.from(item) : [item])) : found;
    if (items?.length === 0) return linked(noneOf(other), accessorsOf(test));
    // In strict mode one unknown pair makes the whole test unknown, which `||` does only if all the pairs are.
    const isAlike = this.lax || new Set(items?.map(item => typeOf(item, "date"))).size === 1;
    if (!items || items.length > MAX_LIST || items.some(isContainer) || !isAlike) return undefined;
    // Each element gets a copy of the other side.
    const size = items.length * sizeOf(other);
    const { budget } = this.call;
    if (size > MAX_LIST * 10 || (budget && (budget.left -= size) < 0)) return undefined;
    const literalOf = (item: unknown): Node => literalFor(item, name, this.hasCasts);
    const tests =
      test.operator === "=="
        ? searchFor(other, items, literalOf)
        : anyOf(items.map(item => ({ ...withoutNext(test), [side]: literalOf(item) }) as Node));
    return linked(tests, accessorsOf(test));
  }
}

export interface Inlined {
  readonly path: Path;
  /** The JSON text of each variable that is left. */
  readonly variables: ReadonlyMap<string, string>;
}

export function inlined(written: Path, query: Query, call: Call, hasCasts: boolean): Inlined {
  const inliner = new Inliner(written.lax, query, call, hasCasts);
  const root = rewritten(written.root, (node, original) => inliner.change(node, original));
  const textOf = ({ name, value }: Part): string => jsonText(value, name);
  const variables = new Map([...variablesIn(root)].map(name => [name, textOf(inliner.parts.get(name)!)]));
  return { path: pathOf(root, { lax: written.lax }), variables };
}
