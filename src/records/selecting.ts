// Which parts of a record a statement or a RuleSet needs.
import { has } from "../plan/parts.js";
import { Reads } from "../plan/reads.js";
import { survey } from "../plan/survey.js";
import { Effect } from "../plan/types.js";
import { analyse } from "../rules/conditions.js";
import { BaseRuleSet } from "../rules/rule-set.js";
import { isKnownZone } from "../runtime/datetime/zones.js";
import type { Config } from "../runtime/results.js";
import { withConditions } from "../scanner/conditions.js";
import { canScan } from "../scanner/scanner.js";
import { selectionOf, type Selection } from "../scanner/selection.js";
import { planOf, type StatementFacts } from "../statement/prepare.js";
import { addLevelReads, type TableFacts } from "../table/reads.js";

/** A selection is `undefined` where the record has to be parsed in full. */
export interface Selections {
  /** For `test` and `exists`. */
  readonly forTests: Selection | undefined;
  /** For the methods that give items. */
  readonly forItems: Selection | undefined;
  /** Whether the record itself can be an item. If one turns out to be, the record has to be parsed after all. */
  readonly mayGiveRoot: boolean;
}

const NONE: Selections = { forTests: undefined, forItems: undefined, mayGiveRoot: false };

export function selectionsFor(statement: StatementFacts): Selections {
  // A plain object is a user's own wrapper, whose methods may read anything. The interpreter is chosen to keep the
  // host from being asked for any code, WebAssembly included.
  if (Object.getPrototypeOf(statement) === Object.prototype) return NONE;
  if (statement.engine !== "codegen" && statement.engine !== "precompiled") return NONE;
  const { reads } = survey(planOf(statement));
  const forTests = selectionOf(reads, false);
  if (!forTests || !canScan()) return NONE;
  // Unless some member decides whether a record is an item, nearly every one would be read twice.
  if (reads.isResult && reads.members.size === 0) return { ...NONE, forTests };
  return { forTests, forItems: selectionOf(reads, true), mayGiveRoot: reads.isResult };
}

/**
 * The selection, with conditions that let the scanner drop the lines for which a method would give no item or `false`.
 * There are none if the method could raise an error for such a line, since that must not be lost.
 */
export function withFilter(
  selection: Selection | undefined,
  statement: StatementFacts,
  method: "test" | "all",
  config: Config,
): Selection | undefined {
  if (!selection || statement.engine !== "codegen") return selection;
  const plan = planOf(statement);
  const mayThrow =
    has(plan.items, method === "all" ? Effect.Throws | Effect.Fails : Effect.Throws) ||
    plan.maxSteps !== undefined ||
    plan.regex !== undefined ||
    !isKnownZone(config?.timeZone);
  // A predicate has an item for every record.
  if (mayThrow || (method === "all" && plan.predicate)) return selection;
  return withConditions(selection, analyse(plan, survey(plan).requires, config).requirements);
}

/** `also` is a filter that the records must pass first. */
export function selectionForTable({ top, engine }: TableFacts, also?: StatementFacts): Selection | undefined {
  if (engine === "interpreter" || !canScan()) return undefined;
  return selectionOf(addLevelReads(top, also ? survey(planOf(also)).reads : new Reads()), false);
}

/** A function that gives the selection for the rules as they are at that moment, for a message or only to look at. */
export function selectionForRules<Id>(rules: BaseRuleSet<Id>): (isForMessage?: boolean) => Selection | undefined {
  const { reads, engine } = BaseRuleSet.internalsOf(rules);
  let isAllowed: boolean | undefined;
  let known: Reads | undefined;
  let selection: Selection | undefined;
  return isForMessage => {
    if (!(isAllowed ??= engine() !== "interpreter" && canScan())) return undefined;
    const { all } = reads;
    if (!all) {
      if (isForMessage) reads.miss();
      return undefined;
    }
    if (all !== known) selection = selectionOf(all, false);
    known = all;
    return selection;
  };
}
