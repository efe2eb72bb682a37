// A rule's requirements, bound to the fields that they test.
import type { FieldTest, Requirement } from "./conditions.js";
import { passes, type FieldValues } from "./field-index.js";
import type { FieldNode } from "./fields.js";
import type { Ordered } from "./thresholds.js";

export type Check<Rule extends Ordered> = FieldTest & { readonly field: FieldNode<Rule> };

export const acquire = <Rule extends Ordered>(fields: FieldNode<Rule>, requirement: Requirement): Check<Rule>[] =>
  requirement.map(({ keys, ...test }) => Object.assign({ field: fields.acquire(keys) }, test));

/** A reading on which one of the checks passes, and a plain one if there is such. */
export function witness<Rule extends Ordered>(
  checks: readonly Check<Rule>[],
  valuesByField: ReadonlyMap<FieldNode<Rule>, FieldValues>,
): FieldValues | undefined {
  let found: FieldValues | undefined;
  for (const check of checks) {
    const values = valuesByField.get(check.field);
    if (values && passes(check, values)) found = values;
    if (found?.isPlain) break;
  }
  return found;
}

export interface CheckList<Rule extends Ordered> {
  readonly signature: string;
  readonly lists: readonly (readonly Check<Rule>[])[];
  users: number;
}

/**
 * Rules tend to differ in the requirement that they are indexed by and to agree in the others. Sharing those keeps
 * them in the processor's cache, which is what matching against a large set waits for.
 */
export class SharedChecks<Rule extends Ordered> {
  private readonly known = new Map<string, CheckList<Rule>>();

  constructor(private readonly fields: FieldNode<Rule>) {}

  acquire(requirements: readonly Requirement[]): CheckList<Rule> {
    const signature = JSON.stringify(requirements, (_, value) =>
      value === Infinity || value === -Infinity ? [`${value}`] : value,
    );
    const list = this.known.get(signature) ?? {
      signature,
      lists: requirements.map(one => acquire(this.fields, one)),
      users: 0,
    };
    this.known.set(signature, list);
    list.users++;
    return list;
  }

  release(list: CheckList<Rule>): void {
    if (--list.users > 0) return;
    this.known.delete(list.signature);
    for (const { field } of list.lists.flat()) field.release();
  }
}
