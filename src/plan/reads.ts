/** `.*` and `.**` */
export type Wildcard = "members" | "descend";

/**
 * What a path can see of a value: a scalar as it is, of an object only the `members`, and of an array every element,
 * each in this same way. Anything else could be dropped from the document without changing the result.
 */
export class Reads {
  readonly members = new Map<string, Reads>();
  /**
   * What it can see of each value that a wildcard gives, where it only searches those for names, as `$.**.id` does. A
   * member that has none of these names inside it can still be dropped.
   */
  searches: Map<Wildcard, Reads> | undefined = undefined;
  /** Whether it can see everything inside, as `$.*` does. */
  isWhole = false;
  /** Whether the value can be one of the path's items, which a caller may then look into. */
  isResult = false;

  constructor(readonly depth = 0) {}

  member(key: string): Reads {
    return this.partOf(this.members, key);
  }

  search(wildcard: Wildcard): Reads {
    return this.partOf((this.searches ??= new Map()), wildcard);
  }

  private partOf<Key>(parts: Map<Key, Reads>, key: Key): Reads {
    return parts.get(key) ?? parts.set(key, new Reads(this.depth + 1)).get(key)!;
  }

  /** Adds what another path can see, but not which values are its items. */
  add(other: Reads): this {
    this.isWhole ||= other.isWhole;
    for (const [key, reads] of other.members) this.member(key).add(reads);
    for (const [wildcard, reads] of other.searches ?? []) this.search(wildcard).add(reads);
    return this;
  }

  /** The same text for all that see the same. */
  signature(): string {
    if (this.isWhole) return "*";
    const named = [...this.members].map(([key, reads]) => JSON.stringify(key) + reads.signature());
    const searched = [...(this.searches ?? [])].map(([wildcard, reads]) => wildcard + reads.signature());
    return `{${[...named, ...searched].sort().join()}}`;
  }
}
