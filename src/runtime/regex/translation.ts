import { SqlJsonPathSyntaxError, type Site } from "../errors.js";

/** A `like_regex` pattern in JavaScript's syntax. */
export interface Translation {
  readonly pattern: string;
  readonly flags: string;
}

/** How a dialect reads `like_regex`; throws on a bad pattern or flag. */
export type RegexTranslator = (pattern: string, flags: string, site: Site) => Translation;

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

export const invalidPattern = (cause: string, site: Site): SqlJsonPathSyntaxError =>
  new SqlJsonPathSyntaxError("2201B", `Invalid regular expression: ${cause}`, site);

export function checkFlags(flags: string, known: string, site: Site): void {
  const unknown = [...flags].find(flag => !known.includes(flag));
  if (unknown === undefined) return;
  const reason = `"${unknown}" is not a like_regex flag; this dialect has ${[...known].join(", ")}`;
  throw new SqlJsonPathSyntaxError("42601", reason, site);
}

/** Lets the host's own parser have the last word. */
export function validated(translation: Translation, site: Site): Translation {
  try {
    new RegExp(translation.pattern, translation.flags);
    return translation;
  } catch (error) {
    const { message } = error as Error;
    throw invalidPattern(message.slice(message.lastIndexOf(":") + 1).trim(), site);
  }
}
