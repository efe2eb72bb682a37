// The one walk over a plan that tells its consumers what a path requires of a document and what it can read.
import { hasOwn } from "../runtime/own.js";
import { computedBounds } from "./parts.js";
import { Reads } from "./reads.js";
import { chainsOf } from "./rewrite.js";
import type { Chain, Head, ItemTest, Plan, Predicate, Step } from "./types.js";

/** The member names that lead from the root to a value, with every array on the way opened. */
export type Field = readonly string[];

/** A condition that a document meets whenever `test` is true of it. `field` is missing after a wildcard. */
export type Requirement =
  | { readonly kind: "all" | "any"; readonly parts: readonly Requirement[] }
  /** Some object in the document has this member. */
  | { readonly kind: "member"; readonly key: string; readonly field: Field | undefined }
  /** Some value in the document, as it is written there, passes this test. */
  | { readonly kind: "test"; readonly test: ItemTest; readonly field: Field | undefined }
  /** Something else. Without any of these, the requirement is the whole of the path's meaning on lone scalars. */
  | { readonly kind: "other" };

export interface Survey {
  readonly requires: Requirement;
  readonly reads: Reads;
  /** Every comparison and pattern in the path. */
  readonly tests: readonly ItemTest[];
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
const OTHER: Requirement = { kind: "other" };

/** Each requirement holds its own list of names, so memory would grow with the square of a path. */
const MAX_FIELD_DEPTH = 32;

class Surveyor {
  readonly tests: ItemTest[] = [];

  constructor(readonly reads = new Reads()) {}

  private head(head: Head, current: Provenance, parts: Requirement[]): Provenance {
    if (head.kind === "root") return { isWritten: true, field: [], reads: this.reads };
    if (head.kind === "current") return current;
    parts.push(OTHER);
    if (head.kind === "list") return this.chain(head.chain, current, parts);
    if (head.kind === "truth") this.predicate(head.predicate, current);
    // `$.a.count()` has an item even where there is no `a`.
    for (const operand of chainsOf(head)) this.chain(operand, current, head.kind === "gathered" ? [] : parts);
    return ELSEWHERE;
  }

  private step(step: Step, from: Provenance, current: Provenance, parts: Requirement[]): Provenance {
    const { isWritten, reads } = from;
    if (step.kind === "filter") parts.push(this.predicate(step.predicate, from));
    else if (step.kind === "member") {
      const { key } = step;
      const field = from.field && from.field.length < MAX_FIELD_DEPTH ? [...from.field, key] : undefined;
      parts.push(isWritten ? { kind: "member", key, field } : OTHER);
      if (reads && !field) reads.isWhole = true;
      return { isWritten, field, reads: field && reads?.member(key) };
    } else if (step.kind !== "unwrap") parts.push(OTHER);

    if (step.kind === "index") for (const bound of computedBounds(step)) this.chain(bound, current, []);
    if (step.kind === "convert") return ELSEWHERE;
    if (step.kind !== "members" && step.kind !== "descend" && step.kind !== "keyvalue") return from;
    if (reads) reads.isWhole = true;
    return { ...ELSEWHERE, isWritten: isWritten && step.kind !== "keyvalue" };
  }

  /** Adds to `parts` what the chain requires in order to give an item. */
  chain({ head, steps }: Chain, current: Provenance, parts: Requirement[]): Provenance {
    return steps.reduce((from, step) => this.step(step, from, current, parts), this.head(head, current, parts));
  }

  /** What the predicate requires in order to be true. */
  predicate(predicate: Predicate, current: Provenance): Requirement {
    if (hasOwn(predicate, "operands")) {
      const parts = predicate.operands.map(operand => this.predicate(operand, current));
      return { kind: predicate.kind === "and" ? "all" : "any", parts };
    }
    if (hasOwn(predicate, "operand") || predicate.kind === "guarded") {
      this.predicate(hasOwn(predicate, "operand") ? predicate.operand : predicate.fallback, current);
      return OTHER;
    }
    const parts: Requirement[] = [];
    if (predicate.kind === "exists") this.chain(predicate.chain, current, parts);
    else {
      this.tests.push(predicate);
      const { isWritten, field } = this.chain(predicate.left, current, parts);
      if (predicate.kind === "compare") this.chain(predicate.right, current, []);
      parts.push(isWritten ? { kind: "test", test: predicate, field } : OTHER);
    }
    return { kind: "all", parts };
  }
}

export function survey({ predicate, existence }: Plan): Survey {
  const surveyor = new Surveyor();
  const { reads, tests } = surveyor;
  if (predicate) return { requires: surveyor.predicate(predicate, ELSEWHERE), reads, tests };
  const parts: Requirement[] = [];
  const results = surveyor.chain(existence, ELSEWHERE, parts).reads;
  if (results) results.isResult = true;
  return { requires: { kind: "all", parts }, reads, tests };
}

/** Adds to `root` what the path can see, and gives the part for its items, unless all that they hold is accounted for. */
export const addReads = ({ existence }: Plan, root: Reads): Reads | undefined =>
  new Surveyor(root).chain(existence, ELSEWHERE, []).reads;
