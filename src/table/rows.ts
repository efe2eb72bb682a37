// The loops of a table without generated code; codegen/rows.ts writes the same ones.
import { valueOf } from "./cells.js";
import type { Configs } from "./paths.js";
import { itemsOf, type RowLevel } from "./spec.js";

export type Row = Record<string, unknown>;

/** Adds the rows for the top level's items from `start` up to `end`. */
export type AddRows = (items: readonly unknown[], start: number, end: number, configs: Configs, rows: Row[]) => void;

/** `undefined` when the host refuses. */
export type RowGenerator = (top: RowLevel, names: readonly string[], config: keyof Configs) => unknown;

export function interpretRows(top: RowLevel, names: readonly string[], config: keyof Configs): AddRows {
  function add(level: RowLevel, item: unknown, ordinal: number, outer: () => Row, configs: Configs, rows: Row[]): void {
    let row: Row | undefined;
    // As in PostgreSQL, no cell is computed until the first row has been found. That decides which of two errors is thrown.
    function own(): Row {
      if (row) return row;
      row = { ...outer() };
      for (const { name, cell } of level.columns) row[name] = cell ? valueOf(cell, item, configs) : ordinal;
      return row;
    }
    const before = rows.length;
    const lists = level.nested.map(inner => itemsOf(inner, item, configs[config]));
    // Nested paths give their rows one path after another. With none at all, the outer row stands alone.
    lists.forEach((items, n) => {
      for (let i = 0; i < items.length; i++) add(level.nested[n]!, items[i], i + 1, own, configs, rows);
    });
    if (rows.length === before) rows.push(own());
  }
  const empty = Object.fromEntries(names.map(name => [name, null]));
  return (items, start, end, configs, rows) => {
    for (let i = start; i < end; i++) add(top, items[i], i + 1, () => empty, configs, rows);
  };
}
