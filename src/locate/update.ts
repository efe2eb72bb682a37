// `update` and `remove`: a new document that shares all that did not change with the old one.
import { badOption } from "../query/options.js";
import { queryOf, type AnyStatement } from "../query/query.js";
import type { Budget } from "../runtime/budget.js";
import { describe } from "../runtime/fault.js";
import { define, isEnumerable } from "../runtime/own.js";
import { Place, type Found, type Key } from "../runtime/places.js";
import type { Config } from "../runtime/settings.js";
import type { StatementConfig } from "../statement/types.js";
import { locationOf, type Location } from "./location.js";

/** The matches as a tree of the keys that lead to them, in which one that was found twice appears once. */
class MatchTree {
  children: Map<Key, MatchTree> | undefined = undefined;
  match: Place | undefined = undefined;
  value: unknown = undefined;
  /** What takes the value's place. */
  outcome: unknown = undefined;

  child(key: Key): MatchTree {
    this.children ??= new Map();
    return this.children.get(key) ?? this.children.set(key, new MatchTree()).get(key)!;
  }
}

function treeOf(matches: readonly Found[]): MatchTree {
  const root = new MatchTree();
  const branches = new Map<Place, MatchTree>();
  for (const source of matches) {
    if (!(source instanceof Place))
      badOption(
        `Only a value of the document can be changed, but the path computed ${describe(source.value)} or took it from a variable`,
      );
    const pending: Place[] = [];
    let known = source;
    for (; known.parent && !branches.has(known); known = known.parent) pending.push(known);
    let branch = branches.get(known) ?? root;
    for (const place of pending.reverse()) {
      branch = branch.child(place.key);
      if (place !== source) branches.set(place, branch);
    }
    branch.match = source;
  }
  return root;
}

const REMOVED = Symbol("removed");

type Container = Record<Key, unknown>;

/** The container with its children's outcomes in it. */
function rebuilt(value: Container, children: ReadonlyMap<Key, MatchTree>): unknown {
  const changes = [...children.keys()].filter(key => !Object.is(children.get(key)!.outcome, children.get(key)!.value));
  if (changes.length === 0) return value;
  if (Array.isArray(value)) {
    const copy = [...value];
    for (const index of changes) copy[index as number] = children.get(index)!.outcome;
    return copy.filter(element => element !== REMOVED);
  }
  const copy = {};
  for (const key of Reflect.ownKeys(value) as string[]) {
    const kept = children.has(key) ? children.get(key)!.outcome : value[key];
    // An error's message and stack are its own, but not enumerable.
    if (kept !== REMOVED) define(copy, key, kept, isEnumerable(value, key));
  }
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}

/** Inner places first, and without recursion, since a document can be 10,000 levels deep. */
function changed(root: MatchTree, doc: unknown, change: (value: unknown, place: Place) => unknown): unknown {
  root.value = doc;
  const open = [{ branch: root, rest: root.children?.entries() }];
  for (let top = open[0]; top; top = open.at(-1)) {
    const { branch } = top;
    const [key, child] = top.rest?.next().value ?? [];
    if (child) {
      child.value = (branch.value as Container)[key!] ?? null;
      open.push({ branch: child, rest: child.children?.entries() });
    } else {
      open.pop();
      const value = branch.children ? rebuilt(branch.value as Container, branch.children) : branch.value;
      branch.outcome = branch.match ? change(value, branch.match) : value;
    }
  }
  return root.outcome;
}

function edit(
  statement: AnyStatement,
  doc: unknown,
  config: Config,
  change: (value: unknown, place: Place, budget: Budget | undefined) => unknown,
): unknown {
  const query = queryOf(statement);
  // A default is not a match. One that hid an error would leave a document half changed without a word.
  const call = { ...query.begin(config), defaultOnEmpty: undefined, defaultOnError: undefined };
  const root = call.view(doc) ?? null;
  const matches = query.run("places", root, call) as Found[];
  if (matches.length === 0) return doc;
  return changed(treeOf(matches), call.result(root), (value, place) => change(value, place, call.budget));
}

/** A new document, in which each match is replaced by what `change` gives for it. */
export function update<Doc, Value = unknown>(
  statement: AnyStatement,
  doc: Doc,
  change: (value: Value, location: Location) => unknown,
  config?: StatementConfig,
): Doc {
  if (typeof change !== "function")
    badOption("update takes a function from the old value to the new one, such as () => 0");
  return edit(statement, doc, config, (value, place, budget) =>
    change(value as Value, locationOf(place, budget)),
  ) as Doc;
}

/** A new document without the matches. */
export function remove<Doc>(statement: AnyStatement, doc: Doc, config?: StatementConfig): Doc {
  return edit(statement, doc, config, (_, place) =>
    place.parent ? REMOVED : badOption("The path matches the document itself, which cannot be removed"),
  ) as Doc;
}
