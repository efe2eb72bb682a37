// The stored form of a RuleSet. It is plain JSON, in which an object with one `$` name stands for another value.
import { isPlain } from "../adapt/containers.js";
import type { DialectName } from "../ast/dialects.js";
import { parseExact } from "../runtime/json/parse.js";
import { clip, SqlJsonPathError } from "../runtime/errors.js";
import { isDate, isJsonObject, isObject, isSet, member, type JsonObject } from "../runtime/items.js";
import { Decimal } from "../runtime/numbers/decimal.js";
import { badOption } from "../query/options.js";
import type { RuleDefinition } from "./config.js";

/** Version 2 added groups. A set without any is written as version 1, which earlier releases can read. */
const VERSION = 2;
/** This also ends a cycle. */
const MAX_DEPTH = 1000;

export interface StoredRuleSet {
  readonly version: number;
  readonly dialect: DialectName;
  readonly rules: readonly {
    readonly id: unknown;
    readonly path: string;
    readonly variables?: object;
    readonly timeZone?: string;
    readonly group?: unknown;
  }[];
}

type Rules = readonly (readonly [unknown, RuleDefinition])[];

const mapMembers = (object: JsonObject, convert: (value: unknown) => unknown): JsonObject =>
  Object.fromEntries(
    Object.entries(object).flatMap(([name, value]) => (value === undefined ? [] : [[name, convert(value)]])),
  );

function tagOf(object: JsonObject): string | undefined {
  const names = Object.keys(object);
  return names.length === 1 && names[0]!.startsWith("$") ? names[0] : undefined;
}

function encoded(value: unknown, depth = 0): unknown {
  const inner = (part: unknown): unknown => encoded(part ?? null, depth + 1);
  if (depth > MAX_DEPTH) badOption(`it is more than ${MAX_DEPTH} levels deep`);
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : { $number: String(value) };
  if (typeof value === "bigint") return { $bigint: String(value) };
  if (value instanceof Decimal) return { $decimal: String(value) };
  if (isDate(value)) return { $date: value.toJSON() };
  if (isSet(value)) return { $set: Array.from(value, inner) };
  if (Array.isArray(value)) return Array.from(value, inner);
  if (!isJsonObject(value) || !isPlain(value)) badOption("it holds something other than JSON, bigints, Dates and Sets");
  const members = mapMembers(value, inner);
  return tagOf(members) ? { $object: members } : members;
}

function decoded(value: unknown, depth = 0): unknown {
  const inner = (part: unknown): unknown => decoded(part, depth + 1);
  if (depth > MAX_DEPTH) badOption(`it is more than ${MAX_DEPTH} levels deep`);
  // A bigint has a tag, so digits such as 1000000000000000000 are how JSON writes the double 1e18.
  if (typeof value === "bigint" && String(Number(value)) === String(value)) return Number(value);
  if (Array.isArray(value)) return value.map(inner);
  if (!isJsonObject(value)) return value;
  const tag = tagOf(value);
  if (!tag) return mapMembers(value, inner);
  const content = value[tag];
  const text = typeof content === "string" ? content : "";
  if (tag === "$object" && isJsonObject(content)) return mapMembers(content, inner);
  if (tag === "$set" && Array.isArray(content)) return new Set(content.map(inner));
  if (tag === "$date" && (content === null || new Date(text).toJSON() === text)) return new Date(text);
  if (tag === "$bigint" && /^-?\d+$/.test(text)) return BigInt(text);
  if (tag === "$decimal" && /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text)) return parseExact(text);
  if (tag === "$number" && /^(?:NaN|-?Infinity)$/.test(text)) return Number(text);
  return badOption(`${JSON.stringify(clip(tag))} does not hold a stored value`);
}

/** Says in an error which rule it is about. */
function aboutRule<Result>(id: unknown, action: "stored" | "loaded", run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    const name = typeof id === "string" ? JSON.stringify(clip(id)) : typeof id === "number" ? id : undefined;
    if (error instanceof SqlJsonPathError)
      error.message = `${name === undefined ? "A rule" : `Rule ${name}`} cannot be ${action}: ${error.message}`;
    throw error;
  }
}

export function toStored(dialect: DialectName, rules: Rules): StoredRuleSet {
  const storedRule = (
    id: unknown,
    { path, variables, timeZone, ...rest }: RuleDefinition,
  ): StoredRuleSet["rules"][number] => ({
    id: encoded(id),
    path,
    ...mapMembers(rest, encoded),
    ...(Object.keys(variables).length > 0 && { variables: mapMembers(variables, encoded) }),
    ...(timeZone !== undefined && { timeZone }),
  });
  return {
    version: rules.some(([, rule]) => Object.hasOwn(rule, "group")) ? VERSION : 1,
    dialect,
    rules: rules.map(([id, rule]) => aboutRule(id, "stored", () => storedRule(id, rule))),
  };
}

/** In the command's own rule files, no member is an array. */
export const isStored = (json: unknown): json is JsonObject =>
  isJsonObject(json) && Array.isArray(member(json, "rules"));

/** Gives each stored rule to `add`. An error from either goes to `onError`, if there is one. */
export function loadRules(
  rules: readonly unknown[],
  add: (id: unknown, rule: RuleDefinition) => void,
  onError: ((error: SqlJsonPathError, id: unknown) => void) | undefined,
): void {
  // A group that is an object is stored once for each of its rules, and must be one object again.
  const groups = new Map<string, unknown>();
  function groupOf(stored: unknown): unknown {
    const group = decoded(stored);
    if (!isObject(group)) return group;
    const text = JSON.stringify(encoded(group));
    return groups.get(text) ?? groups.set(text, group).get(text);
  }
  for (const stored of rules) {
    const [storedId, path, variables = {}, timeZone, group] = ["id", "path", "variables", "timeZone", "group"].map(
      name => (isJsonObject(stored) ? member(stored, name) : undefined),
    );
    let id = storedId;
    try {
      aboutRule(storedId, "loaded", () => {
        id = decoded(storedId);
        if (id === undefined || typeof path !== "string") badOption("it needs an id and a path");
        if (!isJsonObject(variables)) badOption("its variables are not an object");
        if (timeZone !== undefined && typeof timeZone !== "string") badOption("its timeZone is not a string");
        add(id, { path, variables: mapMembers(variables, decoded), timeZone, group: groupOf(group) });
      });
    } catch (error) {
      if (!onError || !(error instanceof SqlJsonPathError)) throw error;
      onError(error, id);
    }
  }
}

function parsed(text: string): unknown {
  try {
    return parseExact(text);
  } catch (error) {
    throw new SqlJsonPathError("22P02", `The stored rules are not JSON: ${(error as Error).message}`);
  }
}

/** Takes the stored form, or its JSON text. */
export function fromStored(given: unknown): { dialect: DialectName; rules: readonly unknown[] } {
  const json = typeof given === "string" ? parsed(given) : given;
  const version = isJsonObject(json) && member(json, "version");
  if (typeof version === "number" && version > VERSION)
    throw new SqlJsonPathError("0A000", "These rules need a newer release of sqljsonpath");
  if (!isStored(json) || (version !== 1 && version !== VERSION) || typeof member(json, "dialect") !== "string")
    badOption("Expected what a RuleSet's toJSON gives: an object with version, dialect and rules");
  return { dialect: json.dialect as DialectName, rules: json.rules as unknown[] };
}
