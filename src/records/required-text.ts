// Which texts a document must contain for a path to find anything in it.
import { isBareVariable, literalOf } from "../plan/parts.js";
import { survey, type Requirement } from "../plan/survey.js";
import type { Chain, ItemTest, Plan } from "../plan/types.js";
import { listed } from "../runtime/lists.js";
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

/** The strings on the right of a comparison, if they are known and there is nothing else. */
function stringsOf(chain: Chain, config: Config): string[] | undefined {
  const { head } = chain;
  const values = [
    head.kind === "variable" && isBareVariable(chain) ? listed(findVariable(config, head.name)) : literalOf(chain),
  ].flat();
  return values.every(value => typeof value === "string") ? values : undefined;
}

/** The texts of which a value must hold one in order to pass the test. */
function clauseOf(test: ItemTest, config: Config): Clause | undefined {
  if (test.kind === "match") return undefined;
  if (test.kind === "among")
    return test.values.every(value => typeof value === "string") ? test.values.map(text => whole(text)) : undefined;
  const { relation } = test;
  const atStart = relation === "equal" || relation === "startsWith";
  const atEnd = relation === "equal" || relation === "endsWith";
  const strings = atStart || atEnd || relation === "contains" ? stringsOf(test.right, config) : undefined;
  return strings?.map(text => ({ text, atStart, atEnd, isKey: false }));
}

function clausesOf(requirement: Requirement, config: Config): Clause[] {
  switch (requirement.kind) {
    case "all":
      return requirement.parts.flatMap(part => clausesOf(part, config));
    case "any": {
      const rarest = requirement.parts.map(part => clausesOf(part, config).sort((a, b) => rarity(b) - rarity(a))[0]);
      return rarest.every(clause => clause !== undefined) ? [rarest.flat()] : [];
    }
    case "member":
      return [[whole(requirement.key, true)]];
    case "test": {
      const clause = clauseOf(requirement.test, config);
      return clause ? [clause] : [];
    }
    case "other":
      return [];
  }
}

/** What a document must contain for `test` to be true. */
export const requiredText = (plan: Plan, config: Config): Clause[] => clausesOf(survey(plan).requires, config);
