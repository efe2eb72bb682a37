// The columns of `--csv` when none are named: the members of the first record's results.
import { stringify } from "../json/stringify.js";
import { clip, SqlJsonPathError } from "../runtime/errors.js";
import { isJsonObject } from "../runtime/items.js";
import type { Row } from "../table/rows.js";

/** For a result that has no members. */
const LONE_COLUMN = "value";
/** Anything deeper is written as JSON. */
const MAX_DEPTH = 20;
const MAX_NAMES_TOLD = 10;

/** It learns from the records in their order, so only one thread may use it. */
export class MemberColumns {
  /** `undefined` until there has been a result. */
  names: ReadonlySet<string> | undefined = undefined;
  private readonly told = new Set<string>();

  /** A nested member gets a dotted name, unless its parent is a column already. */
  private flatten(value: unknown, name: string | undefined, row: Record<string, unknown>, depth: number): void {
    const members = isJsonObject(value) && depth < MAX_DEPTH && !this.names?.has(name!) ? Object.entries(value) : [];
    for (const [key, member] of members)
      this.flatten(member, name === undefined ? key : `${name}.${key}`, row, depth + 1);
    if (members.length > 0) return;
    const column = name ?? LONE_COLUMN;
    if (column in row)
      throw new SqlJsonPathError(
        "42701",
        `Two members would both be the column ${stringify(clip(column))}. Name the columns with --column`,
      );
    row[column] = value;
  }

  /** `tell` takes what there is to say of members that have no column. */
  rowsOf(results: readonly unknown[], tell: (text: string) => void): Row[] {
    const rows = results.map(result => {
      const row: Record<string, unknown> = Object.create(null);
      this.flatten(result, undefined, row, 0);
      return row;
    });
    const names = (this.names ??= new Set(rows.flatMap(Object.keys)));
    for (const row of this.told.size < MAX_NAMES_TOLD ? rows : []) {
      for (const [name, value] of Object.entries(row)) {
        const isEmpty = value === null || (isJsonObject(value) && Object.keys(value).length === 0);
        if (names.has(name) || isEmpty || this.told.has(name) || this.told.size === MAX_NAMES_TOLD) continue;
        this.told.add(name);
        tell(
          `The header has no column ${stringify(clip(name))}, so that member is left out. Name the columns with --column`,
        );
      }
    }
    return rows;
  }
}
