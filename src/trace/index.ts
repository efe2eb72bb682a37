// `trace`: why a filter does not keep a document.
import { interpretOnDocument } from "../interpreter/index.js";
import { callOn, perStatement, type AnyStatement, type Call } from "../locate/call.js";
import { routeFor } from "../plan/route.js";
import type { Is } from "../plan/types.js";
import { clip, printable, SqlJsonPathError, SqlJsonPathLimitError } from "../runtime/errors.js";
import { hasOwn } from "../runtime/own.js";
import { optionOf, settingsOf } from "../runtime/settings.js";
import { planAgain, planOf } from "../statement/prepare.js";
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

const testOf = perStatement(statement => interpretOnDocument(planOf(statement), "test"));

/** Nothing is optimised, so that every part of the path is there as it was written. */
const closuresOf = perStatement(statement => {
  const plan = planAgain(statement, false);
  return new Closures(routeFor({ ...plan, maxSteps: plan.maxSteps ?? DEFAULT_MAX_STEPS }, "test"));
});

function reasonsFor(closures: Closures, { root, config, result }: Call, showsValues: boolean): Reason[] {
  const { body, plan } = closures.route;
  const frame = new TracingFrame(closures.route, root, { ...settingsOf(config), defaultOnError: undefined });
  const [findings, wording, top] = [new Findings(), new Wording(showsValues), { item: root, source: frame.rootPlace }];
  const explainer = new Explainer(closures, frame, wording, findings);
  const { site } = plan.items;
  try {
    if (hasOwn(body, "head")) explainer.chain(body, top);
    else explainer.predicate((body as Is).operand, true, top);
  } catch (error) {
    if (!(error instanceof SqlJsonPathError)) throw error;
    findings.add(
      error instanceof SqlJsonPathLimitError ? wording.limit(error, site, top) : wording.thrown(error, site, top),
    );
  }
  if (findings.isEmpty) findings.add(wording.nothing(site, top));
  return findings.reasons(showsValues ? result : undefined);
}

function textOf(reasons: readonly Reason[]): string {
  const lines = reasons.map(({ pointer, message }) => printable(`- At ${clip(pointer, 200) || "the top"}: ${message}`));
  return reasons.length === 0 ? "The document matches." : ["The document does not match.", ...lines].join("\n");
}

/** What `test` gives for the document, and if that is not `true`, why not. */
export function trace<OnError = never>(
  statement: AnyStatement,
  doc: unknown,
  config?: StatementConfig<unknown, OnError> & TraceOptions,
): Trace<boolean | OnError> {
  const test = testOf(statement);
  const call = callOn(statement, doc, config);
  const result = test(call.root, call.config) as boolean | OnError;
  const reasons = result === true ? [] : reasonsFor(closuresOf(statement), call, optionOf(config, "values") !== false);
  const toString = { __proto__: null, value: () => textOf(reasons) } as PropertyDescriptor;
  return Object.defineProperty({ result, reasons }, "toString", toString);
}
