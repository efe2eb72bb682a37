// Finds which of many texts a string has in it, in either case, in one pass: Aho and Corasick's automaton. Its links are
// worked out as strings need them, so adding a text rebuilds nothing.
import type { RequiredText } from "../plan/required-text.js";
import { collect, sizeOf, withoutValue, withValue, type Bucket } from "./buckets.js";

/** Every surrogate is folded to the first, which leaves the others free to mark the two ends of a string. */
const [SURROGATE, START, END] = [0xd800, 0xd801, 0xd802];
/** A longer text is found by this much of it. */
const MAX_LENGTH = 64;

let folds: Uint16Array | undefined;

/** The same for any two code units that the flag `i` takes for one, with or without the flag `u`. */
export function fold(unit: number): number {
  if (unit < 128) return unit >= 97 && unit <= 122 ? unit - 32 : unit;
  if (unit >> 11 === SURROGATE >> 11) return SURROGATE;
  return ((folds ??= new Uint16Array(0x10000))[unit] ||= String.fromCharCode(unit)
    .toLowerCase()
    .toUpperCase()
    .charCodeAt(0));
}

function keyOf({ text, atStart, atEnd }: RequiredText): string {
  const units = Array.from({ length: text.length }, (_, i) => fold(text.charCodeAt(i)));
  const marked = [...(atStart ? [START] : []), ...units, ...(atEnd ? [END] : [])];
  return String.fromCharCode(...(atEnd ? marked.slice(-MAX_LENGTH) : marked.slice(0, MAX_LENGTH)));
}

class State<V> {
  /** Most states have one child, and no need of a map. */
  child: State<V> | undefined = undefined;
  children: Map<number, State<V>> | undefined = undefined;
  /** The rest of the only text that goes on from here. It gets states of its own when something comes this way. */
  tail = "";
  /** Those whose text ends here, or after the tail. */
  values: Bucket<V> = undefined;
  /** The longest proper suffix that is a state, and the longest that is a whole text, as of `version`. */
  fallback: State<V> | undefined = undefined;
  output: State<V> | undefined = undefined;
  version = -1;
  /** The last search that collected its values. */
  search = -1;

  constructor(
    readonly parent: State<V> | undefined,
    readonly unit: number,
  ) {}

  next(unit: number): State<V> | undefined {
    if (this.tail) {
      const child = this.add(this.tail.charCodeAt(0));
      [child.tail, child.values, this.tail, this.values] = [this.tail.slice(1), this.values, "", undefined];
    }
    return this.child?.unit === unit ? this.child : this.children?.get(unit);
  }

  add(unit: number): State<V> {
    const child = new State(this, unit);
    if (this.child) (this.children ??= new Map()).set(unit, child);
    else this.child = child;
    return child;
  }

  get isEnd(): boolean {
    return this.values !== undefined && !this.tail;
  }
}

export class Automaton<V extends object> {
  private readonly root = new State<V>(undefined, 0);
  private version = 0;
  private searches = 0;

  /** The state that has the key's values, or else the one from which the key would go on, and how much of it that takes. */
  private walk(key: string): [State<V>, number] {
    let [state, at] = [this.root, 0];
    for (let next; state.tail !== key.slice(at); [state, at] = [next, at + 1]) {
      if (!(next = state.next(key.charCodeAt(at)))) return [state, at];
    }
    return [state, key.length];
  }

  add(text: RequiredText, value: V): void {
    const key = keyOf(text);
    const [last, length] = this.walk(key);
    const state =
      length < key.length ? Object.assign(last.add(key.charCodeAt(length)), { tail: key.slice(length + 1) }) : last;
    state.values = withValue(state.values, value);
    this.version++;
  }

  delete(text: RequiredText, value: V): void {
    let state = this.stateOf(text);
    if (!state?.values || (state.values = withoutValue(state.values, value))) return;
    state.tail = "";
    for (
      let parent;
      (parent = state.parent) && !state.values && !state.child && !state.children?.size;
      state = parent
    ) {
      if (parent.child === state) parent.child = undefined;
      else parent.children!.delete(state.unit);
    }
    this.version++;
  }

  count(text: RequiredText): number {
    return sizeOf(this.stateOf(text)?.values);
  }

  private stateOf(text: RequiredText): State<V> | undefined {
    const key = keyOf(text);
    const [state, length] = this.walk(key);
    return length === key.length ? state : undefined;
  }

  private step(from: State<V>, unit: number): State<V> {
    for (let state: State<V> | undefined = from; state; state = state.fallback) {
      const next = state.next(unit);
      if (next) return next.version === this.version ? next : this.linked(next);
    }
    return this.root;
  }

  private linked(state: State<V>): State<V> {
    const outer = state.parent!.fallback;
    const fallback = outer ? this.step(outer, state.unit) : this.root;
    state.fallback = fallback;
    state.output = fallback !== this.root && fallback.isEnd ? fallback : fallback.output;
    state.version = this.version;
    return state;
  }

  /** Collects the values of each text that some string has, once. */
  collect(scalars: readonly unknown[], into: V[]): void {
    const search = ++this.searches;
    for (const text of scalars) {
      if (typeof text !== "string") continue;
      for (let i = -1, state = this.root; i <= text.length; i++) {
        state = this.step(state, i < 0 ? START : i < text.length ? fold(text.charCodeAt(i)) : END);
        for (let end = state.isEnd ? state : state.output; end && end.search !== search; end = end.output) {
          end.search = search;
          collect(end.values, into);
        }
      }
    }
  }
}
