// What counts as the members of each kind of object.

export interface MemberSource {
  /** `undefined` when there is no such member. */
  get(key: string): unknown;
  keys(): string[];
}

/** Whether this is `Object.prototype`, of any realm. */
const isBase = (prototype: object): boolean =>
  Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf");

export function isPlain(object: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(object);
  return prototype === Object.prototype || prototype === null || isBase(prototype);
}

/** The prototypes that an object has from its class and that class's parents. */
export function prototypesOf(object: object): object[] {
  const prototypes: object[] = [];
  for (let next = Object.getPrototypeOf(object); next && !isBase(next); next = Object.getPrototypeOf(next))
    prototypes.push(next);
  return prototypes;
}

/** An object's own members, and its class's getters. */
export function membersOf(object: object): MemberSource {
  const prototypes = prototypesOf(object);
  const isGetter = (key: string): boolean => {
    const holder = prototypes.find(prototype => Object.hasOwn(prototype, key));
    return holder !== undefined && Object.hasOwn(Object.getOwnPropertyDescriptor(holder, key)!, "get");
  };
  return {
    get: key => (Object.hasOwn(object, key) || isGetter(key) ? (object as Record<string, unknown>)[key] : undefined),
    keys: () => [
      ...new Set([...Object.keys(object), ...prototypes.flatMap(Object.getOwnPropertyNames).filter(isGetter)]),
    ],
  };
}

/** A Map's entries under strings and numbers. */
export const entriesOf = (map: ReadonlyMap<unknown, unknown>): MemberSource => ({
  get: key => map.get(map.has(key) || String(Number(key)) !== key ? key : Number(key)),
  keys: () => [
    ...new Set([...map.keys()].filter(key => typeof key === "string" || typeof key === "number").map(String)),
  ],
});
