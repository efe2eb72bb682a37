// Makes a JSON Schema that some documents meet.
import { isPlain } from "../adapt/containers.js";
import { badOption } from "../query/options.js";
import { hasToJson } from "../runtime/host-objects.js";
import type { JsonObject } from "../runtime/items.js";
import { kindOf } from "./shapes.js";

// Past these limits the schema allows anything, so its size has a bound however many documents there are.
const MAX_DEPTH = 50;
const MAX_NAMES = 500;
const MAX_PLACES = 50_000;

/** Strings that keep coming, if there are no more than this, are given as examples. */
const MAX_EXAMPLES = 12;
const MAX_EXAMPLE_LENGTH = 40;

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;

const formatOf = (text: string): string => (DATE.test(text) ? "date" : DATE_TIME.test(text) ? "date-time" : "");

/** What has been seen at one place in the documents. */
class Seen {
  count = 0;
  /** How many values there were of each of JSON Schema's types. */
  readonly types = new Map<string, number>();
  /** Set by a value that JSON does not have, and at a limit. */
  isOpen = false;
  format: string | undefined = undefined;
  strings: Set<string> | undefined = new Set();
  readonly members = new Map<string, Seen>();
  others: Seen | undefined = undefined;
  elements: Seen | undefined = undefined;

  addString(text: string): void {
    if (this.format !== "") {
      const format = formatOf(text);
      this.format = (this.format ?? format) === format ? format : "";
    }
    if (text.length > MAX_EXAMPLE_LENGTH || (this.strings?.add(text).size ?? 0) > MAX_EXAMPLES)
      this.strings = undefined;
  }

  toSchema(): Record<string, unknown> {
    const { types, members, strings, format, others, elements } = this;
    if (this.isOpen || types.size === 0) return {};
    const names = [...types.keys()].filter(type => type !== "integer" || !types.has("number"));
    const required = [...members.keys()].filter(name => members.get(name)!.count === types.get("object"));
    const isRepeated = !format && strings && strings.size > 0 && types.get("string")! >= 2 * strings.size;
    return {
      type: names.length > 1 ? names : names[0],
      ...(format && { format }),
      ...(isRepeated && { examples: [...strings] }),
      ...(members.size > 0 && {
        properties: Object.fromEntries([...members].map(([name, seen]) => [name, seen.toSchema()])),
      }),
      ...(required.length > 0 && { required }),
      ...(others && { additionalProperties: others.toSchema() }),
      ...(elements && { items: elements.toSchema() }),
    };
  }
}

export class Sampler {
  private readonly root = new Seen();
  private places = 0;

  private newPlace(): Seen {
    return Object.assign(new Seen(), { isOpen: ++this.places > MAX_PLACES });
  }

  add(value: unknown, seen = this.root, depth = 0): void {
    const kind = kindOf(value);
    seen.count++;
    const isInstance = typeof value === "object" && kind === "object" && (!isPlain(value!) || hasToJson(value!));
    seen.isOpen ||=
      depth > MAX_DEPTH || kind === "datetime" || isInstance || (kind === "object" && typeof value !== "object");
    if (seen.isOpen) return;
    const type = typeof value === "bigint" || Number.isInteger(value) ? "integer" : kind;
    seen.types.set(type, (seen.types.get(type) ?? 0) + 1);
    if (typeof value === "string") seen.addString(value);
    else if (Array.isArray(value))
      for (const element of value) this.add(element, (seen.elements ??= this.newPlace()), depth + 1);
    else if (kind === "object") this.addMembers(value as JsonObject, seen, depth + 1);
  }

  private addMembers(object: JsonObject, seen: Seen, depth: number): void {
    const { members } = seen;
    for (const [name, value] of Object.entries(object)) {
      if (value === undefined) continue;
      // So many names are the keys of a map, such as ids.
      const hasRoom = members.size < MAX_NAMES && this.places < MAX_PLACES;
      if (hasRoom && !members.has(name)) members.set(name, this.newPlace());
      this.add(value, members.get(name) ?? (seen.others ??= this.newPlace()), depth);
    }
  }

  toSchema(): Record<string, unknown> {
    return { $schema: "https://json-schema.org/draft/2020-12/schema", ...this.root.toSchema() };
  }
}

/** A JSON Schema that all of these documents meet, and that lists their members. */
export function schemaOf(documents: Iterable<unknown>): Record<string, unknown> {
  if (typeof documents !== "object" || typeof documents?.[Symbol.iterator] !== "function")
    badOption("schemaOf takes a list of documents. For one document, write schemaOf([document])");
  const sampler = new Sampler();
  for (const doc of documents) sampler.add(doc);
  return sampler.toSchema();
}
