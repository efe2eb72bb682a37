// Finds the ranges that may hold a number, in a time that does not grow with how many there are.
import { GroupedBuckets } from "./buckets.js";
import { Thresholds, type Sortable } from "./thresholds.js";

const SMALLEST_CELL = 2 ** -40;

/** A power of two, so that dividing by it is exact, and so near the width that the range touches few cells. */
const cellSize = (low: number, high: number): number => Math.max(2 ** Math.floor(Math.log2(high - low)), SMALLEST_CELL);

const isBounded = (low: number, high: number): boolean => low <= high && Number.isFinite(cellSize(low, high));

/** Bounded ranges go on a grid whose cells are about their width; the others are kept in order of their one limit. */
export class Ranges<V extends Sortable> {
  private readonly grids = new GroupedBuckets<number, number, V>();
  private readonly above = new Thresholds<V>();
  /** By the negated upper limit. */
  private readonly below = new Thresholds<V>();

  /** Adds or deletes. */
  update(change: "add" | "delete", low: number, high: number, value: V): void {
    if (!isBounded(low, high))
      return low === -Infinity ? this.below[change](-high, value) : this.above[change](low, value);
    const size = cellSize(low, high);
    const [first, last] = [Math.floor(low / size), Math.floor(high / size)];
    this.grids[change](size, first, value);
    for (let step = 1; step <= last - first; step++) this.grids[change](size, first + step, value);
  }

  /** How many values are likely to be found together with one added for this range. */
  overlapCount(low: number, high: number): number {
    if (!isBounded(low, high)) return low === -Infinity ? this.below.count(-high) : this.above.count(low);
    const size = cellSize(low, high);
    return this.grids.count(size, Math.floor(low / size));
  }

  /** At least the values whose range overlaps `min` to `max`. */
  collect(min: number, max: number, into: V[]): void {
    this.above.collect(max, into);
    this.below.collect(-min, into);
    for (const [size, cells] of this.grids.groups) {
      const first = Math.floor(min / size);
      const last = Math.floor(max / size);
      if (first === last) cells.collect(first, into);
      else if (last - first < cells.keyCount && Number.isSafeInteger(Math.abs(first) + Math.abs(last))) {
        for (let cell = first; cell <= last; cell++) cells.collect(cell, into);
      } else for (const cell of cells.keys()) if (cell >= first && cell <= last) cells.collect(cell, into);
    }
  }
}
