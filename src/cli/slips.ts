// What was probably meant by a flag that does not exist.
import { nearest } from "../ast/spelling.js";
import type { Flags } from "./flags.js";

/** Flags of jq and grep, and ours that do the same. */
const HABITS = new Map(
  Object.entries({
    "--arg": "--var NAME=TEXT",
    "--argjson": "--json-var NAME=JSON",
    "--slurpfile": "--vars FILE",
    "--raw-output": "--raw",
    "--compact-output": "--compact",
    "--indent": "--pretty",
    "--tab": "--pretty",
    "--stream": "--each",
    "--slurp": "--total with an aggregate, as in '$.ms.sum()'",
    "-s": "--total with an aggregate, as in '$.ms.sum()'",
    "--select": "--filter",
    "--invert-match": "--invert",
    "--silent": "--quiet",
    "-v": "--invert",
    "-n": "--line-number",
  }),
);

/** `written` is an argument that starts with a dash, without any `=` and value. */
export function flagMeant(written: string, flags: Flags): string | undefined {
  const habit = HABITS.get(written);
  if (habit) return Object.hasOwn(flags, habit.slice(2).split(" ")[0]!) ? habit : undefined;
  const word = written.replace(/^-+/, "");
  if (word.length < 2) return undefined;
  const names = Object.keys(flags);
  const name = nearest(word, names, word.length < 5 ? 1 : 2) ?? names.find(one => one.startsWith(word));
  return name && `--${name}`;
}
