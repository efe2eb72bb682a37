// A variable's value, as PostgreSQL can be given it: a literal in the path, or JSON.
import { link, literal, method, number } from "../ast/build.js";
import type { Node } from "../ast/nodes.js";
import { momentText } from "../runtime/datetime/moment.js";
import { momentOf } from "../runtime/datetime/value.js";
import { clip, SqlJsonPathError } from "../runtime/errors.js";
import { isContainer } from "../runtime/items.js";
import { isFiniteNumeric } from "../runtime/numbers/decimal.js";

/** Deeper than any real value, and a cycle comes to it too. */
const MAX_DEPTH = 1000;

export function refuse(reason: string): never {
  throw new SqlJsonPathError("0A000", `PostgreSQL would not keep the same rows. ${reason}`);
}

const refuseValue = (name: string, what: string): never => refuse(`The variable $${clip(name)} holds ${what}`);

function checked(text: string, name: string): string {
  if (text.includes("\0")) refuseValue(name, "a NUL character, which jsonb cannot");
  return /\p{Surrogate}/u.test(text) ? refuseValue(name, "half of a surrogate pair, which jsonb cannot") : text;
}

function refuseScalar(value: unknown, name: string): never {
  if (typeof value === "number") refuseValue(name, `${value}, which jsonb cannot`);
  if (typeof value !== "object") refuseValue(name, `a ${typeof value}`);
  return refuseValue(
    name,
    momentOf(value) ? "a date, in a place where it cannot be written into the path" : "an invalid date",
  );
}

/** `hasCasts` says that the server has `.date()` and its kin, which name the type that `.datetime()` would find. */
export function literalFor(value: unknown, name: string, hasCasts: boolean): Node {
  if (value === null || value === undefined || typeof value === "boolean") return literal(value ?? null);
  if (typeof value === "string") return literal(checked(value, name));
  if (isFiniteNumeric(value)) return number(String(value));
  const moment = typeof value === "object" ? momentOf(value) : undefined;
  if (!moment) return refuseScalar(value, name);
  const text = momentText(moment);
  if (/BC|^\d{5}/.test(text)) refuseValue(name, "a date outside the years 1 to 9999");
  if (moment.offset % 60 !== 0) refuseValue(name, "a date whose offset has seconds");
  return link(literal(text), method(hasCasts ? moment.kind : "datetime"));
}

export function jsonText(value: unknown, name: string, depth = 0): string {
  if (value === null || value === undefined || typeof value === "boolean") return String(value ?? null);
  if (typeof value === "string") return JSON.stringify(checked(value, name));
  if (isFiniteNumeric(value)) return String(value);
  if (!isContainer(value)) return refuseScalar(value, name);
  if (depth > MAX_DEPTH) refuseValue(name, "a cycle, or too many levels");
  const inner = (one: unknown): string => jsonText(one, name, depth + 1);
  if (Array.isArray(value)) return `[${Array.from(value, inner).join(",")}]`;
  const members = Object.getOwnPropertyNames(value)
    .map(key => [key, value[key]] as const)
    .filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${inner(key)}:${inner(member)}`).join(",")}}`;
}
