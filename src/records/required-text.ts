// Which texts a document must contain for a path to find anything in it.
import { literalOf } from "../plan/parts.js";
import type { Chain, Plan, Predicate } from "../plan/types.js";
import { findVariable, type Config } from "../runtime/results.js";

/** A string of the document that is, or contains, this text. */
export interface Fragment {
  readonly text: string;
  readonly atStart: boolean;
  readonly atEnd: boolean;
  readonly isKey: boolean;
}

/** Every clause must be met, by any one of its fragments. */
export type Clause = readonly Fragment[];

const whole = (text: string, isKey = false): Fragment => ({ text, atStart: true, atEnd: true, isKey });

/** Roughly how rare a clause is in data: long values are rarer than short ones, and keys are everywhere. */
export const rarity = (clause: Clause): number =>
  clause.reduce((least, { text, isKey }) => Math.min(least, Math.min(text.length, 30) + (isKey ? 0 : 30)), Infinity) -
  clause.length / 100;

/** What the chain needs in order to give an item, and whether that item is a part of the document as written. */
function ofChain(
  { head, steps }: Chain,
  currentIsWritten: boolean,
  config: Config,
): { clauses: Clause[]; written: boolean } {
  const start = head.kind === "list" ? ofChain(head.chain, currentIsWritten, config) : undefined;
  const clauses = start?.clauses ?? [];
  let written = start?.written ?? (head.kind === "root" || (head.kind === "current" && currentIsWritten));
  for (const step of steps) {
    if (step.kind === "convert" || step.kind === "keyvalue") written = false;
    if (step.kind === "member" && written) clauses.push([whole(step.key, true)]);
    if (step.kind === "filter") for (const clause of ofPredicate(step.predicate, written, config)) clauses.push(clause);
  }
  return { clauses, written };
}

/** The strings on the right of a comparison, if they are known and there is nothing else. */
function stringsOf(chain: Chain, config: Config): string[] | undefined {
  const { head, steps } = chain;
  const isBareVariable =
    head.kind === "variable" && steps.every(({ kind }) => kind === "unwrap" || kind === "elements");
  const values = [isBareVariable ? findVariable(config, head.name) : literalOf(chain)].flat();
  return values.every(value => typeof value === "string") ? values : undefined;
}

/** What the predicate needs in order to be true. */
function ofPredicate(predicate: Predicate, written: boolean, config: Config): Clause[] {
  switch (predicate.kind) {
    case "and":
      return predicate.operands.flatMap(operand => ofPredicate(operand, written, config));
    case "or": {
      const rarest = predicate.operands.map(
        operand => ofPredicate(operand, written, config).sort((a, b) => rarity(b) - rarity(a))[0],
      );
      return rarest.every(clause => clause !== undefined) ? [rarest.flat()] : [];
    }
    case "not":
    case "unknown":
      return [];
    case "exists":
      return ofChain(predicate.chain, written, config).clauses;
  }
  const left = ofChain(predicate.left, written, config);
  if (!left.written || predicate.kind === "match") return left.clauses;
  if (predicate.kind === "among") {
    const { values } = predicate;
    return values.every(value => typeof value === "string")
      ? [...left.clauses, values.map(text => whole(text))]
      : left.clauses;
  }
  const { relation } = predicate;
  const strings =
    ["equal", "startsWith", "endsWith", "contains"].includes(relation) && stringsOf(predicate.right, config);
  if (!strings) return left.clauses;
  const [atStart, atEnd] = [
    relation === "equal" || relation === "startsWith",
    relation === "equal" || relation === "endsWith",
  ];
  return [...left.clauses, strings.map(text => ({ text, atStart, atEnd, isKey: false }))];
}

/** What a document must contain for `test` to be true. */
export const requiredText = ({ predicate, existence }: Plan, config: Config): Clause[] =>
  predicate ? ofPredicate(predicate, false, config) : ofChain(existence, false, config).clauses;
