/** A map from keys to sets of values. Most keys have one value, which is held without a `Set` around it. */
export class Buckets<K, V extends object> {
  private readonly map = new Map<K, V | Set<V>>();

  get isEmpty(): boolean {
    return this.map.size === 0;
  }

  get keyCount(): number {
    return this.map.size;
  }

  keys(): Iterable<K> {
    return this.map.keys();
  }

  add(key: K, value: V): void {
    const held = this.map.get(key);
    if (held instanceof Set) held.add(value);
    else this.map.set(key, held === undefined || held === value ? value : new Set([held, value]));
  }

  delete(key: K, value: V): void {
    const held = this.map.get(key);
    if (held === value || (held instanceof Set && held.delete(value) && held.size === 0)) this.map.delete(key);
  }

  count(key: K): number {
    const held = this.map.get(key);
    return held instanceof Set ? held.size : held ? 1 : 0;
  }

  /** Says whether there were any. */
  collect(key: K, into: V[]): boolean {
    const held = this.map.get(key);
    if (held instanceof Set) for (const value of held) into.push(value);
    else if (held) into.push(held);
    return held !== undefined;
  }
}

/** Buckets in groups, each of which exists only while it holds something. */
export class GroupedBuckets<G, K, V extends object> {
  readonly groups = new Map<G, Buckets<K, V>>();

  add(group: G, key: K, value: V): void {
    if (!this.groups.has(group)) this.groups.set(group, new Buckets());
    this.groups.get(group)!.add(key, value);
  }

  delete(group: G, key: K, value: V): void {
    const buckets = this.groups.get(group);
    buckets?.delete(key, value);
    if (buckets?.isEmpty) this.groups.delete(group);
  }

  count(group: G, key: K): number {
    return this.groups.get(group)?.count(key) ?? 0;
  }
}
