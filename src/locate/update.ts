// `update` and `remove`: a new document that shares all that did not change with the old one.
import { badOption } from "../query/options.js";
import { queryOf, type AnyStatement } from "../query/query.js";
import type { Budget } from "../runtime/budget.js";
import { describe } from "../runtime/fault.js";
import { Place, type Found, type Key } from "../runtime/places.js";
import type { Config } from "../runtime/settings.js";
import type { StatementConfig } from "../statement/types.js";
import { locationOf, type Location } from "./location.js";

/** The matches as a tree of the keys that lead to them, in which one that was found twice appears once. */
class Branch {
  readonly children = new Map<Key, Branch>();
  match: Place | undefined = undefined;
  value: unknown = undefined;
  /** What takes the value's place. */
  outcome: unknown = undefined;

  child(key: Key): Branch {
    return this.children.get(key) ?? this.children.set(key, new Branch()).get(key)!;
  }
}

function treeOf(matches: readonly Found[]): Branch {
  const root = new Branch();
  const branches = new Map<Place, Branch>();
  for (const source of matches) {
    if (!(source instanceof Place))
      badOption(
        `Only a value of the document can be changed, but the path computed ${describe(source.value)} or took it from a variable`,
      );
    const pending: Place[] = [];
    let known = source;
    for (; known.parent && !branches.has(known); known = known.parent) pending.push(known);
    let branch = branches.get(known) ?? root;
    for (const place of pending.reverse()) branches.set(place, (branch = branch.child(place.key)));
    branch.match = source;
  }
  return root;
}

const REMOVED = Symbol("removed");

type Container = Record<Key, unknown>;

/** The container with its children's outcomes in it. */
function rebuilt({ value, children }: Branch): unknown {
  const changes = [...children].filter(([, child]) => !Object.is(child.outcome, child.value));
  if (changes.length === 0) return value;
  if (Array.isArray(value)) {
    const copy = [...value];
    for (const [index, { outcome }] of changes) copy[index as number] = outcome;
    return copy.filter(element => element !== REMOVED);
  }
  // With no prototype for now, so that assigning meets no setter, such as that of `__proto__`.
  const copy = Object.assign(Object.create(null), value) as Container;
  for (const [key, { outcome }] of changes) {
    if (outcome === REMOVED) delete copy[key];
    else copy[key] = outcome;
  }
  const result = { ...copy };
  // An error's message and stack are its own, but not enumerable.
  for (const key of Reflect.ownKeys(value as object) as string[]) {
    const outcome = children.get(key)?.outcome;
    if (Object.prototype.propertyIsEnumerable.call(value, key) || outcome === REMOVED) continue;
    const kept = children.has(key) ? outcome : (value as Container)[key];
    Object.defineProperty(result, key, {
      __proto__: null,
      value: kept,
      writable: true,
      configurable: true,
      enumerable: false,
    } as PropertyDescriptor);
  }
  return Object.setPrototypeOf(result, Object.getPrototypeOf(value));
}

/** Inner places first, and without recursion, since a document can be 10,000 levels deep. */
function changed(root: Branch, doc: unknown, change: (value: unknown, place: Place) => unknown): unknown {
  root.value = doc;
  const open = [{ branch: root, children: root.children.entries() }];
  for (let top = open[0]; top; top = open.at(-1)) {
    const { branch } = top;
    const next = top.children.next();
    if (next.done) {
      open.pop();
      const value = branch.children.size > 0 ? rebuilt(branch) : branch.value;
      branch.outcome = branch.match ? change(value, branch.match) : value;
    } else {
      const [key, child] = next.value;
      child.value = (branch.value as Container)[key] ?? null;
      open.push({ branch: child, children: child.children.entries() });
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
