// The `regex` option: a user's own maker of matchers.
import { SqlJsonPathError, type Site } from "../errors.js";
import { optionOf } from "../settings.js";
import type { Matcher, RegexFactory } from "./matcher.js";
import { invalidPattern, type Translation } from "./translation.js";

/** For all the matchers of one path. A matcher's memory goes with its cost. */
export const MAX_PATTERNS_COST = 10_000;

/** Each method of a statement asks for its matchers, and all get the ones made while compiling. */
export function memoised(factory: RegexFactory): RegexFactory {
  const made = new Map<string, Matcher>();
  const remembering: RegexFactory = (pattern, flags) => {
    const key = `${flags}/${pattern}`;
    if (!made.has(key)) made.set(key, factory(pattern, flags));
    return made.get(key)!;
  };
  return Object.assign(remembering, { agreesWithRegExp: optionOf(factory, "agreesWithRegExp") === true });
}

/** A pattern that the factory refuses is an error in the path, and is found when compiling. Gives its cost. */
export function tryFactory(factory: RegexFactory, { pattern, flags }: Translation, site: Site): number {
  let matcher: Matcher | undefined;
  try {
    matcher = factory(pattern, flags);
  } catch (error) {
    throw invalidPattern(error instanceof Error ? error.message : String(error), site);
  }
  if (typeof matcher?.test !== "function")
    throw new SqlJsonPathError("22023", "The regex option must return { test(text) }");
  const cost = optionOf(matcher, "cost");
  return typeof cost === "number" && cost > 0 ? cost : 0;
}
