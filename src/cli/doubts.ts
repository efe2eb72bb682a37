// Finds the records for which a condition is neither true nor false, as `$.s >= 500` is for `{"s":"503"}`.
import { accessorsOf, isConst, isFilter } from "../ast/roles.js";
import { walk } from "../ast/walk.js";
import { compile, trace, type Trace, type TraceOptions } from "../index.js";
import { has } from "../plan/parts.js";
import { Effect } from "../plan/types.js";
import type { Query } from "../query/query.js";
import { unlessFailing } from "../runtime/errors.js";
import type { CompileOptions } from "../statement/types.js";
import type { JobConfig } from "./variables.js";

export interface Doubts {
  readonly has: (record: unknown) => boolean;
  /** For a whole record that has them. */
  readonly reasonFor: (record: unknown) => string | undefined;
}

/** Each is a path that matches if one part is unknown, and a path that never matches, whose trace says why. */
function partsOf(query: Query, asFilter: boolean): (readonly [doubt: string, failing: string])[] {
  const tree = query.tree();
  // In lax mode, since a missing member is nothing to remark on. Spaces keep the spans right.
  const source = query.source.replace(/^\s*(?:strict|lax)\b/i, mode => " ".repeat(mode.length));
  const whole = tree.predicate ? `(${source})` : `exists(${source})`;
  // Without --filter, an unknown predicate prints null, and an error is reported.
  const mayBeUnknown = asFilter && (tree.predicate || has(query.plan().items, Effect.Fails));
  const parts: [string, string][] = mayBeUnknown ? [[`(${whole}) is unknown`, `${whole} && 1 == 0`]] : [];
  let searches = false;
  walk(tree, node => {
    searches ||= node.kind === "any";
    for (const { span } of isConst(node, "root") ? accessorsOf(node).filter(isFilter) : []) {
      const [before, condition] = [
        source.slice(node.span!.start, span!.start),
        source.slice(span!.start + 1, span!.end),
      ];
      parts.push([`exists(${before}? (${condition} is unknown))`, `${before}? (${condition} && 1 == 0)`]);
    }
  });
  // `.**` is meant to meet values of every type.
  return searches ? [] : parts;
}

/** Those of any of several paths. */
export function anyDoubts(each: readonly (Doubts | undefined)[]): Doubts | undefined {
  const all = each.filter(doubts => doubts !== undefined);
  if (all.length <= 1) return all[0];
  return {
    has: record => all.some(doubts => doubts.has(record)),
    reasonFor: record => all.find(doubts => doubts.has(record))?.reasonFor(record),
  };
}

export function doubtsOf(
  query: Query,
  asFilter: boolean,
  options: CompileOptions,
  config: JobConfig & TraceOptions,
): Doubts | undefined {
  // A part of a path may not be a path, as when a parenthesis opens before a filter and closes after it.
  const each = partsOf(query, asFilter).map(([doubt, failing]): Doubts | undefined => {
    const test = unlessFailing(() => compile(doubt, options).test);
    const reasonsFor = (record: unknown): Trace["reasons"] =>
      trace(compile(failing, { ...options, engine: "interpreter" }), record, config).reasons;
    return (
      test && {
        has: record => unlessFailing(() => test(record, config)) === true,
        reasonFor: record =>
          unlessFailing(() => reasonsFor(record))?.find(({ code }) => code === "type-mismatch" || code === "error")
            ?.message,
      }
    );
  });
  return anyDoubts(each);
}
