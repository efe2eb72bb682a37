import { spendOne, spendOnKeys, type Budget } from "./budget.js";
import { SqlJsonPathLimitError, type Site } from "./errors.js";
import { isContainer, isJsonObject } from "./items.js";
import type { KeyOrder } from "./navigation.js";
import { innerPlace, type Found } from "./places.js";

const MAX_DOCUMENT_DEPTH = 10_000;

/** The engines walk `.**` by recursion down to this level, and leave what is deeper to `descendants`. */
export const RECURSION_DEPTH = 32;

/** The levels that `.**` selects. `leaves` is `.**{last}`: the scalars of any level but the top. */
export interface Levels {
  readonly first: number;
  readonly last: number;
  readonly leaves: boolean;
}

export const selects = ({ first, leaves }: Levels, level: number, opens: boolean): boolean =>
  level >= first && !(leaves && opens);

function childrenOf(item: unknown, keysOf: KeyOrder): Iterator<readonly [string | number, unknown]> {
  if (Array.isArray(item)) return item.entries();
  const members = isJsonObject(item) ? keysOf(item).map(key => [key, item[key]] as const) : [];
  return members.filter(([, value]) => value !== undefined).values();
}

/**
 * What `.**` selects inside `container`, whose children are at `level`, without using the call stack. If `at` says
 * where the container is, it is kept up to date with where each item is.
 */
export function* descendants(
  container: unknown,
  level: number,
  levels: Levels,
  keysOf: KeyOrder,
  site: Site,
  budget?: Budget,
  at?: { place: Found },
): Generator<unknown, void> {
  const trail = [{ container, children: childrenOf(container, keysOf), place: at?.place }];
  const open = new Set([container]);
  for (let top = trail[0]; top; top = trail.at(-1)) {
    const next = top.children.next();
    if (next.done) {
      open.delete(top.container);
      trail.pop();
      continue;
    }
    const item = next.value[1] ?? null;
    const depth = level + trail.length - 1;
    const place = at && (at.place = innerPlace(top.place!, item, next.value[0]));
    if (budget) spendOne(budget, site);
    if (selects(levels, depth, isContainer(item))) yield item;
    if (depth >= levels.last || !isContainer(item)) continue;
    if (open.has(item)) throw new SqlJsonPathLimitError("54001", "The document contains itself", site);
    if (depth >= MAX_DOCUMENT_DEPTH) {
      throw new SqlJsonPathLimitError("54001", `The document is more than ${MAX_DOCUMENT_DEPTH} levels deep`, site);
    }
    if (budget) spendOnKeys(budget, item, site);
    open.add(item);
    trail.push({ container: item, children: childrenOf(item, keysOf), place });
  }
}
