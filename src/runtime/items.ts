import type { Site } from "./errors.js";

const { hasOwnProperty } = Object.prototype;

export type JsonObject = Readonly<Record<string, unknown>>;

/** An IANA name or an offset; `undefined` when casts that depend on a zone are errors. */
export type Zone = string | undefined;

/**
 * A scalar that JavaScript has no type for: an exact decimal, or a SQL date or time. Each brings its own
 * ordering, so that code which only compares does not have to bundle them.
 */
export abstract class Scalar {
  /** What `.type()` gives. */
  abstract get type(): string;
  /** Negative, zero or positive; `NaN` when the two cannot be compared. */
  abstract compareTo(other: unknown, zone: Zone, site: Site): number;
  abstract toString(): string;
}

/** Whether the item can have members. Dates and scalars pass, harmlessly: they own no string keys. */
export const isObject = (item: unknown): item is JsonObject =>
  typeof item === "object" && item !== null && !Array.isArray(item);

/** Whether the item is an array or an object in JSON's sense. */
export const isContainer = (item: unknown): item is JsonObject | unknown[] =>
  typeof item === "object" && item !== null && !(item instanceof Date || item instanceof Scalar);

export const isJsonObject = (item: unknown): item is JsonObject => isContainer(item) && !Array.isArray(item);

/**
 * Generated code asks the second question first, since V8 answers it when compiling. Only a Proxy can pass the second
 * and fail the first.
 */
const hasMember = (object: JsonObject, key: string): boolean =>
  hasOwnProperty.call(object, key) ||
  (key in object && Object.getPrototypeOf(object) === Object.prototype && !(key in Object.prototype));

/** Whether a property that was read from an item is a member of it. */
export const owns = (item: unknown, key: string): boolean => isObject(item) && hasMember(item, key);

/** An own member, or `undefined`. */
export function member(object: JsonObject, key: string): unknown {
  const value = object[key];
  return value !== undefined && hasMember(object, key) ? value : undefined;
}

/** `.type()`; the dialects differ on what to call a `Date`. */
export function typeOf(item: unknown, dateType: string): string {
  if (item === null) return "null";
  if (Array.isArray(item)) return "array";
  if (item instanceof Scalar) return item.type;
  if (item instanceof Date) return dateType;
  const type = typeof item;
  if (type === "bigint") return "number";
  return type === "string" || type === "number" || type === "boolean" ? type : "object";
}

/** `.size()` */
export const sizeOf = (item: unknown): number => (Array.isArray(item) ? item.length : 1);
