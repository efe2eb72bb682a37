// What a table reads of a document, so that the scanner can leave the rest out.
import type { Reads } from "../plan/reads.js";
import { addReads } from "../plan/survey.js";
import type { RowLevel } from "./spec.js";

export interface TableFacts {
  readonly top: RowLevel;
  readonly engine: "codegen" | "interpreter";
}

/** The key under which a table gives its facts. */
export const TABLE = /* @__PURE__ */ Symbol.for("sqljsonpath.table");

export const factsOf = (table: object): TableFacts | undefined =>
  (table as { [TABLE]?: TableFacts } | undefined)?.[TABLE];

/** Adds to `root` what a level can see, when `$` is that value. */
export function addLevelReads({ plan, columns, nested }: RowLevel, root: Reads): Reads {
  const items = addReads(plan, root);
  if (!items) return root;
  for (const { cell } of columns) {
    const results = cell && addReads(cell.plan, items);
    if (results && cell.readsWhole) results.isWhole = true;
  }
  for (const inner of nested) addLevelReads(inner, items);
  return root;
}
