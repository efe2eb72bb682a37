// A rule's conditions, bound to the fields that they test.
import type { Field } from "../plan/conditions.js";
import { passes, type FieldValues, type IndexTest } from "./field-index.js";
import type { FieldNode } from "./fields.js";
import type { Sortable } from "./thresholds.js";

/** Met when any one of its tests passes. */
export type Clause = readonly (IndexTest & { readonly field: Field })[];

export type Check<Rule extends Sortable> = IndexTest & { readonly node: FieldNode<Rule> };

export const acquire = <Rule extends Sortable>(fields: FieldNode<Rule>, clause: Clause): Check<Rule>[] =>
  clause.map(({ field, ...test }) => Object.assign({ node: fields.acquire(field) }, test));

/** The values on which one of the checks passes, and plain ones if there are such. */
export function witness<Rule extends Sortable>(
  checks: readonly Check<Rule>[],
  valuesByField: ReadonlyMap<FieldNode<Rule>, FieldValues>,
): FieldValues | undefined {
  let found: FieldValues | undefined;
  for (const check of checks) {
    const values = valuesByField.get(check.node);
    if (values && passes(check, values)) found = values;
    if (found?.isPlain) break;
  }
  return found;
}

export interface CheckList<Rule extends Sortable> {
  readonly signature: string;
  readonly lists: readonly (readonly Check<Rule>[])[];
  users: number;
}

/**
 * Rules tend to differ in the clause that they are indexed by and to agree in the others. Sharing those keeps
 * them in the processor's cache, which is what matching against a large set waits for.
 */
export class SharedChecks<Rule extends Sortable> {
  private readonly known = new Map<string, CheckList<Rule>>();

  constructor(private readonly fields: FieldNode<Rule>) {}

  acquire(clauses: readonly Clause[]): CheckList<Rule> {
    const signature = JSON.stringify(clauses, (_, value) =>
      value === Infinity || value === -Infinity ? [`${value}`] : value,
    );
    const list = this.known.get(signature) ?? {
      signature,
      lists: clauses.map(one => acquire(this.fields, one)),
      users: 0,
    };
    this.known.set(signature, list);
    list.users++;
    return list;
  }

  release(list: CheckList<Rule>): void {
    if (--list.users > 0) return;
    this.known.delete(list.signature);
    for (const { node } of list.lists.flat()) node.release();
  }
}
