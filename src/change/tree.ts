// The matches as a tree of the keys that lead to them, in which one that was found twice appears once.
import type { Location } from "../locate/location.js";
import { badOption } from "../query/options.js";
import type { Budget } from "../runtime/budget.js";
import { describe } from "../runtime/fault.js";
import { Place, type Found, type Key } from "../runtime/places.js";

export type Callback = (value: unknown, location: Location) => unknown;

/** What takes a match's place: what the callback gives if there is one, and otherwise `value`. */
export interface Change {
  readonly callback: Callback | undefined;
  readonly value: unknown;
}

export const REMOVED = /* @__PURE__ */ Symbol("removed");

/** With more children than this, a branch finds them through a Map. */
const MAX_SEARCHED = 8;

export class Branch {
  /** Its children are a list, in the order in which they were found. */
  first: Branch | undefined = undefined;
  next: Branch | undefined = undefined;
  private last: Branch | undefined = undefined;
  private index: Map<Key, Branch> | undefined = undefined;
  /** Set on a match, with the budget of the call that found it. */
  change: Change | undefined = undefined;
  budget: Budget | undefined = undefined;
  /** What takes the value's place, and whether that is the callback's own or the change's. */
  outcome: unknown = undefined;
  isReplaced = false;

  /** `value` is `undefined` for a member that is to be created. */
  constructor(
    public place: Place,
    public value: unknown,
    readonly parent: Branch | undefined,
  ) {}

  find(key: Key): Branch | undefined {
    if (this.index) return this.index.get(key);
    let [child, count] = [this.first, 0];
    for (; child && child.place.key !== key; child = child.next) count++;
    if (count > MAX_SEARCHED) this.index = new Map(this.children().map(one => [one.place.key, one]));
    return child;
  }

  add(child: Branch): Branch {
    if (this.last) this.last.next = child;
    else this.first = child;
    this.index?.set(child.place.key, child);
    return (this.last = child);
  }

  children(): Branch[] {
    const children: Branch[] = [];
    for (let child = this.first; child; child = child.next) children.push(child);
    return children;
  }

  /** Visits it and all below it, inner places first. It does not recurse, since a document can be 10,000 levels deep. */
  eachInnerFirst(visit: (branch: Branch) => void): void {
    for (let branch = this.first; branch; branch = branch.next) {
      while (branch.first) branch = branch.first;
      for (visit(branch); !branch.next && branch.parent !== this;) visit((branch = branch.parent!));
    }
    visit(this);
  }
}

export function placeOf(found: Found): Place {
  if (found instanceof Place) return found;
  badOption(
    `Only a value of the document can be changed, but the path computed ${describe(found.value)} or took it from a variable`,
  );
}

export class MatchTree {
  /** `undefined` until there is a match. */
  root: Branch | undefined = undefined;
  /** The way to the latest match, by depth. The next one usually shares most of it. */
  private readonly trail: Branch[] = [];

  /** `dataOf` gives the value that an item stands for. */
  constructor(private readonly dataOf: (item: unknown) => unknown) {}

  add(matches: readonly Found[], change: Change, budget: Budget | undefined): void {
    for (const found of matches) {
      const branch = this.branchFor(placeOf(found));
      branch.change = change;
      branch.budget = budget;
    }
  }

  private branchFor(match: Place): Branch {
    const { trail } = this;
    const pending: Place[] = [];
    let known: Place | undefined = match;
    for (; known && trail[known.depth]?.place !== known; known = known.parent) pending.push(known);
    let branch = known && trail[known.depth];
    for (let place = pending.pop(); place; place = pending.pop()) {
      const same: Branch | undefined = branch ? branch.find(place.key) : this.root;
      const made = same ?? new Branch(place, this.dataOf(place.value), branch);
      if (same) same.place = place;
      else if (branch) branch.add(made);
      else this.root = made;
      trail[place.depth] = branch = made;
    }
    return branch!;
  }

  /** Whether there is a match at these keys, or at a value that holds that place. */
  covers(keys: readonly Key[]): boolean {
    let branch = this.root;
    for (let i = 0; branch && !branch.change && i < keys.length; i++) branch = branch.find(keys[i]!);
    return branch?.change !== undefined;
  }
}
