// `trace`: why a filter does not keep a document.
import { routeFor } from "../plan/route.js";
import type { Is } from "../plan/types.js";
import type { Call } from "../query/call.js";
import { queryOf, type AnyStatement, type Query } from "../query/query.js";
import { clip, printable, SqlJsonPathError, SqlJsonPathLimitError } from "../runtime/errors.js";
import { hasOwn } from "../runtime/own.js";
import { Place } from "../runtime/places.js";
import { optionOf } from "../runtime/settings.js";
import type { StatementConfig } from "../statement/types.js";
import { Closures, Explainer } from "./explainer.js";
import { TracingFrame } from "./follow.js";
import { Findings, type Reason } from "./reasons.js";
import { Wording } from "./wording.js";

export interface TraceOptions {
  /** `false` keeps the values of the document and of the variables out of the reasons. */
  readonly values?: boolean | undefined;
}

export interface Trace<Result = boolean> {
  /** What `test` gives. */
  readonly result: Result;
  /** Empty when the document matches. */
  readonly reasons: readonly Reason[];
  /** The result and the reasons, for a person to read. */
  toString(): string;
}

/** Explaining evaluates what `test` skips or caches, so it has a limit even where the statement has none. */
const DEFAULT_MAX_STEPS = 10_000_000;

const closuresOf = (query: Query): Closures =>
  new Closures(routeFor(query.unoptimised(query.maxSteps ?? DEFAULT_MAX_STEPS), "test"));

function reasonsFor(
  closures: Closures,
  root: unknown,
  call: Call,
  showsValues: boolean,
  failure?: SqlJsonPathError,
): Reason[] {
  const { body, plan } = closures.route;
  // The search has a budget of its own, so that a document which `test` can judge is also explained.
  const budget = { left: plan.maxSteps! };
  const frame = new TracingFrame(closures.route, root, { ...call, defaultOnError: undefined }, budget);
  const [findings, wording, top] = [new Findings(budget), new Wording(showsValues, budget), new Place(root)];
  const explainer = new Explainer(closures, frame, wording, findings);
  const { site } = plan.items;
  try {
    if (failure instanceof SqlJsonPathLimitError) findings.add(wording.stopped(failure, site, top));
    else if (failure) throw failure;
    else if (hasOwn(body, "head")) explainer.chain(body, top);
    else explainer.predicate((body as Is).operand, true, top);
  } catch (error) {
    if (!(error instanceof SqlJsonPathError)) throw error;
    findings.add(
      error instanceof SqlJsonPathLimitError ? wording.limit(error, site, top) : wording.thrown(error, site, top),
    );
  }
  if (findings.isEmpty) findings.add(wording.nothing(site, top));
  return findings.reasons(showsValues ? call.result : undefined);
}

function textOf(reasons: readonly Reason[]): string {
  const lines = reasons.map(({ pointer, message }) => printable(`- At ${clip(pointer, 200) || "the top"}: ${message}`));
  return reasons.length === 0 ? "The document matches." : ["The document does not match.", ...lines].join("\n");
}

/** Explains a result that is known. `failure` is the error that evaluating the path ended in, if any. */
export function traceOf<Result>(
  query: Query,
  root: unknown,
  call: Call,
  result: Result,
  options: TraceOptions | undefined,
  failure?: SqlJsonPathError,
): Trace<Result> {
  const showsValues = optionOf(options, "values") !== false;
  const reasons = result === true ? [] : reasonsFor(query.derive(closuresOf), root, call, showsValues, failure);
  const toString = { __proto__: null, value: () => textOf(reasons) } as PropertyDescriptor;
  return Object.defineProperty({ result, reasons }, "toString", toString);
}

/** What `test` gives for the document, and if that is not `true`, why not. */
export function trace<OnError = never>(
  statement: AnyStatement,
  doc: unknown,
  config?: StatementConfig<unknown, OnError> & TraceOptions,
): Trace<boolean | OnError> {
  const query = queryOf(statement);
  const call = query.begin(config);
  const root = call.view(doc) ?? null;
  return traceOf(query, root, call, query.run("keeps", root, call) as boolean | OnError, config);
}
