/** `.*` and `.**` */
export type Wildcard = "members" | "descend";

/** `Reads` as JSON: `true` for all of a value, or else each name or wildcard with what is seen inside it. */
export type Outline = true | readonly (readonly [string | [Wildcard], Outline])[];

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
  add(other: Outline): this {
    if (other === true) this.isWhole = true;
    else for (const [key, inner] of other) (Array.isArray(key) ? this.search(key[0]) : this.member(key)).add(inner);
    return this;
  }

  /** The same for all that see the same. */
  outline(): Outline {
    if (this.isWhole) return true;
    const inOrder = <Key extends string>(parts: Iterable<[Key, Reads]> = []): [Key, Reads][] =>
      [...parts].sort(([a], [b]) => (a < b ? -1 : 1));
    return [
      ...inOrder(this.members).map(([key, reads]): [string, Outline] => [key, reads.outline()]),
      ...inOrder(this.searches).map(([wildcard, reads]): [[Wildcard], Outline] => [[wildcard], reads.outline()]),
    ];
  }
}
