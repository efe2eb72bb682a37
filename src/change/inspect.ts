// Looks over the part of a document that paths can read, for objects that are not plain JSON. Usually there are none.
import { gettersOf, isConverted } from "../adapt/containers.js";
import { libraryValue } from "../adapt/libraries.js";
import type { Reads, Wildcard } from "../plan/reads.js";
import { hasToJson, isBytes, isError, ownKeysToChange } from "../runtime/host-objects.js";
import { isContainer, type JsonObject } from "../runtime/items.js";
import { attempt } from "./views.js";

/** A document that is deeper may contain itself. */
const MAX_DEPTH = 200;

/** Whether `adapt` would show anything but the object's own members. */
export const looksDifferent = (object: object): boolean =>
  isConverted(object) || gettersOf(object).length > 0 || attempt(() => libraryValue(object)) !== undefined;

/** As an `ObjectId` does. A search for a name finds nothing in it either way. */
const standsForScalar = (object: object): boolean => hasToJson(object) && !isContainer(attempt(() => object.toJSON()));

const valuesOf = (object: JsonObject, isUsual: boolean): unknown[] =>
  isUsual ? Object.values(object) : ownKeysToChange(object).map(key => object[key]);

/** How a path comes to a value. One that a wildcard gives matters only for the names inside it. */
type Reach = "named" | Wildcard;

export class Inspection {
  /** Whether there may be an error or bytes. */
  hasHostObjects = false;
  /** Whether `adapt` may find what the paths do not. */
  mayHideMatches = false;

  /** When it has no steps left, it takes both for true. */
  constructor(private stepsLeft: number) {}

  look(value: object, reads: Reads, reach: Reach = "named", depth = 0): void {
    if (depth > MAX_DEPTH) this.stepsLeft = 0;
    if ((this.stepsLeft -= 1 + reads.members.size) < 0) return void (this.hasHostObjects = this.mayHideMatches = true);
    if (Array.isArray(value)) return this.lookAtEach(value, reads, reach, depth);
    const object = value as JsonObject;
    const isUsual = Object.getPrototypeOf(object) === Object.prototype && object.toJSON === undefined;
    if (!isUsual && !this.note(object, reach !== "named" && !reads.isWhole)) return;
    if (reads.isWhole) return this.lookAtEach(valuesOf(object, isUsual), reads, "named", depth);
    for (const [name, inner] of reads.members) {
      const member = isUsual || Object.hasOwn(object, name) ? object[name] : undefined;
      if (typeof member === "object" && member !== null) this.look(member, inner, "named", depth + 1);
    }
    if (reach === "descend") this.lookAtEach(valuesOf(object, isUsual), reads, reach, depth);
    if (!reads.searches) return;
    for (const [wildcard, inner] of reads.searches) {
      if (wildcard === "descend") this.look(object, inner, wildcard, depth);
      else this.lookAtEach(valuesOf(object, isUsual), inner, wildcard, depth);
    }
  }

  /** Gives whether the object has members to look at. */
  private note(object: object, isSearched: boolean): boolean {
    if (!isContainer(object)) return false;
    const isBinary = isBytes(object);
    this.hasHostObjects ||= isBinary || isError(object);
    this.mayHideMatches ||= !(isSearched && (isBinary || standsForScalar(object))) && looksDifferent(object);
    return !isBinary;
  }

  private lookAtEach(values: readonly unknown[], reads: Reads, reach: Reach, depth: number): void {
    this.stepsLeft -= values.length;
    for (const value of values) {
      if (typeof value === "object" && value !== null) this.look(value, reads, reach, depth + 1);
    }
  }
}
