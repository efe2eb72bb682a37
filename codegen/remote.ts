// Steps that are written as functions of their own: `.**`, which recurses, and the tail of a very long chain.
// Such a function takes an item and returns `undefined` to go on, `true` to stop early, or `null` after a fault.
import { chainOf, has } from "../src/plan/parts.js";
import { Effect, type Descend, type Part, type Step } from "../src/plan/types.js";
import { RECURSION_DEPTH } from "../src/runtime/descent.js";
import { NOWHERE } from "../src/runtime/errors.js";
import { allOf, commas, js, type Code } from "./code.js";
import {
  budget,
  config,
  forEachElement,
  forEachValue,
  outline,
  spend,
  type Item,
  type Scope,
  type Sink,
} from "./scope.js";
import { emitSteps } from "./steps.js";

const MAX_INLINE = 24;

/** How many of the steps go in the function at hand. */
export function inlineLength(steps: readonly Step[]): number {
  const descent = steps.slice(0, MAX_INLINE).findIndex(step => step.kind === "descend");
  return descent < 0 ? Math.min(steps.length, MAX_INLINE) : descent;
}

/** What the functions do with the items that reach the end. */
interface Errand {
  readonly collects: boolean;
  readonly stops: boolean;
  readonly reports: boolean;
  /** Whether any result but `undefined` is possible. */
  readonly signals: boolean;
}

/** Calls one of these functions on an item. */
type Visit = (item: Code, from: Scope, out: Code) => Code;

const OUT = js`out`;
const ITEM = js`item`;

const partOf = (steps: readonly Step[]): Part => chainOf({ kind: "root" }, steps, NOWHERE);

function define(prefix: string, part: Part, scope: Scope, errand: Errand, write: (inner: Scope) => Code): Visit {
  const call = outline(prefix, part, scope, errand.collects ? [ITEM, OUT] : [ITEM], write);
  return (item, from, out) => (errand.collects ? call(from, item, out) : call(from, item));
}

/** Makes a call, and passes on any signal. */
function relay(call: Code, { unit }: Scope, { signals }: Errand): Code {
  if (!signals) return js`${call};`;
  const signal = unit.name("signal");
  return js`const ${signal} = ${call};
    if (${signal} !== undefined) return ${signal};`;
}

function defineRun(steps: readonly Step[], part: Part, next: Visit | undefined, scope: Scope, errand: Errand): Visit {
  const accept = ({ code }: Item, inner: Scope): Code =>
    next
      ? relay(next(code, inner, OUT), inner, errand)
      : js`${[errand.collects ? js`${OUT}.push(${code});` : undefined, errand.stops ? js`return true;` : undefined]}`;
  const sink: Sink = { accept, failed: js`return null;`, reports: errand.reports };
  return define("visit", part, scope, errand, inner =>
    emitSteps(steps, { code: ITEM, isMixed: true }, inner, sink, () => js`return;`),
  );
}

function defineDescent(
  { levels, keyOrder, site }: Descend,
  part: Part,
  next: Visit,
  scope: Scope,
  errand: Errand,
): Visit {
  const { unit } = scope;
  const { first, last, leaves } = levels;
  const isContainer = (item: Code): Code => js`${unit.runtime("isContainer")}(${item})`;
  const extra = errand.collects ? [OUT] : [];

  const walk = outline("walk", part, scope, [ITEM, js`level`, ...extra], (inner, self) => {
    const range = unit.constant("levels", js`{ first: ${first}, last: ${last}, leaves: ${leaves} }`);
    const keysOf = unit.runtime(keyOrder);
    const deeper = js`for (const deep of ${unit.runtime("descendants")}(${commas([ITEM, js`level`, range, keysOf, unit.site(site), budget(unit)])})) {
      ${relay(next(js`deep`, inner, OUT), inner, errand)}
    }`;
    const child = (code: Code): Code => {
      const visit = relay(next(code, inner, OUT), inner, errand);
      const selected = [first > 1 ? js`level >= ${first}` : undefined, leaves ? js`!${isContainer(code)}` : undefined];
      const opens = [
        js`typeof ${code} === "object"`,
        isContainer(code),
        last < Infinity ? js`level < ${last}` : undefined,
      ];
      return js`${spend(unit, js`null`, site)}
        ${selected.some(Boolean) ? when(allOf(selected), visit) : visit}
        ${when(allOf(opens), relay(self(code, js`level + 1`, ...extra), inner, errand))}`;
    };
    return js`${spend(unit, ITEM, site, "spendOnKeys")}
    if (level > ${RECURSION_DEPTH}) {
      ${deeper}
    } else if (Array.isArray(${ITEM})) {
      ${forEachElement(unit, ITEM, child)}
    } else {
      ${forEachValue(unit, ITEM, keyOrder, child)}
    }`;
  });

  return define("descend", part, scope, errand, inner => {
    // PostgreSQL forgets a suppressed fault at the top level when it goes on to the levels below.
    const remembers = errand.reports
      ? js` || (top === null && ${config(unit)}?.defaultOnError !== undefined)`
      : undefined;
    return js`const top = ${first === 0 ? next(ITEM, inner, OUT) : js`undefined`};
      if (top === true || !${isContainer(ITEM)}${remembers}) return top;
      ${last > 0 ? js`return ${walk(inner, ITEM, js`1`, ...extra)};` : undefined}`;
  });
}

const when = (condition: Code, body: Code): Code => js`if (${condition}) {
  ${body}
}`;

/** Writes the functions from the last to the first, so that the generator does not recurse with the chain's length. */
function defineAll(steps: readonly Step[], scope: Scope, errand: Errand): Visit {
  const starts: number[] = [];
  for (let i = 0; i < steps.length; i += inlineLength(steps.slice(i, i + MAX_INLINE)) || 1) starts.push(i);
  let next: Visit | undefined;
  let end = steps.length;
  for (const start of starts.reverse()) {
    const step = steps[start]!;
    const part = partOf(steps.slice(start));
    next =
      step.kind === "descend"
        ? defineDescent(step, part, next ?? defineRun([], part, undefined, scope, errand), scope, errand)
        : defineRun(steps.slice(start, end), part, next, scope, errand);
    end = start;
  }
  return next!;
}

export function emitElsewhere(steps: readonly Step[], item: Item, scope: Scope, sink: Sink): Code {
  const { unit } = scope;
  const { wants, reports } = sink;
  const fails = has(partOf(steps), Effect.Fails);
  const stops = typeof wants === "string";
  const errand: Errand = { collects: wants !== "any", stops, reports, signals: stops || fails };
  const visit = defineAll(steps, { ...scope, repeated: true }, errand);

  const signal = unit.name("signal");
  const own = errand.collects && typeof wants !== "object" ? unit.name("items") : undefined;
  const out = typeof wants === "object" ? wants.pushedTo : (own ?? js``);
  return js`${own && js`const ${own} = [];`}
    const ${signal} = ${visit(item.code, scope, out)};
    ${wants === "any" ? when(js`${signal} === true`, sink.accept(item, scope)) : undefined}
    ${own && forEachElement(unit, own, code => sink.accept({ code }, scope))}
    ${fails ? js`if (${signal} === null) ${sink.failed}` : undefined}`;
}
