import { DateTimeItem } from "../runtime/datetime/value.js";
import { SqlJsonPathError } from "../runtime/errors.js";

/** A string, a date or a time without JSON's quotes and escapes; `undefined` for anything else. */
export function plainText(value: unknown): string | undefined {
  if (typeof value !== "string")
    return value instanceof Date || value instanceof DateTimeItem ? value.toJSON() : undefined;
  if (/\p{Surrogate}/u.test(value))
    throw new SqlJsonPathError("22021", "Plain text cannot hold half of a surrogate pair");
  return value;
}
