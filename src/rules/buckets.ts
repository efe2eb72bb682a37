/** Values in no order. Most keys have one or a few, for which a `Set` would be most of the index's memory. */
export type Bucket<V> = V | V[] | Set<V> | undefined;

const MAX_LISTED = 8;

export const sizeOf = <V>(held: Bucket<V>): number =>
  held instanceof Set ? held.size : Array.isArray(held) ? held.length : held ? 1 : 0;

export function collect<V>(held: Bucket<V>, into: V[]): void {
  if (Array.isArray(held)) for (let i = 0; i < held.length; i++) into.push(held[i]!);
  else if (held instanceof Set) for (const value of held) into.push(value);
  else if (held) into.push(held);
}

export function withValue<V>(held: Bucket<V>, value: V): Bucket<V> {
  if (held instanceof Set) return held.add(value);
  if (!Array.isArray(held)) return !held || held === value ? value : [held, value];
  if (held.includes(value)) return held;
  return held.length < MAX_LISTED ? held.concat(value) : new Set(held).add(value);
}

export function withoutValue<V>(held: Bucket<V>, value: V): Bucket<V> {
  if (held instanceof Set) held.delete(value);
  const rest = Array.isArray(held) ? held.filter(other => other !== value) : held;
  return rest === value || sizeOf(rest) === 0 ? undefined : rest;
}

/** A map from keys to sets of values, which are not themselves arrays or sets. */
export class Buckets<K, V extends object> {
  private readonly map = new Map<K, Bucket<V>>();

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
    this.map.set(key, withValue(this.map.get(key), value));
  }

  delete(key: K, value: V): void {
    const rest = withoutValue(this.map.get(key), value);
    if (rest) this.map.set(key, rest);
    else this.map.delete(key);
  }

  count(key: K): number {
    return sizeOf(this.map.get(key));
  }

  /** Says whether there were any. */
  collect(key: K, into: V[]): boolean {
    const held = this.map.get(key);
    collect(held, into);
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
