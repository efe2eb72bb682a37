import { SqlJsonPathSyntaxError, type Site } from "../errors.js";
import { CONSTRAINTS, literal, NAMED_CLASSES, union } from "./characters.js";
import { checkFlags, escapeRegex, invalidPattern, validated, type RegexTranslator } from "./translation.js";

/** An escape, or a whole class. */
const TOKEN = /\\[^]|\[(\^?)((?:\[:[\w^<>]+:\]|\\[^]|[^\]\\])*)\]/g;
const NAMED_CLASS = /\\[^]|-?\[:([\w^<>]+):\]-?/g;

/** Under the `m` flag, `^` and `$` would match at every line. Under `u`, V8 finds the lookaround alone inside a surrogate pair. */
const ANCHORS: Readonly<Record<string, string>> = { ...CONSTRAINTS, A: "^(?<![\\s\\S])", Z: "$(?![\\s\\S])" };

/**
 * Gives PostgreSQL's meaning to its classes, such as `[[:digit:]]`, and to `\y \Y \m \M \A \Z`. JavaScript would read
 * them as plain letters and brackets, which nobody intends.
 */
function withPostgresSyntax(text: string, site: Site): string {
  return text.replace(TOKEN, (token, caret?: string, inside?: string) => {
    if (inside === undefined) return Object.hasOwn(ANCHORS, token[1]!) ? ANCHORS[token[1]!]! : token;
    const names = [...inside.matchAll(NAMED_CLASS)].flatMap(([, name]) => name ?? []);
    const unknown = names.find(name => !NAMED_CLASSES.has(name));
    if (unknown) throw invalidPattern(`there is no class [:${unknown}:]`, site);
    if (names.length === 0) return token;
    // What is left of `[a[:digit:]-z]` or `[[:alpha:]^]` must not make a range or a negation with its new neighbours.
    const members = inside
      .replace(NAMED_CLASS, (part, name) => (!name ? part : part.includes("-") ? literal("-") : ""))
      .replace(/^[-^]|(?<!\\)-$/g, literal);
    return union([{ members }, ...names.map(name => NAMED_CLASSES.get(name)!)], caret === "^");
  });
}

/** The `u` flag refuses an escape that is not needed, such as `\-` or `\_`. */
const withoutNeedlessEscapes = (pattern: string): string =>
  pattern.replace(/\\([^])/g, (escape, character: string) =>
    /[ !"#%&',:;<=>@_`~-]/.test(character) ? literal(character) : escape,
  );

/** JavaScript's own syntax and flags, plus `q` and the above. No flag that keeps state in the `RegExp` is passed on. */
export const translateJsRegex: RegexTranslator = (written, given, site) => {
  checkFlags(given, "dgimqsuvy", site);
  if (given.includes("u") && given.includes("v")) {
    throw new SqlJsonPathSyntaxError("42601", 'The like_regex flags "u" and "v" exclude each other', site);
  }
  const isQuoted = given.includes("q");
  const text = isQuoted ? escapeRegex(written) : written.replace(/^\(\?i\)/, "");
  const translated = isQuoted ? text : withPostgresSyntax(text, site);
  // PostgreSQL's letters are Unicode's, which JavaScript can name only under the `u` flag.
  const needsUnicode = translated !== text && /\\p\{/.test(translated) && !/[uv]/.test(given);
  const wanted = given + (needsUnicode ? "u" : "") + (!isQuoted && text !== written ? "i" : "");
  const flags = [..."imsuv"].filter(flag => wanted.includes(flag)).join("");
  const { pattern } = validated(
    { pattern: needsUnicode ? withoutNeedlessEscapes(translated) : translated, flags },
    site,
  );
  if (!given.includes("y")) return { pattern, flags };
  return { pattern: `${flags.includes("m") ? ANCHORS.A : "^"}(?:${pattern})`, flags };
};
