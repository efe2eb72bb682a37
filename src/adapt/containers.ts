// What counts as the members of each kind of object.

/** Whether this is `Object.prototype`, of any realm. */
const isBase = (prototype: object): boolean =>
  prototype === Object.prototype ||
  (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "isPrototypeOf"));

/** The prototypes that an object has from its class and that class's parents. */
export function prototypesOf(object: object): object[] {
  const prototypes: object[] = [];
  for (let next = Object.getPrototypeOf(object); next && !isBase(next); next = Object.getPrototypeOf(next))
    prototypes.push(next);
  return prototypes;
}

export const isPlain = (object: object): boolean => prototypesOf(object).length === 0;

export const isMap = (object: object): object is Map<unknown, unknown> =>
  (object as Map<unknown, unknown>)[Symbol.toStringTag] === "Map";

function isGetter(object: object, key: string): boolean {
  const holder = prototypesOf(object).find(prototype => Object.hasOwn(prototype, key));
  return holder !== undefined && Object.hasOwn(Object.getOwnPropertyDescriptor(holder, key)!, "get");
}

/** An own member, a getter of the object's class, or a Map's entry under a string or a number. */
export function memberOf(object: object, key: string): unknown {
  if (isMap(object)) return object.get(object.has(key) || String(Number(key)) !== key ? key : Number(key));
  return Object.hasOwn(object, key) || isGetter(object, key) ? (object as Record<string, unknown>)[key] : undefined;
}

export function keysOf(object: object): string[] {
  if (isPlain(object)) return Object.keys(object);
  if (isMap(object))
    return [
      ...new Set([...object.keys()].filter(key => typeof key === "string" || typeof key === "number").map(String)),
    ];
  const getters = prototypesOf(object)
    .flatMap(Object.getOwnPropertyNames)
    .filter(key => isGetter(object, key));
  return [...new Set([...Object.keys(object), ...getters])];
}
