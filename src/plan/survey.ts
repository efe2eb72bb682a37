// The one walk over a plan that tells its consumers what a path requires of a document and what it can read.
import { hasOwn } from "../runtime/own.js";
import {
  ANYTHING,
  conditionOf,
  knownValues,
  requiring,
  type Condition,
  type Field,
  type Known,
  type Operand,
} from "./conditions.js";
import { isDateCast } from "./date-limits.js";
import { computedBounds, has, isBareVariable } from "./parts.js";
import { Reads } from "./reads.js";
import { chainsOf } from "./rewrite.js";
import { Effect, type Chain, type Head, type ItemTest, type Plan, type Predicate, type Step } from "./types.js";

export interface Survey {
  /** What a document meets whenever `test` is true of it. */
  readonly requires: Condition;
  readonly reads: Reads;
  /** Every comparison and pattern in the path. */
  readonly tests: readonly ItemTest[];
  /** The variables that are used other than as a list to look in, which `$ids` is in `$.id == $ids[*]`. */
  readonly orderedVariables: ReadonlySet<string>;
}

/** Where a chain's items come from. */
interface Provenance extends Operand {
  /** Whether they are values of the document, and not computed or taken from a variable. */
  readonly isWritten: boolean;
  /** Missing once everything that they could hold has been accounted for. */
  readonly reads: Reads | undefined;
}

const ELSEWHERE: Provenance = {
  isWritten: false,
  field: undefined,
  scope: undefined,
  cast: undefined,
  reads: undefined,
};

/** Each condition holds its own list of names, so memory would grow with the square of a path. */
const MAX_FIELD_DEPTH = 32;
const ANY_ERROR_OR_ID = Effect.Throws | Effect.ThrowsOnBadConfig | Effect.AssignsPairIds;

/** The field that steps lead to, if they are only members and the opening of arrays. */
function fieldOf(
  { isWritten, field }: Pick<Provenance, "isWritten" | "field">,
  steps: readonly Step[],
): Field | undefined {
  if (!isWritten || !field || !steps.every(({ kind }) => kind === "member" || kind === "unwrap")) return undefined;
  const keys = steps.flatMap(step => (step.kind === "member" ? step.key : []));
  return field.length + keys.length <= MAX_FIELD_DEPTH ? [...field, ...keys] : undefined;
}

/** Whether the steps give nothing, and no error, for a value that has no member of a name in the path anywhere inside. */
function searchesForName(steps: readonly Step[], mayFail = false): boolean {
  for (const step of steps) {
    if (step.kind === "filter") return needsName(step.predicate) && !has(step.predicate, ANY_ERROR_OR_ID);
    if (step.kind === "unwrap" || step.kind === "descend") continue;
    if (step.kind !== "member" && step.kind !== "names" && step.kind !== "members") return false;
    if (step.strict && !mayFail) return false;
    if (step.kind !== "members") return true;
  }
  return false;
}

function needsName(predicate: Predicate): boolean {
  if (hasOwn(predicate, "operands")) return predicate.operands[predicate.kind === "and" ? "some" : "every"](needsName);
  const chain = hasOwn(predicate, "left") ? predicate.left : predicate.kind === "exists" ? predicate.chain : undefined;
  return chain?.head.kind === "current" && searchesForName(chain.steps, true);
}

class Surveyor {
  readonly tests: ItemTest[] = [];
  readonly orderedVariables = new Set<string>();
  private filters = 0;

  constructor(
    private readonly plan: Plan,
    readonly reads: Reads,
    private readonly known: Known = { variable: () => undefined, timeZone: undefined, room: 0 },
  ) {}

  private head(head: Head, current: Provenance, parts: Condition[]): Provenance {
    if (head.kind === "root") return { ...ELSEWHERE, isWritten: true, field: [], reads: this.reads };
    if (head.kind === "current") return current;
    parts.push(ANYTHING);
    if (head.kind === "variable") this.orderedVariables.add(head.name);
    if (head.kind === "list") return this.chain(head.chain, current, parts);
    if (head.kind === "truth") this.predicate(head.predicate, current);
    // `$.a.count()` has an item even where there is no `a`.
    for (const operand of chainsOf(head)) this.chain(operand, current, head.kind === "gathered" ? [] : parts);
    return ELSEWHERE;
  }

  private step(
    steps: readonly Step[],
    i: number,
    from: Provenance,
    current: Provenance,
    parts: Condition[],
  ): Provenance {
    const step = steps[i]!;
    const { isWritten, reads } = from;
    if (step.kind === "filter")
      parts.push(this.predicate(step.predicate, { ...from, scope: { filter: ++this.filters, depth: 0 } }));
    else if (step.kind === "member") {
      const { key } = step;
      const field = fieldOf(from, [step]);
      parts.push(isWritten ? { kind: "test", test: { kind: "member", text: key, field }, exact: true } : ANYTHING);
      const isTooDeep = reads !== undefined && reads.depth >= MAX_FIELD_DEPTH;
      if (isTooDeep) reads.isWhole = true;
      const scope = from.scope?.depth === 0 ? { ...from.scope, depth: 1 } : undefined;
      return { isWritten, field, scope, cast: undefined, reads: isTooDeep ? undefined : reads?.member(key) };
    } else if (step.kind !== "unwrap") parts.push(ANYTHING);

    if (step.kind === "index") for (const bound of computedBounds(step)) this.chain(bound, current, []);
    if (isWritten && isDateCast(step)) return { ...from, isWritten: false, cast: step, reads: undefined };
    if (step.kind === "call") {
      for (const arg of step.args) this.chain(arg, current, []);
      if (reads) reads.isWhole = true;
    }
    if (step.kind === "convert" || step.kind === "call") return ELSEWHERE;
    if (step.kind === "names") {
      // Following the later steps for each name would double the work at each list.
      if (reads) for (const key of step.keys) reads.member(key).isWhole = true;
      return { ...ELSEWHERE, isWritten };
    }
    if (step.kind !== "members" && step.kind !== "descend" && step.kind !== "keyvalue") return from;
    // Under `maxSteps` a wildcard is charged for every value, so none may be dropped.
    const maySearch = reads && reads.depth < MAX_FIELD_DEPTH && this.plan.maxSteps === undefined;
    if (maySearch && step.kind !== "keyvalue" && searchesForName(steps.slice(i + 1)))
      return { ...ELSEWHERE, isWritten, reads: reads.search(step.kind) };
    if (reads) reads.isWhole = true;
    return { ...ELSEWHERE, isWritten: isWritten && step.kind !== "keyvalue" };
  }

  /** Adds to `parts` what the chain requires in order to give an item. */
  chain({ head, steps }: Chain, current: Provenance, parts: Condition[]): Provenance {
    return steps.reduce((from, _, i) => this.step(steps, i, from, current, parts), this.head(head, current, parts));
  }

  /** The same, where nothing but having an item matters. */
  existence(chain: Chain, current: Provenance, parts: Condition[]): Provenance {
    const [field, last] = [this.fieldAt(chain, current), chain.steps.at(-1)];
    if (field && last?.kind === "member") parts.push(requiring(field, { kind: "exists", text: last.key }, true));
    return this.chain(chain, current, parts);
  }

  private fieldAt({ head, steps }: Chain, current: Provenance): Field | undefined {
    if (head.kind !== "root" && head.kind !== "current") return undefined;
    return fieldOf(head.kind === "root" ? { isWritten: true, field: [] } : current, steps);
  }

  /** What the predicate requires in order to be false. */
  private negation(predicate: Predicate, current: Provenance): Condition {
    if (predicate.kind === "or")
      return { kind: "all", parts: predicate.operands.map(operand => this.negation(operand, current)), exact: true };
    if (predicate.kind === "exists") {
      const field = predicate.chain.steps.at(-1)?.kind === "member" && this.fieldAt(predicate.chain, current);
      return field ? requiring(field, { kind: "absent" }, this.plan.lax) : ANYTHING;
    }
    const isEquality = predicate.kind === "among" || (predicate.kind === "compare" && predicate.relation === "equal");
    const field = isEquality && this.fieldAt(predicate.left, current);
    const right = field && knownValues(predicate, this.known);
    return right && right.exact
      ? requiring(field, { kind: "noneOf", values: right.values, orAbsent: true }, this.plan.lax)
      : ANYTHING;
  }

  /** What the predicate requires in order to be true. */
  predicate(predicate: Predicate, current: Provenance): Condition {
    if (hasOwn(predicate, "operands")) {
      const parts = predicate.operands.map(operand => this.predicate(operand, current));
      return { kind: predicate.kind === "and" ? "all" : "any", parts, exact: true };
    }
    if (hasOwn(predicate, "operand") || predicate.kind === "guarded") {
      this.predicate(hasOwn(predicate, "operand") ? predicate.operand : predicate.fallback, current);
      return predicate.kind === "not" ? this.negation(predicate.operand, current) : ANYTHING;
    }
    const parts: Condition[] = [];
    if (predicate.kind === "exists") this.existence(predicate.chain, current, parts);
    else {
      this.tests.push(predicate);
      const isEquality = predicate.kind === "compare" && predicate.relation === "equal";
      const operand = (chain: Chain, into: Condition[]): Provenance =>
        isEquality && isBareVariable(chain) ? ELSEWHERE : this.chain(chain, current, into);
      const left = operand(predicate.left, parts);
      if (predicate.kind === "compare") operand(predicate.right, []);
      parts.push(left.isWritten || left.cast ? conditionOf(predicate, left, this.known, this.plan) : ANYTHING);
    }
    return { kind: "all", parts, exact: true };
  }
}

export function survey(plan: Plan, known?: Known): Survey {
  const { predicate, existence } = plan;
  const surveyor = new Surveyor(plan, new Reads(), known);
  const { reads, tests, orderedVariables } = surveyor;
  if (predicate) return { requires: surveyor.predicate(predicate, ELSEWHERE), reads, tests, orderedVariables };
  const parts: Condition[] = [];
  const results = surveyor.existence(existence, ELSEWHERE, parts).reads;
  if (results) results.isResult = true;
  return { requires: { kind: "all", parts, exact: true }, reads, tests, orderedVariables };
}

/** Adds to `root` what the path can see, and gives the part for its items, unless all that they hold is accounted for. */
export const addReads = (plan: Plan, root: Reads): Reads | undefined =>
  new Surveyor(plan, root).chain(plan.existence, ELSEWHERE, []).reads;
