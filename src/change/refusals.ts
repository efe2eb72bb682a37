// Documents in which a change would leave a match behind, and give no sign of that.
import { parseExact } from "../runtime/json/parse.js";
import { stringify } from "../json/stringify.js";
import { keysTo, pointerOf } from "../locate/location.js";
import { badOption } from "../query/options.js";
import { clip, SqlJsonPathLimitError } from "../runtime/errors.js";
import { isBytes } from "../runtime/host-objects.js";
import { isContainer, isObject, type JsonObject } from "../runtime/items.js";
import { Place, type Key } from "../runtime/places.js";
import type { Config } from "../runtime/settings.js";
import { USE_ADAPT } from "./copy.js";
import { looksDifferent } from "./inspect.js";
import type { Search } from "./search.js";
import type { Branch, MatchTree } from "./tree.js";
import { attempt, CautiousAdapter } from "./views.js";

const USE_OVER_JSON = 'Parse it first, or use overJson from "sqljsonpath/records"';

/** Of a string that may be JSON Lines, this many are tried. */
const MAX_LINES = 100;

const nameOf = (place: Place): string => JSON.stringify(clip(pointerOf(place, undefined)));

/** What is found before any error in the data. */
export function placesIn(doc: unknown, search: Search, config: Config, hasHostObjects = false): Place[] {
  const call = { ...search.begin(config), silent: true };
  try {
    return search.find(doc, call, hasHostObjects).filter(found => found instanceof Place);
  } catch (error) {
    // Without the steps to look, nothing can be promised.
    if (error instanceof SqlJsonPathLimitError && error.code === "54000") throw error;
    return [];
  }
}

/** Under `adapt` bytes are an array, of which a path may well mean an element. */
export function refuseJsonText(doc: unknown, view: unknown, searches: readonly Search[], config: Config): void {
  const hasMatch = (root: unknown): boolean => searches.some(search => placesIn(root, search, config).length > 0);
  if (isObject(doc) && isBytes(doc) && (view === doc || !hasMatch(view)))
    badOption(`The document is bytes, in which a path finds nothing. ${USE_OVER_JSON}`);
  if (typeof doc !== "string" || !/^\s*[[{]/.test(doc) || hasMatch(doc)) return;
  const parse = (text: string): unknown => attempt(() => parseExact(text.trim()));
  const whole = parse(doc);
  const records = whole === undefined ? doc.split("\n", MAX_LINES).map(parse) : [whole];
  if (records.some(record => isContainer(record) && hasMatch(record)))
    badOption(`The document is a string of JSON text, and the path matches inside it. ${USE_OVER_JSON}`);
}

const valueAt = (view: unknown, keys: readonly Key[]): unknown =>
  keys.reduce((value, key) => (isContainer(value) ? (value as JsonObject)[key] : undefined), view);

const isSame = (a: unknown, b: unknown): boolean =>
  isContainer(a) ? attempt(() => stringify(a)) === attempt(() => stringify(b)) : String(a) === String(b);

/** Whether the new document still has a value that `adapt` found in the old one. */
function isLeftBehind(match: Place, doc: unknown, tree: MatchTree, adapter: CautiousAdapter): boolean {
  const keys = keysTo(match);
  let [value, branch, depth] = [doc, tree.root, 0];
  // Down to the first object that `adapt` reads in its own way, a place is the same for both.
  for (; depth < keys.length && !branch?.change && !(isObject(value) && looksDifferent(value)); depth++) {
    value = valueAt(value, [keys[depth]!]);
    branch = branch?.find(keys[depth]!);
  }
  if (!branch || branch.change || depth === keys.length) return !branch?.change;
  const rest = keys.slice(depth);
  const twin = rest.reduce<Branch | undefined>((outer, key) => (outer?.change ? outer : outer?.find(key)), branch);
  // The callback may have chosen to keep the value, and an equal element may have moved up into its place.
  if (twin?.change && (!twin.isReplaced || rest.some(key => typeof key === "number"))) return false;
  // What `toJSON` or a getter gives may come from a member that has been changed, as it does in an ORM's record.
  return isSame(match.value, valueAt(adapter.view(branch.outcome), rest));
}

/** For statements without `adapt`. `copies` says that the tree has the outcomes of a change, and not of `pick`. */
export function refuseHiddenMatches(
  doc: unknown,
  tree: MatchTree,
  searches: readonly Search[],
  config: Config,
  copies: boolean,
): void {
  for (const search of searches) {
    const [before, after] = [new CautiousAdapter(search.descends), new CautiousAdapter(false)];
    const missed = placesIn(before.view(doc), search, config).find(match =>
      copies ? isLeftBehind(match, doc, tree, after) : !tree.covers(keysTo(match)),
    );
    if (missed)
      badOption(`The path would miss ${nameOf(missed)}, because of an object that is not plain JSON. ${USE_ADAPT}`);
  }
}

/** Whether the paths find more when they go into the causes of errors, and pass over any object that they meet again. */
export const findsInCauses = (doc: unknown, tree: MatchTree, searches: readonly Search[], config: Config): boolean =>
  searches.some(search =>
    placesIn(new CautiousAdapter(true, true).view(doc), search, config).some(match => !tree.covers(keysTo(match))),
  );

/** For a statement without `adapt` in a list of others that have it, since it too is given their view. */
export function refuseLostMatches(doc: unknown, tree: MatchTree, search: Search, config: Config): void {
  const lost = placesIn(doc, search, config).find(match => !tree.covers(keysTo(match)));
  if (lost) badOption(`Only some of the statements have adapt, under which another would miss ${nameOf(lost)}`);
}
