// Every route is the plan as it stands, with no shortcut marked.
import { is } from "../../../../plan/parts.js";
import type * as full from "../../../../plan/passes/router.js";
import type { Plan } from "../../../../plan/types.js";

type Marking = Pick<full.Router, "cacheSize" | "chain" | "existence" | "truth" | "condition" | "guard">;

export const TOP = undefined;

export class Router implements Marking {
  readonly cacheSize: number;
  readonly chain: Marking["chain"] = chain => chain;
  readonly existence: Marking["existence"] = chain => chain;
  readonly truth: Marking["truth"] = predicate => predicate;
  readonly condition: Marking["condition"] = (predicate, wanted) => is(predicate, wanted);
  readonly guard: Marking["guard"] = () => undefined;

  constructor(plan: Plan) {
    this.cacheSize = plan.cacheSize;
  }
}
