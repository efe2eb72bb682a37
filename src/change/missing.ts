// For `set`: the members at the end of a path, whether the document has them or not.
import { chainOf, fansOut } from "../plan/parts.js";
import type { Chain, Member, NameList, Plan, Step } from "../plan/types.js";
import { costOf, spendSteps, type Budget } from "../runtime/budget.js";
import { SqlJsonPathEvaluationError, textAt } from "../runtime/errors.js";
import { describe } from "../runtime/fault.js";
import { isJsonObject, member, type JsonObject } from "../runtime/items.js";
import { Place, type Found } from "../runtime/places.js";
import { placeOf } from "./tree.js";

export type Naming = Member | NameList;

export const isNaming = (step: Step | undefined): step is Naming => step?.kind === "member" || step?.kind === "names";
export const namesOf = (step: Naming): readonly string[] => (step.kind === "member" ? [step.key] : step.keys);

/** A chain's last names, and what comes before them. A name straight after `.**` is searched for, and so stays there. */
export function splitAtNames({ items: { head, steps, site }, lax }: Plan): { before: Chain; ending: Naming[] } {
  // In lax mode each name has an unwrapping before it, unless it follows a method.
  const startOf = (end: number): number => (lax && steps[end - 2]?.kind === "unwrap" ? end - 2 : end - 1);
  let end = steps.length;
  while (isNaming(steps[end - 1]) && steps[startOf(end) - 1]?.kind !== "descend") end = startOf(end);
  return { before: chainOf(head, steps.slice(0, end), site), ending: steps.slice(end).filter(isNaming) };
}

/** The objects in which a name is to be set. `isChosen` is false for one value among the many that a wildcard gives. */
function holdersAt(place: Place, step: Naming, lax: boolean, isChosen: boolean): Place[] {
  const { value } = place;
  if (isJsonObject(value)) return [place];
  if (lax && Array.isArray(value))
    return value.flatMap((element, i) => (isJsonObject(element) ? new Place(element, place, i) : []));
  if (lax && !isChosen) return [];
  if (value === undefined || value === null) return [place];
  const reason = `${textAt(step.site)} cannot be set in ${describe(value)}, which is not an object`;
  throw new SqlJsonPathEvaluationError("22023", reason, step.site);
}

/** From the places that `before` found, to those of the whole path. One that is missing has no value. */
export function placesToSet(plan: Plan): (found: readonly Found[], budget: Budget | undefined) => Place[] {
  const { before, ending } = splitAtNames(plan);
  const isChosen = !before.steps.some(fansOut);
  return (found, budget) =>
    ending.reduce(
      (places, step, i) =>
        places.flatMap(place => {
          const names = namesOf(step);
          const count = Array.isArray(place.value) ? place.value.length : 1;
          if (budget) spendSteps(budget, count * names.reduce((sum, name) => sum + costOf(name), 0), step.site);
          return holdersAt(place, step, plan.lax, isChosen || i > 0).flatMap(holder =>
            names.map(name => new Place(member((holder.value ?? {}) as JsonObject, name), holder, name)),
          );
        }),
      found.map(placeOf),
    );
}
