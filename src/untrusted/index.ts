// `sqljsonpath/untrusted`: the options for paths that strangers type.
import type { Matcher, RegexFactory } from "../runtime/regex/matcher.js";
import { badOption } from "../query/options.js";
import { workOn } from "./repeats.js";
import { NOTHING, translate } from "./translate.js";

export type { RegexFactory };

/** What is used of the class `RE2JS`, from the package `re2js`. */
export interface Re2 {
  compile(pattern: string): { matcher(text: string): { find(): boolean } };
}

export interface SafeOptions {
  readonly maxPathLength: number;
  readonly maxSteps: number;
  /** For a `RuleSet`. It is ten times `maxSteps`, so that one costly rule cannot starve the others. */
  readonly maxStepsPerEvent: number;
  readonly regex: RegexFactory;
}

function matcherOf(re2: Re2, pattern: string, flags: string): Matcher {
  const { source, size, repeats, prepare } = translate(pattern, flags);
  // For a pattern that is all anchored, RE2 would build tables of megabytes. An alternative that never matches stops that.
  const program = re2.compile(`${source}|${NOTHING}`);
  // `program.test` is faster, but keeps a cache of megabytes for each pattern.
  const test = (text: string): boolean => program.matcher(prepare(text)).find();
  return { test, cost: size, workOn: text => workOn(text, size, repeats, /[uv]/.test(flags)) };
}

/** Options for `compile`, `RuleSet` and the table functions that bound the time and memory that a path can take. */
export function safeOptions(re2: Re2): SafeOptions {
  if (typeof re2?.compile !== "function") badOption('safeOptions takes RE2JS, from import { RE2JS } from "re2js"');
  const regex = Object.assign((pattern: string, flags: string) => matcherOf(re2, pattern, flags), {
    agreesWithRegExp: true,
  });
  return { maxPathLength: 2000, maxSteps: 100_000, maxStepsPerEvent: 1_000_000, regex };
}
