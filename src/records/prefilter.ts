// Rules records out by their bytes, before any parsing: the idea of Sparser (Palkar et al., VLDB 2018).
import { planOf, type StatementFacts } from "../statement/prepare.js";
import type { Config } from "../runtime/results.js";
import { encode, find } from "./bytes.js";
import { rarity, requiredText, type Fragment } from "./required-text.js";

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

/** The longest part of the fragment that only a `\u` escape could disguise, with the string's quote if next to it. */
function needleOf({ text, atStart, atEnd }: Fragment): string {
  const runs = text.split(ESCAPABLE);
  if (atStart) runs[0] = `"${runs[0]}`;
  if (atEnd) runs[runs.length - 1] += '"';
  return runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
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
export function prefilterFor(statement: StatementFacts, config: Config): Prefilter | undefined {
  const clauses = requiredText(planOf(statement), config)
    .filter(clause => clause.length <= MAX_ALTERNATIVES)
    .sort((a, b) => rarity(b) - rarity(a))
    .map(clause => clause.map(needleOf))
    .filter(needles => needles.every(needle => needle.length > 1))
    .slice(0, MAX_CLAUSES);
  if (clauses.length === 0) return undefined;
  const units = new Set(clauses.flat().join("").replaceAll('"', "").split(""));
  const encoded = clauses.map(needles => needles.map(encode));

  return bytes => {
    const unitAt = (at: number): string =>
      String.fromCharCode(parseInt(String.fromCharCode(...bytes.subarray(at + 2, at + 6)), 16));
    const mayBeDisguised = cursor(from => searchFor(bytes, UNICODE_ESCAPE, from, at => units.has(unitAt(at))));
    const counts = new Uint32Array(256);
    for (const byte of bytes.subarray(0, SAMPLE_SIZE)) counts[byte]!++;
    const searches = encoded.map(needles => needles.map(needle => needleCursor(bytes, needle, counts)));
    return (start, end) => searches.every(any => any.some(occurs => occurs(start, end))) || mayBeDisguised(start, end);
  };
}
