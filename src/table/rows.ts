// The loops of a table without generated code; codegen/rows.ts writes the same ones.
import { valueOf } from "./cells.js";
import type { Calls } from "./paths.js";
import { itemsOf, type RowLevel } from "./spec.js";

export type Row = Record<string, unknown>;

/** Adds the rows for the top level's items from `start` up to `end`. */
export type AddRows = (items: readonly unknown[], start: number, end: number, calls: Calls, rows: Row[]) => void;

export function interpretRows(top: RowLevel, names: readonly string[], call: keyof Calls): AddRows {
  function add(level: RowLevel, item: unknown, ordinal: number, outer: () => Row, calls: Calls, rows: Row[]): void {
    let row: Row | undefined;
    // As in PostgreSQL, no cell is computed until the first row has been found. That decides which of two errors is thrown.
    function own(): Row {
      if (row) return row;
      row = { ...outer() };
      for (const { name, cell } of level.columns) row[name] = cell ? valueOf(cell, item, calls) : ordinal;
      return row;
    }
    const before = rows.length;
    const lists = level.nested.map(inner => itemsOf(inner, item, calls[call]));
    // Nested paths give their rows one path after another. With none at all, the outer row stands alone.
    lists.forEach((items, n) => {
      for (let i = 0; i < items.length; i++) add(level.nested[n]!, items[i], i + 1, own, calls, rows);
    });
    if (rows.length === before) rows.push(own());
  }
  const empty = Object.fromEntries(names.map(name => [name, null]));
  return (items, start, end, calls, rows) => {
    for (let i = start; i < end; i++) add(top, items[i], i + 1, () => empty, calls, rows);
  };
}
