// The one walk over a plan that tells its consumers what a path requires of a document and what it can read.
import { hasOwn } from "../runtime/own.js";
import { ANYTHING, conditionOf, type Condition, type Field, type Variables } from "./conditions.js";
import { computedBounds, isBareVariable } from "./parts.js";
import { Reads } from "./reads.js";
import { chainsOf } from "./rewrite.js";
import type { Chain, Head, ItemTest, Plan, Predicate, Step } from "./types.js";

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
interface Provenance {
  /** Whether they are values of the document, and not computed or taken from a variable. */
  readonly isWritten: boolean;
  readonly field: Field | undefined;
  /** Missing once everything that they could hold has been accounted for. */
  readonly reads: Reads | undefined;
}

const ELSEWHERE: Provenance = { isWritten: false, field: undefined, reads: undefined };

/** Each condition holds its own list of names, so memory would grow with the square of a path. */
const MAX_FIELD_DEPTH = 32;

class Surveyor {
  readonly tests: ItemTest[] = [];
  readonly orderedVariables = new Set<string>();

  constructor(
    readonly reads: Reads,
    private readonly variables: Variables = () => undefined,
    private readonly room = { values: Infinity },
  ) {}

  private head(head: Head, current: Provenance, parts: Condition[]): Provenance {
    if (head.kind === "root") return { isWritten: true, field: [], reads: this.reads };
    if (head.kind === "current") return current;
    parts.push(ANYTHING);
    if (head.kind === "variable") this.orderedVariables.add(head.name);
    if (head.kind === "list") return this.chain(head.chain, current, parts);
    if (head.kind === "truth") this.predicate(head.predicate, current);
    // `$.a.count()` has an item even where there is no `a`.
    for (const operand of chainsOf(head)) this.chain(operand, current, head.kind === "gathered" ? [] : parts);
    return ELSEWHERE;
  }

  private step(step: Step, from: Provenance, current: Provenance, parts: Condition[]): Provenance {
    const { isWritten, reads } = from;
    if (step.kind === "filter") parts.push(this.predicate(step.predicate, from));
    else if (step.kind === "member") {
      const { key } = step;
      const field = from.field && from.field.length < MAX_FIELD_DEPTH ? [...from.field, key] : undefined;
      parts.push(isWritten ? { kind: "test", test: { kind: "member", text: key, field }, exact: true } : ANYTHING);
      if (reads && !field) reads.isWhole = true;
      return { isWritten, field, reads: field && reads?.member(key) };
    } else if (step.kind !== "unwrap") parts.push(ANYTHING);

    if (step.kind === "index") for (const bound of computedBounds(step)) this.chain(bound, current, []);
    if (step.kind === "convert") return ELSEWHERE;
    if (step.kind !== "members" && step.kind !== "descend" && step.kind !== "keyvalue") return from;
    if (reads) reads.isWhole = true;
    return { ...ELSEWHERE, isWritten: isWritten && step.kind !== "keyvalue" };
  }

  /** Adds to `parts` what the chain requires in order to give an item. */
  chain({ head, steps }: Chain, current: Provenance, parts: Condition[]): Provenance {
    return steps.reduce((from, step) => this.step(step, from, current, parts), this.head(head, current, parts));
  }

  /** What the predicate requires in order to be true. */
  predicate(predicate: Predicate, current: Provenance): Condition {
    if (hasOwn(predicate, "operands")) {
      const parts = predicate.operands.map(operand => this.predicate(operand, current));
      return { kind: predicate.kind === "and" ? "all" : "any", parts, exact: true };
    }
    if (hasOwn(predicate, "operand") || predicate.kind === "guarded") {
      this.predicate(hasOwn(predicate, "operand") ? predicate.operand : predicate.fallback, current);
      return ANYTHING;
    }
    const parts: Condition[] = [];
    if (predicate.kind === "exists") this.chain(predicate.chain, current, parts);
    else {
      this.tests.push(predicate);
      const isEquality = predicate.kind === "compare" && predicate.relation === "equal";
      const operand = (chain: Chain, into: Condition[]): Provenance =>
        isEquality && isBareVariable(chain) ? ELSEWHERE : this.chain(chain, current, into);
      const { isWritten, field } = operand(predicate.left, parts);
      if (predicate.kind === "compare") operand(predicate.right, []);
      parts.push(isWritten ? conditionOf(predicate, field, this.variables, this.room) : ANYTHING);
    }
    return { kind: "all", parts, exact: true };
  }
}

export function survey({ predicate, existence }: Plan, variables?: Variables, maxValues = Infinity): Survey {
  const surveyor = new Surveyor(new Reads(), variables, { values: maxValues });
  const { reads, tests, orderedVariables } = surveyor;
  if (predicate) return { requires: surveyor.predicate(predicate, ELSEWHERE), reads, tests, orderedVariables };
  const parts: Condition[] = [];
  const results = surveyor.chain(existence, ELSEWHERE, parts).reads;
  if (results) results.isResult = true;
  return { requires: { kind: "all", parts, exact: true }, reads, tests, orderedVariables };
}

/** Adds to `root` what the path can see, and gives the part for its items, unless all that they hold is accounted for. */
export const addReads = ({ existence }: Plan, root: Reads): Reads | undefined =>
  new Surveyor(root).chain(existence, ELSEWHERE, []).reads;
