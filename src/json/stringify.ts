import { isContainer } from "../runtime/items.js";
import { Decimal } from "../runtime/numbers/decimal.js";
import { writtenForm } from "./parse.js";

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

/** Punctuation waiting its turn among the values. */
class Text {
  constructor(readonly text: string) {}
}

function scalarText(value: unknown, { paint = (_, text) => text, nonFinite }: Layout): string {
  if (typeof value === "bigint" || value instanceof Decimal) return paint("number", writtenForm(value));
  const text = nonFinite && typeof value === "number" ? String(value) : JSON.stringify(value);
  return paint(text.startsWith('"') ? "string" : typeof value === "number" ? "number" : "keyword", text);
}

function stringifyByHand(root: unknown, layout: Layout): string {
  const lineAt = (depth: number): string => (layout.pretty ? `\n${"  ".repeat(Math.min(depth, MAX_INDENT))}` : "");
  const keyText = (key: string): string => layout.paint?.("key", JSON.stringify(key)) ?? JSON.stringify(key);
  const pending: [unknown, number][] = [[root, 0]];
  let text = "";
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [value, depth] = entry;
    if (value instanceof Text) text += value.text;
    else if (!isContainer(value)) text += scalarText(value, layout);
    else {
      const isArray = Array.isArray(value);
      const members = Object.entries(value);
      text += isArray ? "[" : "{";
      pending.push([new Text((members.length > 0 ? lineAt(depth) : "") + (isArray ? "]" : "}")), depth]);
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
  if (layout.paint || layout.nonFinite) return stringifyByHand(value, layout);
  try {
    return JSON.stringify(value, null, layout.pretty ? 2 : 0);
  } catch {
    return stringifyByHand(value, layout);
  }
}
