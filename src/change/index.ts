// `update`, `remove`, `set` and `pick`: each gives a new document, and leaves the old one as it was.
import type { Location } from "../locate/location.js";
import { asItIs } from "../query/call.js";
import { badOption } from "../query/options.js";
import type { Statements } from "../query/query.js";
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import type { Config } from "../runtime/settings.js";
import type { ItemFrom, StatementConfig } from "../statement/types.js";
import { changed, picked } from "./copy.js";
import { Inspection } from "./inspect.js";
import { pathsOf, type Paths } from "./paths.js";
import { findsInCauses, placesIn, refuseHiddenMatches, refuseJsonText, refuseLostMatches } from "./refusals.js";
import type { Search } from "./search.js";
import { MatchTree, REMOVED, type Callback, type Change } from "./tree.js";
import { attempt, ChangeAdapter } from "./views.js";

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

/** After `.**` has gone round in a circle. That may be in an error's cause, where there may be nothing to change. */
function matchesDespite(error: unknown, paths: Paths, change: Change, doc: unknown, config: Config): MatchTree {
  if (!(error instanceof SqlJsonPathLimitError) || error.code !== "54001") throw error;
  const tree = new MatchTree(asItIs);
  const isDone = attempt(() => (addMatches(tree, paths.searches, change, doc, config), true));
  if (isDone && !findsInCauses(doc, tree, paths.searches, config)) return tree;
  // An ORM's record contains itself, but not as `adapt` shows it.
  refuseHiddenMatches(doc, new MatchTree(asItIs), isDone ? [] : paths.searches, config, false);
  throw error;
}

function editAsItIs(paths: Paths, doc: unknown, change: Change, config: Config): unknown {
  const { searches, queries } = paths;
  refuseJsonText(doc, doc, searches, config);
  const inspection = new Inspection(paths.maxSteps);
  if (typeof doc === "object" && doc !== null) inspection.look(doc, paths.reads);
  let tree = new MatchTree(asItIs);
  try {
    addMatches(tree, searches, change, doc ?? null, config, inspection.hasHostObjects);
  } catch (error) {
    tree = matchesDespite(error, paths, change, doc, config);
  }
  const { root } = tree;
  const result = change === KEEPING ? picked(root, doc) : root ? changed(root, queries[0]!.engine.generator) : doc;
  if (inspection.mayHideMatches) refuseHiddenMatches(doc, tree, searches, config, change !== KEEPING);
  return result;
}

function editAdapted({ searches, adapt }: Paths, doc: unknown, change: Change, config: Config): unknown {
  const adapter = new ChangeAdapter(
    adapt!,
    searches.some(search => search.descends),
  );
  const view = adapter.view(doc);
  refuseJsonText(doc, view, searches, config);
  const tree = new MatchTree(item => adapter.result(item));
  addMatches(tree, searches, change, view ?? null, config);
  for (const search of searches) if (!search.query.adapt) refuseLostMatches(doc, tree, search, config);
  if (change === KEEPING) return picked(tree.root, view);
  if (tree.root) return changed(tree.root);
  // A `toJSON` may leave out a secret that the object itself has. As plain data, the document is rid of it.
  const isHidden = searches.some(search => attempt(() => placesIn(doc, search, config, true).length));
  return isHidden ? adapter.result(view) : doc;
}

function edit(statements: Statements, doc: unknown, change: Change, config: Config, creates = false): unknown {
  const paths = pathsOf(statements, creates);
  return (paths.adapt ? editAdapted : editAsItIs)(paths, doc, change, config);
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
