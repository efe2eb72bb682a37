import { spendOne, spendOnKeys, type Budget } from "./budget.js";
import { SqlJsonPathLimitError, type Site } from "./errors.js";
import { isContainer } from "./items.js";
import type { KeyOrder } from "./navigation.js";

const MAX_DOCUMENT_DEPTH = 10_000;

/** The engines walk `.**` by recursion down to this level, and leave what is deeper to `descendants`. */
export const RECURSION_DEPTH = 32;

/** The levels that `.**` selects. `leaves` is `.**{last}`: the scalars of any level but the top. */
export interface Levels {
  readonly first: number;
  readonly last: number;
  readonly leaves: boolean;
}

function childrenOf(item: unknown, keysOf: KeyOrder): readonly unknown[] {
  if (!isContainer(item)) return [];
  if (Array.isArray(item)) return item;
  return keysOf(item)
    .map(key => item[key])
    .filter(value => value !== undefined);
}

/** What `.**` selects inside `container`, whose children are at `level`, without using the call stack. */
export function* descendants(
  container: unknown,
  level: number,
  { first, last, leaves }: Levels,
  keysOf: KeyOrder,
  site: Site,
  budget?: Budget,
): Generator<unknown, void> {
  const trail = [{ container, children: childrenOf(container, keysOf).values() }];
  const open = new Set([container]);
  for (let top = trail[0]; top; top = trail.at(-1)) {
    const next = top.children.next();
    if (next.done) {
      open.delete(top.container);
      trail.pop();
      continue;
    }
    const item = next.value ?? null;
    const depth = level + trail.length - 1;
    if (budget) spendOne(budget, site);
    if (depth >= first && !(leaves && isContainer(item))) yield item;
    if (depth >= last || !isContainer(item)) continue;
    if (open.has(item)) throw new SqlJsonPathLimitError("54001", "The document contains itself", site);
    if (depth >= MAX_DOCUMENT_DEPTH) {
      throw new SqlJsonPathLimitError("54001", `The document is more than ${MAX_DOCUMENT_DEPTH} levels deep`, site);
    }
    if (budget) spendOnKeys(budget, item, site);
    open.add(item);
    trail.push({ container: item, children: childrenOf(item, keysOf).values() });
  }
}
