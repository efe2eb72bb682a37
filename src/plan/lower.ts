// From a checked syntax tree to a plan. This is where lax and strict mode are spelt out.
import type { Dialect } from "../ast/dialects.js";
import { callOf, isAggregate, isCall, isFunctionCall, type Functions } from "../ast/methods.js";
import type { Aggregate, AnyNode, ArithmeticOperator, InfixNode, Node, Path, SubscriptNode } from "../ast/nodes.js";
import { accessorsOf, isInfix, isTest, namesIn, nextOf, runOf } from "../ast/roles.js";
import { extentOf } from "../ast/walk.js";
import type { Levels } from "../runtime/descent.js";
import type { Site } from "../runtime/errors.js";
import * as runtime from "../runtime/index.js";
import { isInt32 } from "../runtime/numbers/methods.js";
import { MAX_PATTERNS_COST, tryFactory } from "../runtime/regex/factory.js";
import { invalidPattern } from "../runtime/regex/translation.js";
import type { RegexFactory } from "../runtime/regex/matcher.js";
import { optionOf } from "../runtime/settings.js";
import { convert, planAggregate, planMethod } from "./methods.js";
import { chainOf, extend, is, literalOf, over, typeOfItems } from "./parts.js";
import { gatherEqualities } from "./passes/among.js";
import { balanced } from "./passes/balance.js";
import { foldConstants } from "./passes/fold.js";
import { literalOnRight } from "./passes/literals.js";
import { plainRegex } from "./passes/plain-regex.js";
import {
  Effect,
  type Bound,
  type Chain,
  type Head,
  type Literal,
  type Match,
  type Plan,
  type Predicate,
  type Relation,
  type Step,
  type Subscript,
  type Unwrap,
} from "./types.js";

export interface PlanOptions {
  readonly dialect: Dialect;
  readonly maxSteps?: number | undefined;
  readonly regex?: RegexFactory | undefined;
  /** `false` skips every optimisation, for `trace` and as the tests' reference. */
  readonly optimises?: boolean | undefined;
  /** Whether computed numbers stay exact among the results, for a table to work on. */
  readonly keepsDigits?: boolean | undefined;
  /** Whether a computed number that no double stands for leaves as an exact decimal, for the command to print. */
  readonly printsDigits?: boolean | undefined;
  readonly functions?: Functions | undefined;
  /** Variables whose values are known, to be written in as literals. */
  readonly literals?: ReadonlyMap<string, Literal> | undefined;
}

interface Strictness {
  /** Whether an item of the wrong shape is a fault: in strict mode, until a `.**`. */
  readonly strict: boolean;
}

const RELATIONS: Partial<Record<InfixNode["operator"], Relation>> = {
  "==": "equal",
  "!=": "notEqual",
  "<": "less",
  "<=": "lessOrEqual",
  ">": "greater",
  ">=": "greaterOrEqual",
  "starts with": "startsWith",
};

/** V8 compares and looks up property names by address, but only once a string has been one. */
const interned = (text: string): string => Object.keys({ __proto__: null, [text]: 0 })[0]!;

function levelsOf({ first, last }: AnyNode): Levels {
  if (first === "last" && last === "last") return { first: 1, last: Infinity, leaves: true };
  return { first: first === "last" ? Infinity : first, last: last === "last" ? Infinity : last, leaves: false };
}

/** `3`, `last` and `last - 1` need no evaluation. */
function boundOf(chain: Chain): Bound {
  const isLast = ({ head, steps }: Chain): boolean => head.kind === "last" && steps.length === 0;
  const isIndex = (value: unknown): value is number => typeof value === "number" && isInt32(value);
  const { head, steps } = chain;
  const offset = literalOf(chain);
  if (isIndex(offset)) return { offset, fromLast: false };
  if (isLast(chain)) return { offset: 0, fromLast: true };
  if (head.kind !== "arithmetic" || steps.length > 0 || head.operations.length > 1 || !isLast(head.first)) return chain;
  const { operator, operand } = head.operations[0]!;
  const back = literalOf(operand);
  return operator === "-" && isIndex(back) && back >= 0 ? { offset: 0 - back, fromLast: true } : chain;
}

class Lowering {
  readonly variables = new Set<string>();
  cacheSize = 0;
  usesZone = false;
  private patternsCost = 0;
  readonly optimises: boolean;

  constructor(
    private readonly source: string,
    private readonly lax: boolean,
    private readonly options: PlanOptions,
  ) {
    this.optimises = options.optimises !== false;
  }

  private site(node: Node): Site {
    return { source: this.source, start: 0, end: 0, ...optionOf(node, "span") };
  }

  chain(node: Node, outer: Strictness): Chain {
    const site = { source: this.source, ...extentOf(node) };
    let head = this.head(node, outer);
    let steps: Step[] = [];
    if (node.kind === "unary" && head.kind === "list") {
      steps.push(convert(node.operator === "-" ? "minus" : "plus", "number", this.site(node)));
    }
    let context = outer;
    for (const accessor of accessorsOf(node)) {
      if (isAggregate(accessor)) {
        const { name } = accessor;
        const step = planAggregate(name, accessor.args, typeOfItems(head, steps), this.site(accessor));
        this.unwrap(head, steps, "either", accessor);
        const chain = chainOf(head, steps, { ...site, end: step.site.start });
        [head, steps] = [{ kind: "gathered", chain, allowsEmpty: ["count", "sum", "join"].includes(name) }, [step]];
      } else this.accessor(accessor, head, steps, context);
      if (accessor.kind === "any") context = { ...context, strict: false };
    }
    return this.folded(chainOf(head, steps, site));
  }

  private folded(chain: Chain): Chain {
    return this.optimises ? foldConstants(chain, this.options.dialect) : chain;
  }

  /** Lax mode opens an array wherever something else is wanted. */
  private unwrap(head: Head, steps: Step[], usually: Unwrap["usually"], node: Node): void {
    const isScalar = typeOfItems(head, steps) !== undefined || head.kind === "literal" || head.kind === "truth";
    if (this.lax && !isScalar) steps.push({ kind: "unwrap", usually, site: this.site(node) });
  }

  private accessor(node: Node, head: Head, steps: Step[], context: Strictness): void {
    const { lax } = this;
    const { strict } = context;
    const { keyOrder } = this.options.dialect;
    const site = this.site(node);
    const add = (step: Step): void => void steps.push(step);
    const names = this.options.dialect.extraSyntax ? namesIn(node) : undefined;
    if (names) {
      this.unwrap(head, steps, "item", node);
      add({ kind: "names", keys: names.map(interned), strict, site });
    } else if (isCall(node)) {
      const { name, args } = callOf(node);
      if (name !== "type" && name !== "size" && name !== "length") this.unwrap(head, steps, "item", node);
      if (isFunctionCall(node))
        return add({ kind: "call", name, args: args.map(arg => this.chain(arg, context)), site });
      if (name === "keyvalue") return add({ kind: "keyvalue", cacheSlot: this.cacheSize++, site });
      const step = planMethod(
        name as Exclude<typeof name, Aggregate>,
        args,
        { dialect: this.options.dialect, lax, strict },
        site,
      );
      this.usesZone ||= step.gives === "datetime" || step.call === "toEpoch";
      add(step);
    } else if (node.kind === "any") {
      add({ kind: "descend", levels: levelsOf(node), keyOrder, locates: false, skipsScalars: false, site });
    } else if (node.kind === "arrayIndex") {
      add({
        kind: "index",
        wraps: lax,
        strict,
        site,
        subscripts: node.subscripts.map(s => this.subscript(s, context)),
      });
    } else if (node.kind === "const" && node.value === "anyArray") {
      if (lax) this.unwrap(head, steps, "array", node);
      else add({ kind: "elements", strict, site });
    } else if (node.kind === "unary") {
      const isNamed = steps.length === 0 ? head.kind === "variable" : steps.at(-1)!.kind === "member";
      this.unwrap(head, steps, isNamed ? "either" : "item", node);
      add({ kind: "filter", predicate: this.predicate(node.operand, { strict }) });
    } else {
      this.unwrap(head, steps, "item", node);
      add(
        node.kind === "key"
          ? { kind: "member", key: interned(node.name), strict, site }
          : { kind: "members", keyOrder, strict, site },
      );
    }
  }

  private subscript(node: SubscriptNode, context: Strictness): Subscript {
    const bound = (operand: Node): Bound => boundOf(this.chain(operand, context));
    const to = optionOf(node, "right");
    return { from: bound(node.left), to: to && bound(to), site: this.site(node) };
  }

  private head(node: Node, context: Strictness): Head {
    if (isTest(node)) return { kind: "truth", predicate: this.predicate(node, context) };
    switch (node.kind) {
      case "string":
        return { kind: "literal", value: interned(node.value) };
      case "integer":
      case "numeric":
        return { kind: "literal", value: runtime[this.options.dialect.readNumber](node.value) };
      case "variable": {
        const value = this.options.literals?.get(node.name);
        if (value !== undefined) return { kind: "literal", value: typeof value === "string" ? interned(value) : value };
        this.variables.add(node.name);
        return { kind: "variable", name: interned(node.name), site: this.site(node) };
      }
      case "unary":
        return { kind: "list", chain: this.operand(node.operand!, context), cacheSlot: undefined };
      case "const":
        if (node.value === "root" || node.value === "current" || node.value === "last") return { kind: node.value };
        return { kind: "literal", value: node.value === "null" ? null : node.value === "true" };
      default:
        return this.arithmetic(node as InfixNode, context);
    }
  }

  private arithmetic(node: InfixNode, context: Strictness): Head {
    const run = runOf(node);
    const first = this.operand(run[0].left, context);
    const operations = run.map(link => ({
      operator: link.operator as ArithmeticOperator,
      operand: this.operand(link.right, context),
      site: this.site(link),
    }));
    return { kind: "arithmetic", first, operations };
  }

  private operand(node: Node, context: Strictness, unwraps = true): Chain {
    const { head, steps: own, site } = this.chain(node, context);
    const steps = [...own];
    if (unwraps) this.unwrap(head, steps, "item", node);
    return chainOf(head, steps, site);
  }

  /** When lax mode asks only whether there is an item, a sign passes over what is not a number. */
  existence(node: Node, chain: Chain): Chain {
    const [sign, ...rest] = chain.steps;
    if (!this.lax || node.kind !== "unary" || nextOf(node) || sign?.kind !== "convert") return chain;
    return chainOf(chain.head, [{ ...sign, onFault: "skip" }, ...rest], chain.site);
  }

  private predicate(node: Node, context: Strictness): Predicate {
    if (node.kind === "regex") {
      const left = this.operand(node.operand, context);
      const site = this.site(node);
      const translation = this.options.dialect.translateRegex(node.pattern, node.flags, site);
      const cost = this.options.regex ? tryFactory(this.options.regex, translation, site) : 0;
      if ((this.patternsCost += cost) > MAX_PATTERNS_COST)
        throw invalidPattern("the patterns of this path are too large together", site);
      const match: Match = { kind: "match", left, streaming: undefined, ...translation, cost, site, ...over([left]) };
      return this.options.regex || !this.optimises ? match : plainRegex(match);
    }
    if (isInfix(node)) return RELATIONS[node.operator] ? this.comparison(node, context) : this.junction(node, context);
    const { operator, operand: inner } = node as Node & { operator: string; operand: Node };
    if (operator === "exists") {
      const chain = this.existence(inner, this.chain(inner, context));
      return { kind: "exists", chain, ...over([chain]) };
    }
    const operand = this.predicate(inner, context);
    return operator === "!" ? { kind: "not", operand, ...over([operand]) } : is(operand, null);
  }

  private junction(node: InfixNode, context: Strictness): Predicate {
    const run = runOf(node);
    const operands = [run[0].left, ...run.map(link => link.right)].map(operand => this.predicate(operand, context));
    if (node.operator === "&&") return balanced("and", operands);
    return balanced("or", this.optimises ? gatherEqualities(operands) : operands);
  }

  private comparison(node: InfixNode, context: Strictness): Predicate {
    const relation = RELATIONS[node.operator]!;
    const left = this.operand(node.left, context);
    const right = this.operand(node.right, context, relation !== "startsWith");
    const types = [left, right].map(({ head, steps }) => typeOfItems(head, steps));
    const usesZone = [left, right].every(
      (side, i) => literalOf(side) === undefined && (types[i] ?? "datetime") === "datetime",
    );
    // Comparing two dates can need a zone that was not given.
    const throws = usesZone && types.includes("datetime") && !this.options.dialect.defaultZone;
    const part = over([left, right], (usesZone ? Effect.Config : 0) | (throws ? Effect.Throws : 0));
    return literalOnRight({
      kind: "compare",
      relation,
      left,
      right,
      usesZone,
      streaming: undefined,
      site: this.site(node),
      ...part,
    });
  }

  /** Computed numbers become JavaScript's on their way out. */
  results(chain: Chain): Chain {
    if (typeOfItems(chain.head, chain.steps) !== "number") return chain;
    const last = chain.steps.at(-1);
    if (last?.kind === "convert" && last.onFault === "never") return chain;
    return this.folded(
      extend(chain, convert(this.options.printsDigits ? "toExactResult" : "toResult", "number", chain.site)),
    );
  }
}

export function lower(path: Path, source: string, given: PlanOptions): Plan {
  const options = {
    optimises: true,
    literals: undefined,
    keepsDigits: false,
    printsDigits: false,
    functions: undefined,
    ...given,
  };
  const { lax, root } = path;
  const lowering = new Lowering(source, lax, options);
  const chain = lowering.chain(root, { strict: !lax });
  return {
    source,
    lax,
    dialect: options.dialect,
    variables: [...lowering.variables],
    usesZone: lowering.usesZone,
    cacheSize: lowering.cacheSize,
    maxSteps: options.maxSteps,
    regex: options.regex,
    functions: options.functions,
    routes: new Map(),
    optimises: lowering.optimises,
    items: options.keepsDigits ? chain : lowering.results(chain),
    existence: lowering.existence(root, chain),
    predicate: path.predicate && chain.head.kind === "truth" ? chain.head.predicate : undefined,
  };
}
