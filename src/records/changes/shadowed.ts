// `JSON.parse` takes the last member of a name, so no path sees the earlier ones. Another parser may take the first.
import type { MatchTree } from "../../change/tree.js";
import { attempt } from "../../change/views.js";
import { define } from "../../runtime/own.js";
import type { Key } from "../../runtime/places.js";
import type { Span } from "./spans.js";

/** Each copy that is tried costs a run of the paths. A short text may have more of them than this. */
const MIN_TRIALS = 16;
const BYTES_TRIED = 2 ** 20;

type Container = Record<Key, unknown>;

export interface Trial {
  /** What the paths were run on, which is changed for a moment. */
  readonly doc: unknown;
  readonly length: number;
  readonly valueIn: (span: Span) => unknown;
  readonly matchesIn: (doc: unknown) => MatchTree;
}

function wayTo(span: Span): Span[] {
  const way: Span[] = [];
  for (let step = span; step.parent; step = step.parent) way.push(step);
  return way.reverse();
}

/** Whether the paths would match this value, or something in it, if it were the last of its name. */
function wouldMatch(way: readonly Span[], { doc, valueIn, matchesIn }: Trial): boolean {
  const swapped: [Container, string, unknown][] = [];
  try {
    let holder = doc as Container;
    for (const span of way) {
      if (span.isShadowed) {
        swapped.push([holder, span.key as string, holder[span.key]]);
        define(holder, span.key as string, valueIn(span));
      }
      holder = holder[span.key] as Container;
    }
    return way.reduce((branch, { key }) => branch?.find(key), matchesIn(doc).root) !== undefined;
  } finally {
    for (const [holder, key, value] of swapped) define(holder, key, value);
  }
}

/** The shadowed members that may hold a secret. That includes any that cannot be tried, for an error or for their number. */
export function membersToDrop(shadowed: readonly Span[], trial: Trial): Span[] {
  let trials = Math.max(MIN_TRIALS, BYTES_TRIED / trial.length);
  return shadowed.filter(span => {
    if (span.holdsMatch || trials <= 0) return true;
    const way = wayTo(span);
    trials -= way.filter(({ isShadowed }) => isShadowed).length;
    return trials < 0 || attempt(() => wouldMatch(way, trial)) !== false;
  });
}
