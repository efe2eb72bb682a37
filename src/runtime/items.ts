import type { Site } from "./errors.js";

const { hasOwnProperty, toString } = Object.prototype;

export type JsonObject = Readonly<Record<string, unknown>>;

/** An IANA name or an offset; `undefined` when casts that depend on a zone are errors. */
export type Zone = string | undefined;

/** What `.type()` calls the five SQL dates and times. */
export const TYPE_NAMES = {
  date: "date",
  time: "time without time zone",
  time_tz: "time with time zone",
  timestamp: "timestamp without time zone",
  timestamp_tz: "timestamp with time zone",
} as const;

/**
 * A scalar that JavaScript has no type for: an exact decimal, or a SQL date or time. Each brings its own
 * ordering, so that code which only compares does not have to bundle them.
 */
export abstract class SqlScalar {
  /** What `.type()` gives. */
  abstract get type(): string;
  /** Negative, zero or positive; `NaN` when the two cannot be compared. */
  abstract compareTo(other: unknown, zone: Zone, site: Site): number;
  abstract toString(): string;
  /** About how many digits it has, if it is a number. */
  abstract get digitCount(): number;
}

/** Roughly, since writing out a long number in decimal is slow. */
export const digitsIn = (integer: bigint): number => integer.toString(16).length;

/** Whether the item can have members. Dates and scalars pass, harmlessly: they own no string keys. */
export const isObject = (item: unknown): item is JsonObject =>
  typeof item === "object" && item !== null && !Array.isArray(item);

const tagOf = (item: unknown): unknown =>
  isObject(item) ? (item as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag] : undefined;

/** `instanceof` fails on a value from another realm, such as a `vm` context or the host of a Jest test. */
export const isDate = (item: unknown): item is Date =>
  item instanceof Date ||
  (isObject(item) && !(item instanceof Object) && tagOf(item) === undefined && toString.call(item) === "[object Date]");

export const isSet = (item: unknown): item is ReadonlySet<unknown> => tagOf(item) === "Set";

/** The SQL type that a Temporal value stands for. */
export function temporalKindOf(item: unknown): "timestamp_tz" | "timestamp" | "date" | "time" | undefined {
  const tag = tagOf(item);
  if (tag === "Temporal.Instant" || tag === "Temporal.ZonedDateTime") return "timestamp_tz";
  if (tag === "Temporal.PlainDateTime") return "timestamp";
  return tag === "Temporal.PlainDate" ? "date" : tag === "Temporal.PlainTime" ? "time" : undefined;
}

/** A `Date` or a Temporal value: a date or time that the caller made. */
export const isHostDate = (item: unknown): boolean => isDate(item) || temporalKindOf(item) !== undefined;

/** Whether the item is an array or an object in JSON's sense. */
export const isContainer = (item: unknown): item is JsonObject | unknown[] =>
  typeof item === "object" &&
  item !== null &&
  (Array.isArray(item) ||
    Object.getPrototypeOf(item) === Object.prototype ||
    !(item instanceof SqlScalar || isHostDate(item)));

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

/** `.type()`; the dialects differ on what to call an instant. */
export function typeOf(item: unknown, dateType: string): string {
  if (item === null) return "null";
  if (Array.isArray(item)) return "array";
  if (item instanceof SqlScalar) return item.type;
  if (isHostDate(item)) {
    const kind = temporalKindOf(item) ?? "timestamp_tz";
    return kind === "timestamp_tz" ? dateType : TYPE_NAMES[kind];
  }
  const type = typeof item;
  if (type === "bigint") return "number";
  return type === "string" || type === "number" || type === "boolean" ? type : "object";
}

/** `.size()` */
export const sizeOf = (item: unknown): number => (Array.isArray(item) ? item.length : 1);
