// The one way from a statement, a table or a RuleSet to what stands behind it.
import type { Functions } from "../ast/methods.js";
import type { Reads } from "../plan/reads.js";
import type { Method } from "../plan/types.js";
import type { RegexFactory } from "../runtime/regex/matcher.js";
import type { Setup } from "./call.js";
import type { Engine } from "./engine.js";

/** A `Query`, or the queries of a table or a RuleSet together. */
export interface Reader {
  readonly engine: Engine;
  /** What it can see of a document, or `undefined` if that is not known just now. */
  reads(isForDocument?: boolean): Reads | undefined;
}

/** With its source and dialect, this is enough to make a statement's `Query` again. Precompiled modules store it. */
export interface StoredSetup extends Omit<Setup, "variables"> {
  readonly regex: RegexFactory | undefined;
  readonly functions?: Functions | undefined;
  /** A module of format 1 does not tell its `maxSteps`. */
  readonly hidesLimit?: boolean;
  /** A module's code for `locate` and the changes. `rootPlace` tells whose places it makes, if there are two copies of the package. */
  readonly places?: { readonly general: Method; readonly bound: Method; readonly rootPlace: unknown };
}

export interface Handle {
  readonly owner: object;
  /** Only a statement has one. */
  readonly setup: StoredSetup | undefined;
  /** A precompiled statement has none until a feature needs it, since making one takes the parser. */
  reader: Reader | undefined;
}

/** Registered, so that the CommonJS and the ES copy of the package know each other's statements. */
const HANDLE = /* @__PURE__ */ Symbol.for("sqljsonpath.handle");

/** A copy such as `{ ...statement }` has the handle too, and so keeps the statement's limits. */
export function withHandle<Owner extends object>(owner: Owner, reader: Reader | undefined, setup?: StoredSetup): Owner {
  const handle: Handle = { owner, setup, reader };
  return Object.assign(owner, { [HANDLE]: () => handle });
}

export const handleOf = (target: unknown): Handle | undefined =>
  (target as { [HANDLE]?: () => Handle } | null | undefined)?.[HANDLE]?.();
