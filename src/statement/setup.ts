// The options that a statement was compiled with, for the features that evaluate its path in their own way.
import type { Adapt } from "../adapt/index.js";
import type { Defaults } from "../runtime/defaults.js";
import type { RegexFactory } from "../runtime/regex/matcher.js";

export interface Setup {
  readonly maxSteps: number | undefined;
  readonly regex: RegexFactory | undefined;
  readonly adapt: Adapt | undefined;
  readonly defaults: Defaults | undefined;
}

/** A registered symbol, so that a statement from another copy of the package does not lose its options. */
export const SETUP = /* @__PURE__ */ Symbol.for("sqljsonpath.setup");

const PLAIN: Setup = { maxSteps: undefined, regex: undefined, adapt: undefined, defaults: undefined };

export const setupOf = (statement: object): Setup => (statement as { [SETUP]?: Setup })[SETUP] ?? PLAIN;
