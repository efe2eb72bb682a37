import { SqlJsonPathLimitError, type Site } from "../errors.js";
import type { Truth } from "../truth.js";

export interface Matcher {
  test(text: string): boolean;
  /** The steps that `maxSteps` is charged for each 64 characters that it tests, besides the usual one. */
  readonly cost?: number | undefined;
  /** What to count for one text, in the place of `cost` times its length. */
  readonly workOn?: ((text: string) => number) | undefined;
}

/** Makes a matcher from a pattern and flags in JavaScript's syntax. */
export type RegexFactory = ((pattern: string, flags: string) => Matcher) & {
  /** Set if its matchers agree with `RegExp`. A `RuleSet` may then look for a pattern's text without running it. */
  readonly agreesWithRegExp?: boolean | undefined;
};

export const regex: RegexFactory = (pattern, flags) => new RegExp(pattern, flags);

/** `like_regex` */
export function matches(item: unknown, matcher: Matcher, site: Site): Truth {
  if (typeof item !== "string") return null;
  try {
    return Boolean(matcher.test(item));
  } catch (error) {
    // JavaScript finds a pattern too large only on first use, and a match can outgrow its backtracking stack.
    if (!(matcher instanceof RegExp)) throw error;
    throw new SqlJsonPathLimitError("54000", "The regular expression is too complex for this text", site);
  }
}
