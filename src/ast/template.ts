// The `jsonpath` tag, which puts names and values into a path's text without letting them become syntax.
import { SqlJsonPathSyntaxError } from "../runtime/errors.js";
import { isDate } from "../runtime/items.js";
import { literal } from "./build.js";
import { print } from "./print.js";

type TemplateValue = string | number | bigint | boolean | null | Date;

/** A whole string, comment or escape, or one character that begins none of those. */
const PIECE = /"(?:\\[^]|[^"\\])*"|\/\*[^]*?\*\/|\\[^]|(?!\/\*)[^"\\]/g;

function refuse(reason: string): never {
  throw new SqlJsonPathSyntaxError("42601", reason);
}

function quoted(value: TemplateValue, before: string, after: string): string {
  const isNumber = typeof value === "bigint" || Number.isFinite(value);
  if (typeof value === "string") return print(literal(value));
  if (/\.\s*$/.test(before))
    return isNumber ? print(literal(String(value))) : refuse("A member's name must be a string or a number");
  if (isDate(value) && !Number.isNaN(value.getTime())) return `"${value.toISOString()}".timestamp_tz()`;
  if (!isNumber && typeof value !== "boolean" && value !== null) {
    refuse("A path can hold a string, a finite number, a boolean, null or a Date. Pass a list as a variable");
  }
  const text = print(literal(value as Exclude<TemplateValue, Date>));
  // `-1.abs()` is not `(-1).abs()`, and a bare 1 must not join a word or a number that comes next to it.
  if (/^\s*[.[?]/.test(after)) return `(${text})`;
  return `${/[\w$]$/.test(before) ? " " : ""}${text}${/^\w/.test(after) ? " " : ""}`;
}

/** A path's text, in which each `${value}` is a member's name if it follows a dot, and a literal anywhere else. */
export function jsonpath({ raw }: TemplateStringsArray, ...values: readonly TemplateValue[]): string {
  if (!Array.isArray(raw)) refuse("jsonpath is a tag: write jsonpath`$.${name}`, without parentheses");
  return values.reduce<string>((text, value, i) => {
    if (raw[i]!.match(PIECE)?.join("") !== (raw[i] || undefined)) {
      refuse("A value cannot stand inside quotes or a comment. It gets its own quotes, as in $.name == ${name}");
    }
    return text + quoted(value, text, raw[i + 1]!) + raw[i + 1]!;
  }, raw[0]!);
}
