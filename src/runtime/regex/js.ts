import { SqlJsonPathSyntaxError } from "../errors.js";
import { checkFlags, escapeRegex, validated, type RegexTranslator } from "./translation.js";

/** JavaScript's own syntax and flags, plus `q`. No flag that keeps state in the `RegExp` is passed on. */
export const translateJsRegex: RegexTranslator = (text, given, site) => {
  checkFlags(given, "dgimqsuvy", site);
  if (given.includes("u") && given.includes("v")) {
    throw new SqlJsonPathSyntaxError("42601", 'The like_regex flags "u" and "v" exclude each other', site);
  }
  const flags = [..."imsuv"].filter(flag => given.includes(flag)).join("");
  const { pattern } = validated({ pattern: given.includes("q") ? escapeRegex(text) : text, flags }, site);
  if (!given.includes("y")) return { pattern, flags };
  return { pattern: `${flags.includes("m") ? "(?<![\\s\\S])" : "^"}(?:${pattern})`, flags };
};
