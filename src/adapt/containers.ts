// What counts as the members of each kind of object.
import { hasToJson } from "../runtime/host-objects.js";
import { isSet } from "../runtime/items.js";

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

/** `Headers`, `URLSearchParams` and `FormData` are lists of names and values, in which a name may come more than once. */
export const isParameterList = (object: object): object is Iterable<[string, string]> =>
  ["Headers", "URLSearchParams", "FormData"].includes((object as Map<unknown, unknown>)[Symbol.toStringTag]);

/** A name that is repeated has an array of its values. */
export function parametersOf(list: Iterable<[string, string]>): Map<string, string | string[]> {
  const values = new Map<string, string[]>();
  for (const [name, value] of list) (values.get(name) ?? values.set(name, []).get(name)!).push(value);
  return new Map(Array.from(values, ([name, all]) => [name, all.length === 1 ? all[0]! : all]));
}

export const isTypedArray = (object: object): object is Uint8Array => ArrayBuffer.isView(object) && "length" in object;

export const isCollection = (object: object): boolean =>
  isMap(object) || isSet(object) || isTypedArray(object) || isParameterList(object);

/** Whether `adapt` reads something else in the place of an object's members. An iterable such as this is no stream. */
export const isConverted = (object: object): boolean => isCollection(object) || hasToJson(object);

function isGetter(object: object, key: string): boolean {
  const holder = prototypesOf(object).find(prototype => Object.hasOwn(prototype, key));
  return holder !== undefined && Object.hasOwn(Object.getOwnPropertyDescriptor(holder, key)!, "get");
}

export const gettersOf = (object: object): string[] =>
  prototypesOf(object)
    .flatMap(Object.getOwnPropertyNames)
    .filter(key => isGetter(object, key));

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
  return [...new Set([...Object.keys(object), ...gettersOf(object)])];
}
