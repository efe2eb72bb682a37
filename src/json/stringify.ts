import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { hasToJson } from "../runtime/host-objects.js";
import { isContainer } from "../runtime/items.js";
import { Decimal } from "../runtime/numbers/decimal.js";
import { writtenForm } from "../runtime/json/parse.js";

export type TokenKind = "key" | "string" | "number" | "keyword";

export interface Layout {
  /** Two spaces a level, rather than one line. */
  readonly pretty?: boolean;
  /** Writes `NaN` and the infinities by name, rather than as `null`. This is slower. */
  readonly nonFinite?: boolean;
  readonly paint?: ((kind: TokenKind, text: string) => string) | undefined;
}

/** Deeper levels are not indented further, which keeps the output's size linear. */
const MAX_INDENT = 200;

/** Punctuation waiting its turn among the values. It may end a container. */
class Text {
  constructor(
    readonly text: string,
    readonly closes?: object,
  ) {}
}

/** What `JSON.stringify` writes for a value, or `undefined` if it leaves it out. */
function jsonOf(value: unknown, key: string): unknown {
  if (typeof value === "function" || typeof value === "symbol") return undefined;
  if (typeof value !== "object" || value === null || value instanceof Decimal) return value;
  if (hasToJson(value)) return (value.toJSON as (key: string) => unknown)(key);
  return value instanceof String || value instanceof Number || value instanceof Boolean ? value.valueOf() : value;
}

function scalarText(value: unknown, { paint = (_, text) => text, nonFinite }: Layout): string {
  if (typeof value === "bigint" || value instanceof Decimal) return paint("number", writtenForm(value));
  const text = nonFinite && typeof value === "number" ? String(value) : JSON.stringify(value);
  return paint(text.startsWith('"') ? "string" : typeof value === "number" ? "number" : "keyword", text);
}

function stringifyByHand(root: unknown, layout: Layout): string {
  const lineAt = (depth: number): string => (layout.pretty ? `\n${"  ".repeat(Math.min(depth, MAX_INDENT))}` : "");
  const keyText = (key: string): string => layout.paint?.("key", JSON.stringify(key)) ?? JSON.stringify(key);
  const pending: [unknown, number][] = [[jsonOf(root, "") ?? null, 0]];
  const open = new Set<unknown>();
  let text = "";
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [value, depth] = entry;
    if (value instanceof Text) {
      text += value.text;
      open.delete(value.closes);
    } else if (!isContainer(value)) text += scalarText(value, layout);
    else {
      if (open.has(value)) throw new SqlJsonPathLimitError("54001", "The value contains itself");
      open.add(value);
      const isArray = Array.isArray(value);
      const members = isArray
        ? Array.from(value, (element, i) => ["", jsonOf(element, String(i)) ?? null] as const)
        : Object.entries(value)
            .map(([key, member]) => [key, jsonOf(member, key)] as const)
            .filter(([, member]) => member !== undefined);
      text += isArray ? "[" : "{";
      pending.push([new Text((members.length > 0 ? lineAt(depth) : "") + (isArray ? "]" : "}"), value), depth]);
      for (let i = members.length - 1; i >= 0; i--) {
        const [key, member] = members[i]!;
        const label = isArray ? "" : keyText(key) + (layout.pretty ? ": " : ":");
        pending.push([member, depth + 1], [new Text((i > 0 ? "," : "") + lineAt(depth + 1) + label), depth]);
      }
    }
  }
  return text;
}

/** `JSON.stringify` for values of any depth, and for numbers that a double cannot hold. */
export function stringify(
  value: unknown,
  layout: Layout = { pretty: false, paint: undefined, nonFinite: false },
): string {
  // A program may have given `bigint` a `toJSON`, which would not write a number with every digit.
  if (layout.paint || layout.nonFinite || "toJSON" in BigInt.prototype) return stringifyByHand(value, layout);
  try {
    return JSON.stringify(value, null, layout.pretty ? 2 : 0) ?? "null";
  } catch {
    return stringifyByHand(value, layout);
  }
}
