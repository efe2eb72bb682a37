// `update`, `remove`, `set` and `pick`: each gives a new document, and leaves the old one as it was.
import type { Location } from "../locate/location.js";
import { asItIs } from "../query/call.js";
import { badOption } from "../query/options.js";
import type { Statements } from "../query/query.js";
import type { Config } from "../runtime/settings.js";
import type { ItemFrom, StatementConfig } from "../statement/types.js";
import { changed, picked } from "./copy.js";
import { Inspection } from "./inspect.js";
import { pathsOf } from "./paths.js";
import { refuseHiddenMatches, refuseJsonText, refuseLostMatches } from "./refusals.js";
import type { Search } from "./search.js";
import { MatchTree, REMOVED, type Callback, type Change } from "./tree.js";
import { ChangeAdapter } from "./views.js";

export const REMOVAL: Change = { callback: undefined, value: REMOVED };
/** For `pick`, which only needs its matches marked. */
export const KEEPING: Change = { callback: undefined, value: undefined };

export const replacing = (value: unknown): Change => ({ callback: undefined, value });

export function calling(callback: unknown): Change {
  if (typeof callback !== "function")
    badOption("update takes a function from the old value to the new one, such as () => 0");
  return { callback: callback as Callback, value: undefined };
}

export function addMatches(
  tree: MatchTree,
  searches: readonly Search[],
  change: Change,
  doc: unknown,
  config: Config,
  hasHostObjects = false,
): void {
  for (const search of searches) {
    const call = search.begin(config);
    tree.add(search.find(doc, call, hasHostObjects), change, call.budget);
  }
}

function edit(statements: Statements, doc: unknown, change: Change, config: Config, creates = false): unknown {
  const paths = pathsOf(statements, creates);
  const { searches } = paths;
  const adapter =
    paths.adapt &&
    new ChangeAdapter(
      paths.adapt,
      searches.some(search => search.descends),
    );
  const view = adapter ? adapter.view(doc) : doc;
  if (typeof doc === "string" || (typeof doc === "object" && (doc as Uint8Array | null)?.[Symbol.toStringTag]))
    refuseJsonText(doc, view, searches, config);
  const inspection = new Inspection(paths.maxSteps);
  if (!adapter && typeof doc === "object" && doc !== null) inspection.look(doc, paths.reads);

  const tree = new MatchTree(adapter ? item => adapter.result(item) : asItIs);
  addMatches(tree, searches, change, view ?? null, config, inspection.hasHostObjects);
  if (adapter) for (const search of searches) if (!search.query.adapt) refuseLostMatches(doc, tree, search, config);
  const generator = paths.queries[0]?.engine.generator;
  const result = change === KEEPING ? picked(tree.root, view) : tree.root ? changed(tree.root, generator) : doc;
  if (inspection.mayHideMatches) refuseHiddenMatches(doc, tree, searches, config, change !== KEEPING);
  return result;
}

/** A new document, in which each match is replaced by what `change` gives for it. */
export function update<Given extends Statements, Doc>(
  statements: Given,
  doc: Doc,
  change: (value: ItemFrom<Given, Doc>, location: Location) => unknown,
  config?: StatementConfig,
): Doc;
/** The same, where the callback says what type the values have. */
export function update<Doc, Value = unknown>(
  statements: Statements,
  doc: Doc,
  change: (value: Value, location: Location) => unknown,
  config?: StatementConfig,
): Doc;
export function update(statements: Statements, doc: unknown, change: unknown, config?: StatementConfig): unknown {
  return edit(statements, doc, calling(change), config);
}

/** A new document without the matches. */
export const remove = <Doc>(statements: Statements, doc: Doc, config?: StatementConfig): Doc =>
  edit(statements, doc, REMOVAL, config) as Doc;

/** A new document with `value` at each match. Members that are missing at the end of a path are created. */
export const set = <Doc>(statements: Statements, doc: Doc, value: unknown, config?: StatementConfig): Doc =>
  edit(statements, doc, replacing(value), config, true) as Doc;

/** A new document that has only the matches, and the arrays and objects on the way to them. */
export const pick = (statements: Statements, doc: unknown, config?: StatementConfig): unknown =>
  edit(statements, doc, KEEPING, config);
