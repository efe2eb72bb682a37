// The one place that turns text into code.
import { emitFunction, emitListing, emitShortcut, emitSpread, type Definition } from "../../codegen/index.js";
import { emitRows } from "../../codegen/rows.js";
import { interpretOnDocument, interpretPredicate } from "../interpreter/index.js";
import type { InternalMethod, Method, StatementMethod, Plan } from "../plan/types.js";
import * as runtime from "../runtime/index.js";
import { hasOwn } from "../runtime/own.js";
import type { Generator } from "./engine.js";

type Generated = (...args: unknown[]) => unknown;
type Factory = (imports: object, later?: (index: number) => Generated) => Generated;

const IMPORTS = { ...runtime };

const importsFor = ({ regex, functions }: Plan): object =>
  regex || functions ? { ...IMPORTS, regex: regex ?? IMPORTS.regex, functions } : IMPORTS;

function evaluate(body: string): Factory | undefined {
  try {
    return new Function("runtime", "later", body) as Factory;
  } catch (error) {
    // Hosts refuse with an EvalError, or a TypeError under Trusted Types. Bad syntax would be our own fault.
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

/** The host may have stopped allowing code since the usual route was generated, and a call is under way. */
function interpreted(plan: Plan, { purpose }: Definition): Generated {
  if (!purpose || hasOwn(purpose, "method")) return interpretOnDocument(plan, purpose!.method) as Generated;
  const holds = interpretPredicate(purpose.route, purpose.predicate);
  return (...args) => holds(Object.fromEntries(purpose.inputs.map((name, i) => [name, args[i]])));
}

function generate(plan: Plan, target: StatementMethod | InternalMethod | Definition): Generated | undefined {
  const { body, deferred } = emitFunction(plan, target);
  const later = (index: number): Generated => generate(plan, deferred[index]!) ?? interpreted(plan, deferred[index]!);
  return evaluate(body)?.(importsFor(plan), later);
}

/** V8 shares what it learns between functions of the same text, and then inlines nothing into them. */
let serial = 0;

/** V8 copies an object in one move only where the code has seen few shapes. So each size has a function of its own. */
const spreads = new Map<number, Generated | undefined>();
/** A larger object is a hash table. */
const MAX_SPREAD = 128;

function spread(object: object, size: number): object | undefined {
  if (size < MAX_SPREAD && !spreads.has(size)) spreads.set(size, evaluate(emitSpread(size))?.({}));
  return spreads.get(size)?.(object) as object | undefined;
}

export const generator: Generator = {
  isAllowed: () => evaluate("") !== undefined,
  method: (plan, method) => generate(plan, method) as Method | undefined,
  shortcut: parts => evaluate(emitShortcut(serial++))?.(parts) as Method | undefined,
  spread,
  source: emitListing,
  rows(...table) {
    const { body, functions } = emitRows(...table);
    return evaluate(`${body}// ${serial++}`)?.(functions);
  },
};
