// Finds the rules that do not rule a value out, such as `$.status != "ok"`, in a time that goes with how many those are.
import type { Primitive } from "../plan/conditions.js";

interface Excluding {
  readonly values: readonly Primitive[];
}

export class Exclusions<V> {
  private readonly all = new Map<Excluding, V>();
  /** How many of those exclude each value. */
  private readonly counts = new Map<Primitive, number>();
  /** For a value that most exclude, the few that do not. It is made when an event first has that value. */
  private readonly exceptions = new Map<Primitive, Set<Excluding>>();

  get isEmpty(): boolean {
    return this.all.size === 0;
  }

  update(change: "add" | "delete", test: Excluding, value: V): void {
    const { all, counts, exceptions } = this;
    const excluded = new Set(test.values);
    if (change === "add") all.set(test, value);
    else all.delete(test);
    for (const one of excluded) {
      const count = (counts.get(one) ?? 0) + (change === "add" ? 1 : -1);
      if (count > 0) counts.set(one, count);
      else counts.delete(one);
    }
    for (const [one, few] of exceptions) {
      if (!excluded.has(one)) few[change](test);
      if (3 * few.size >= 2 * all.size) exceptions.delete(one);
    }
  }

  /** How many would be found together with this one, if events have the value that is most often excluded. */
  overlapCount({ values }: Excluding): number {
    return this.all.size - values.reduce<number>((most, one) => Math.max(most, this.counts.get(one) ?? 0), 0);
  }

  /** With no value, it collects them all. */
  collect(value: Primitive | undefined, into: V[]): void {
    const { all, exceptions } = this;
    const isCommon = value !== undefined && 2 * (this.counts.get(value) ?? 0) > all.size;
    if (isCommon && !exceptions.has(value))
      exceptions.set(value, new Set([...all.keys()].filter(({ values }) => !values.includes(value))));
    if (isCommon) for (const test of exceptions.get(value)!) into.push(all.get(test)!);
    else for (const one of all.values()) into.push(one);
  }
}
