import { chainOf } from "../parts.js";
import type { Match, Predicate } from "../types.js";

/** Optional anchors around characters that mean themselves. */
const PLAIN = /^(\^?)((?:[^\\^$.*+?()[\]{}|]|\\[^\w]|\\x[\da-f]{2})*)(\$?)$/;
const MAX_LENGTH = 1000;

const unescape = (text: string): string =>
  text.replace(/\\(?:x(..)|([^]))/g, (_, hex, character) => character ?? String.fromCharCode(parseInt(hex, 16)));

/** Turns a pattern that is only text, anchored at no more than one end, into a string method. */
export function plainRegex(match: Match): Predicate {
  const { pattern, flags, left, site, effects, size } = match;
  const [, start, text, end] = (pattern.length <= MAX_LENGTH && PLAIN.exec(pattern)) || [];
  // `^a$` is not `== "a"`: the two differ on null.
  if (text === undefined || (start && end) || flags.includes("i") || (flags.includes("m") && (start || end)))
    return match;
  const right = chainOf({ kind: "literal", value: unescape(text) }, [], site);
  const relation = start ? "startsWith" : end ? "endsWith" : "contains";
  return { kind: "compare", relation, left, right, usesZone: false, streaming: undefined, site, effects, size };
}
