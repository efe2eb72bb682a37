// From a tree of matches to the new document, which shares all that did not change with the old one.
import { isCollection } from "../adapt/containers.js";
import { locationOf } from "../locate/location.js";
import type { Generator } from "../query/engine.js";
import { badOption } from "../query/options.js";
import { isError } from "../runtime/host-objects.js";
import { isContainer, isDate } from "../runtime/items.js";
import { define, isEnumerable } from "../runtime/own.js";
import type { Key } from "../runtime/places.js";
import { REMOVED, type Branch } from "./tree.js";

type Container = Record<Key, unknown>;

export const USE_ADAPT = "Compile the path with { adapt: true }";

/** A `DOMException` has these as getters, which would not work on a copy. */
const ERROR_FIELDS = ["name", "message", "code"] as const;

/** One that `util.types.isNativeError` accepts, with nothing of its own yet. */
function blankError(like: Error): object {
  const error = new Error();
  delete error.stack;
  if (like[Symbol.toStringTag as never] === "DOMException")
    for (const key of ERROR_FIELDS) define(error, key, like[key as never], false);
  return error;
}

/** A copy with the same prototype, and with the members that are not enumerable, such as an error's message. */
function copyOf(object: Container, generator: Generator | undefined): Container {
  const prototype: object | null = Object.getPrototypeOf(object);
  const size = Object.keys(object).length;
  const isUsual =
    prototype === Object.prototype &&
    Object.getOwnPropertyNames(object).length === size &&
    Object.getOwnPropertySymbols(object).length === 0;
  if (isUsual) return (generator?.spread(object, size) as Container | undefined) ?? { ...object };
  if (isCollection(object))
    badOption(
      `A ${(object as { [Symbol.toStringTag]: string })[Symbol.toStringTag]} cannot be changed as an object. ${USE_ADAPT}`,
    );
  const copy = isError(object) ? blankError(object) : isDate(object) ? new Date(object) : {};
  for (const key of Reflect.ownKeys(object) as string[]) define(copy, key, object[key], isEnumerable(object, key));
  return Object.setPrototypeOf(copy, prototype);
}

const isChanged = ({ outcome, value }: Branch): boolean => !Object.is(outcome, value);

function rebuiltArray(array: readonly unknown[], first: Branch): unknown[] {
  const copy = [...array];
  let removes = false;
  for (let child: Branch | undefined = first; child; child = child.next) {
    if (isChanged(child)) copy[child.place.key as number] = child.outcome;
    removes ||= child.outcome === REMOVED;
  }
  return removes ? copy.filter(element => element !== REMOVED) : copy;
}

function withOutcomes(copy: Container, first: Branch): Container {
  for (let child: Branch | undefined = first; child; child = child.next) {
    const { outcome } = child;
    const key = child.place.key as string;
    if (!isChanged(child)) continue;
    if (Object.hasOwn(copy, key)) {
      if (outcome === REMOVED) delete copy[key];
      else copy[key] = outcome;
    }
    // Under `adapt`, the member of an error may be a getter of its class, which can only be hidden.
    else define(copy, key, outcome === REMOVED ? undefined : outcome, outcome !== REMOVED);
  }
  return copy;
}

/** The value with its children's outcomes in it. Where `set` goes through nothing or `null`, there is a new object. */
function rebuilt({ value, first }: Branch, generator: Generator | undefined): unknown {
  let child = first;
  while (child && !isChanged(child)) child = child.next;
  if (!child) return value;
  if (Array.isArray(value)) return rebuiltArray(value, child);
  return withOutcomes(value ? copyOf(value as Container, generator) : {}, child);
}

function applyChange(branch: Branch, generator: Generator | undefined): void {
  const { change } = branch;
  if (change && !change.callback) {
    branch.outcome = change.value;
    branch.isReplaced = true;
    return;
  }
  const [value, callback] = [rebuilt(branch, generator), change?.callback];
  branch.outcome = callback ? callback(value, locationOf(branch.place, branch.budget)) : value;
  branch.isReplaced = !Object.is(branch.outcome, value);
}

/** Gives every branch its outcome. */
export function changed(root: Branch, generator?: Generator): unknown {
  root.eachInnerFirst(branch => applyChange(branch, generator));
  return root.outcome === REMOVED
    ? badOption("The path matches the document itself, which cannot be removed")
    : root.outcome;
}

function keepMatches(branch: Branch): void {
  const { value, parent, place } = branch;
  // Under `adapt`, the parent has the value in the form in which the new document is to hold it.
  if (branch.change) branch.outcome = parent ? ((parent.value as Container)[place.key] ?? null) : value;
  else if (Array.isArray(value)) {
    const inOrder = branch.children().sort((a, b) => (a.place.key as number) - (b.place.key as number));
    branch.outcome = inOrder.map(({ outcome }) => outcome);
  } else {
    const object = (branch.outcome = {});
    // This puts the members in the order of the document.
    if (branch.first!.next) for (const key of Object.keys(value!)) if (branch.find(key)) define(object, key, undefined);
    for (const { place, outcome } of branch.children()) define(object, place.key as string, outcome);
  }
}

/** The matches alone, in new arrays and plain objects. */
export function picked(root: Branch | undefined, doc: unknown): unknown {
  if (!root) return Array.isArray(doc) ? [] : isContainer(doc) ? {} : null;
  root.eachInnerFirst(keepMatches);
  return root.outcome;
}
