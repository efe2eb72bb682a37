// Rules records out by their bytes, before any parsing: the idea of Sparser (Palkar et al., VLDB 2018).
import { breadth, clausesOf } from "../plan/clauses.js";
import type { FieldTest } from "../plan/conditions.js";
import type { Query } from "../query/query.js";
import { hasOwn } from "../runtime/own.js";
import type { Config } from "../runtime/settings.js";
import { encode, find } from "./bytes.js";

/** For a batch's bytes: whether the record between two positions may match. Positions must not go back. */
export type Prefilter = (bytes: Uint8Array) => (start: number, end: number) => boolean;

/** Each search is a pass over all the bytes, so more of them would cost more than parsing. */
const MAX_CLAUSES = 3;
const MAX_ALTERNATIVES = 16;
const PROBE_LENGTH = 6;
const SAMPLE_SIZE = 8192;

/** Characters that JSON can spell with a short escape, and any half of a surrogate pair. */
const ESCAPABLE = /["\\/\p{Cc}\p{Surrogate}]/u;
const UNICODE_ESCAPE = encode("\\u");

/** The longest part of the text that only a `\u` escape could disguise, with the string's quote if next to it. */
function needleOf(text: string, { kind }: FieldTest): string {
  const runs = text.split(ESCAPABLE);
  if (kind !== "endsWith" && kind !== "contains") runs[0] = `"${runs[0]}`;
  if (kind !== "startsWith" && kind !== "contains") runs[runs.length - 1] += '"';
  return runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
}

/** A value that passes the test has one of these. One that is too short to search for stands for any other value. */
const needlesOf = (test: FieldTest): string[] =>
  (test.kind === "among"
    ? test.values
    : [hasOwn(test, "text") && test.kind !== "pattern" && test.kind !== "exists" ? test.text : 0]
  ).map(value => (typeof value === "string" ? needleOf(value, test) : ""));

const isSearchable = (test: FieldTest): test is FieldTest => needlesOf(test).every(needle => needle.length > 1);

/** A record can match only if it has a needle of each list. */
function requiredText(query: Query, config: Config): string[][] {
  const call = query.begin(config);
  // A missing variable is an error, which no record may hide.
  if (query.missing(call).length > 0) return [];
  return clausesOf(query.survey(call, MAX_CLAUSES * MAX_ALTERNATIVES).requires, isSearchable)
    .clauses.sort((a, b) => breadth(a) - breadth(b))
    .map(clause => clause.flatMap(needlesOf))
    .filter(needles => needles.length <= MAX_ALTERNATIVES)
    .slice(0, MAX_CLAUSES);
}

/** Whether there is an occurrence between two positions. It searches ahead once, not once per record. */
function cursor(search: (from: number) => number): ReturnType<Prefilter> {
  let next = -1;
  return (start, end) => {
    if (next < start) next = search(start);
    return next < end;
  };
}

/** Finds the first `probe` that `accepts` takes; `Infinity` when there is none. */
function searchFor(bytes: Uint8Array, probe: Uint8Array, from: number, accepts: (at: number) => boolean): number {
  let at = find(bytes, probe, from);
  while (at >= 0 && !accepts(at)) at = find(bytes, probe, at + 1);
  return at < 0 ? Infinity : at;
}

/** A short search goes by its first byte, at memory speed where that is rare, so it starts at the needle's rarest. */
function needleCursor(bytes: Uint8Array, needle: Uint8Array, counts: Uint32Array): ReturnType<Prefilter> {
  const starts = needle.subarray(0, Math.max(1, needle.length - 2));
  const offset = starts.reduce((best, byte, i) => (counts[byte]! < counts[needle[best]!]! ? i : best), 0);
  const probe = needle.subarray(offset, offset + PROBE_LENGTH);
  const isWhole = (at: number): boolean => needle.every((byte, i) => bytes[at - offset + i] === byte);
  return cursor(from => searchFor(bytes, probe, from + offset, isWhole));
}

/** `undefined` when the path requires no text that is worth searching for. */
export function prefilterFor(query: Query, config: Config): Prefilter | undefined {
  const atFirst = requiredText(query, config);
  if (atFirst.length === 0) return undefined;

  return bytes => {
    // The caller may change a variable between batches.
    const clauses = query.variables.length > 0 ? requiredText(query, config) : atFirst;
    const units = new Set(clauses.flat().join("").replaceAll('"', "").split(""));
    const unitAt = (at: number): string =>
      String.fromCharCode(parseInt(String.fromCharCode(...bytes.subarray(at + 2, at + 6)), 16));
    const mayBeDisguised = cursor(from => searchFor(bytes, UNICODE_ESCAPE, from, at => units.has(unitAt(at))));
    const counts = new Uint32Array(256);
    for (const byte of bytes.subarray(0, SAMPLE_SIZE)) counts[byte]!++;
    const searches = clauses.map(needles => needles.map(needle => needleCursor(bytes, encode(needle), counts)));
    return (start, end) => searches.every(any => any.some(occurs => occurs(start, end))) || mayBeDisguised(start, end);
  };
}
