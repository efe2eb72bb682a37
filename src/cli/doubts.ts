// Finds the records for which a condition is neither true nor false, as `$.s >= 500` is for `{"s":"503"}`.
import { accessorsOf, isFilter } from "../ast/roles.js";
import { compile, trace, type TraceOptions } from "../index.js";
import { has } from "../plan/parts.js";
import { Effect } from "../plan/types.js";
import type { Query } from "../query/query.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import type { CompileOptions } from "../statement/types.js";
import type { JobConfig } from "./variables.js";

export interface Doubts {
  readonly has: (record: unknown) => boolean;
  /** For a whole record that has them. */
  readonly reasonFor: (record: unknown) => string | undefined;
}

function unlessFailing<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch (error) {
    if (error instanceof SqlJsonPathError) return undefined;
    throw error;
  }
}

/** Each is a path that matches if one part is unknown, and a path that never matches, whose trace says why. */
function partsOf(query: Query, asFilter: boolean): (readonly [doubt: string, failing: string])[] {
  const { root, predicate } = query.tree();
  // In lax mode, since a missing member is nothing to remark on. Spaces keep the spans right.
  const source = query.source.replace(/^\s*(?:strict|lax)\b/i, mode => " ".repeat(mode.length));
  const whole = predicate ? `(${source})` : `exists(${source})`;
  const filters = predicate ? [] : accessorsOf(root).filter(isFilter);
  return [
    // Without --filter, an unknown predicate prints null, and an error is reported.
    ...(asFilter && (predicate || has(query.plan().items, Effect.Fails))
      ? [[`(${whole}) is unknown`, `${whole} && 1 == 0`] as const]
      : []),
    ...filters.map(({ span }) => {
      const [before, condition] = [source.slice(0, span!.start), source.slice(span!.start + 1, span!.end)];
      return [`exists(${before}? (${condition} is unknown))`, `${before}? (${condition} && 1 == 0)`] as const;
    }),
  ];
}

export function doubtsOf(
  query: Query,
  asFilter: boolean,
  options: CompileOptions,
  config: JobConfig & TraceOptions,
): Doubts | undefined {
  // A part of a path may not be a path, as when a parenthesis opens before a filter and closes after it.
  const parts = partsOf(query, asFilter).flatMap(([doubt, failing]) => {
    const test = unlessFailing(() => compile(doubt, options).test);
    return test ? { test: (record: unknown) => unlessFailing(() => test(record, config)) === true, failing } : [];
  });
  if (parts.length === 0) return undefined;
  return {
    has: record => parts.some(({ test }) => test(record)),
    reasonFor(record) {
      const { failing } = parts.find(({ test }) => test(record)) ?? parts[0]!;
      const reasons = unlessFailing(
        () => trace(compile(failing, { ...options, engine: "interpreter" }), record, config).reasons,
      );
      return reasons?.find(({ code }) => code === "type-mismatch" || code === "error")?.message;
    },
  };
}
