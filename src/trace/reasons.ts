import { pointerOf } from "../locate/location.js";
import { spend, type Budget } from "../runtime/budget.js";
import { textAt, type Site, type Span } from "../runtime/errors.js";
import type { Place } from "../runtime/places.js";

export type ReasonCode =
  | "missing-member"
  | "inherited-member"
  | "value-object"
  | "json-text"
  | "empty-array"
  | "no-item"
  | "comparison-false"
  | "type-mismatch"
  | "negated"
  | "negated-unknown"
  | "not-unknown"
  | "error"
  | "more"
  | "limit";

export interface Reason {
  readonly code: ReasonCode;
  readonly message: string;
  /** The part of the path, in the statement's `source`. */
  readonly span: Span;
  /** Where in the document it failed, as a JSON Pointer. For a missing member, this is the object that lacks it. */
  readonly pointer: string;
  /** The value there. It is left out under `values: false`. */
  readonly value?: unknown;
  /** The name of the member that is missing or out of reach. */
  readonly member?: string;
  /** A name like `member` that the object does have. */
  readonly suggestion?: string;
  /** The variable that the value is from, or that it was compared with. */
  readonly variable?: string;
  /** For `more`: how many reasons it stands for. */
  readonly count?: number;
}

export type Facts = Pick<Reason, "message" | "member" | "suggestion" | "variable" | "count">;

/** A reason before it is worded, which most of them never are. */
export interface Finding {
  readonly code: ReasonCode;
  readonly site: Site;
  readonly place: Place;
  readonly facts: () => Facts;
}

/** How many reasons of one code are given for one part of the path. */
const MAX_ALIKE = 3;
const SHORT_POINTER = 1000;

interface AlikeFindings {
  readonly kept: Finding[];
  firstOmitted: Finding | undefined;
  omitted: number;
}

export class Findings {
  private readonly groups = new Map<string, AlikeFindings>();

  constructor(private readonly budget: Budget) {}

  get isEmpty(): boolean {
    return this.groups.size === 0;
  }

  add(finding: Finding): void {
    const key = `${finding.code} ${finding.site.start} ${finding.site.end}`;
    const group =
      this.groups.get(key) ?? this.groups.set(key, { kept: [], firstOmitted: undefined, omitted: 0 }).get(key)!;
    if (group.firstOmitted) return void group.omitted++;
    const pointer = pointerOf(finding.place, this.budget);
    if (pointer.length > SHORT_POINTER) spend(this.budget, pointer, finding.site);
    if (group.kept.length === MAX_ALIKE) [group.firstOmitted, group.omitted] = [finding, 1];
    else if (!group.kept.some(({ place }) => place === finding.place || !(place.parent ?? finding.place.parent)))
      group.kept.push(finding);
  }

  /** `valueOf` is missing when the document's values are to be left out. */
  reasons(valueOf: ((item: unknown) => unknown) | undefined): Reason[] {
    const reasonFor = ({ code, site: { start, end }, place, facts }: Finding): Reason => ({
      code,
      ...facts(),
      span: { start, end },
      pointer: place.pointer!,
      ...(valueOf && { value: valueOf(place.value) }),
    });
    return [...this.groups.values()].flatMap(({ kept, firstOmitted, omitted: count }) => {
      if (!firstOmitted) return kept.map(reasonFor);
      if (count === 1) return [...kept, firstOmitted].map(reasonFor);
      const message = `From here on, ${count.toLocaleString("en-US")} more fail ${textAt(firstOmitted.site)} in the same way`;
      return [...kept, { ...firstOmitted, code: "more" as const, facts: () => ({ message, count }) }].map(reasonFor);
    });
  }
}
