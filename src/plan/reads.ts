/**
 * What a path can see of a value: a scalar as it is, of an object only the `members`, and of an array every element,
 * each in this same way. Anything else could be dropped from the document without changing the result.
 */
export class Reads {
  readonly members = new Map<string, Reads>();
  /** Whether it can see everything inside, as `.*` does. */
  isWhole = false;
  /** Whether the value can be one of the path's items, which a caller may then look into. */
  isResult = false;

  member(key: string): Reads {
    if (!this.members.has(key)) this.members.set(key, new Reads());
    return this.members.get(key)!;
  }

  /** Adds what another path can see, but not which values are its items. */
  add(other: Reads): this {
    this.isWhole ||= other.isWhole;
    for (const [key, reads] of other.members) this.member(key).add(reads);
    return this;
  }

  /** The same text for all that see the same. */
  signature(): string {
    if (this.isWhole) return "*";
    return `{${[...this.members]
      .map(([key, reads]) => JSON.stringify(key) + reads.signature())
      .sort()
      .join()}}`;
  }
}
