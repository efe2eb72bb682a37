import { clip } from "../runtime/errors.js";
import type { Expectation } from "./grammar.js";
import { slipBetween } from "./hints.js";

const NEARBY = 80;

function wanted(expected: readonly Expectation[]): string | undefined {
  const has = (token: string): boolean => expected.some(({ text, description }) => (text ?? description) === token);
  if (has("@")) return "a value";
  if (has("**")) return "a member name";
  // After a member's name, a ( is allowed only because the name might be a method's.
  if (has("||") && !has(")") && !has("]")) return "an operator, an accessor or the end";
  return [")", "]", "}", "(", "with", "unknown", "a string"].find(has);
}

/** The reason for a syntax error at `offset`, and the length of the token there. */
export function explainSyntaxError(
  source: string,
  offset: number,
  expected: readonly Expectation[],
): { reason: string; length: number } {
  const before = source.slice(Math.max(0, offset - NEARBY), offset);
  const after = source.slice(offset, offset + NEARBY);
  const token = /^(?:[\p{L}\d_]+|[^]|)/u.exec(after)![0];
  const found = token ? `Unexpected ${clip(token)}` : "The path ends too early";
  const advice = slipBetween(before, after);
  const want = wanted(expected);
  return { reason: advice ? `${found}. ${advice}` : want ? `${found}; expected ${want}` : found, length: token.length };
}
