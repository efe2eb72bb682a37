// Steps that are written as functions of their own: `.**`, which recurses, and the tail of a very long chain.
// Such a function takes an item and returns a signal: `undefined` to go on, `true` to stop early, `null` after a fault.
import { chainOf, has } from "../src/plan/parts.js";
import { Effect, type Descend, type Part, type Step } from "../src/plan/types.js";
import { RECURSION_DEPTH } from "../src/runtime/descent.js";
import { NOWHERE } from "../src/runtime/errors.js";
import { allOf, anyOf, call, js, type Code } from "./code.js";
import { budget, forEachElement, forEachValue, isArray, locating, spend } from "./pieces.js";
import { completed, outline, type Invoke, type Item, type Scope, type Sink } from "./scope.js";
import { braces, CONTINUE, declare, returns, run, when, type Block } from "./statements.js";
import { emitSteps } from "./steps.js";

const MAX_INLINE = 24;

/** How many of the steps go in the function at hand. */
export function inlineLength(steps: readonly Step[]): number {
  const descent = steps.slice(0, MAX_INLINE).findIndex(step => step.kind === "descend");
  if (descent >= 0) return descent;
  // A `locate` needs the key from the step before it.
  return steps.at(MAX_INLINE)?.kind === "locate" ? MAX_INLINE - 1 : Math.min(steps.length, MAX_INLINE);
}

/** What the functions do with the items that reach the end. */
interface VisitMode {
  /** Whether `out` is a list to push them to, or else a callback that returns a signal. */
  readonly pushes: boolean;
  readonly reports: boolean;
  /** Whether any signal but `undefined` is possible. */
  readonly signals: boolean;
}

const [ITEM, OUT] = [js`item`, js`out`];

const partOf = (steps: readonly Step[]): Part => chainOf({ kind: "literal", value: null }, steps, NOWHERE);

/** Makes a call, and passes on any signal. */
function relay(visit: Code, { names }: Scope, { signals }: VisitMode): Block {
  if (!signals) return run(visit);
  const signal = names.next("signal");
  return [declare(signal, visit), when(js`${signal} !== undefined`, returns(signal))];
}

function defineRun(
  steps: readonly Step[],
  part: Part,
  next: Invoke | undefined,
  scope: Scope,
  mode: VisitMode,
): Invoke {
  const { pushes, reports } = mode;
  const accept = ({ code }: Item, inner: Scope): Block =>
    pushes && !next ? run(js`out.push(${code})`) : relay(next ? next(inner, code, OUT) : js`out(${code})`, inner, mode);
  const sink = completed({ accept, failed: returns(null), reports });
  const write = (inner: Scope): Block => emitSteps(steps, { code: ITEM }, inner, sink, returns);
  return outline(part, scope, { role: "visit", params: [ITEM, OUT], reports, write });
}

/** The body of the function that visits everything inside `item`, whose children are at `level`. */
function emitWalk(
  { levels, keyOrder, locates, skipsScalars, site }: Descend,
  next: Invoke,
  walk: Invoke,
  scope: Scope,
  mode: VisitMode,
): Block {
  const { unit } = scope;
  const { first, last, leaves } = levels;
  const visit = (item: Code, inner: Scope): Block => relay(next(inner, item, OUT), scope, mode);
  const enter = (code: Code, inner: Scope): Block => {
    const isContainer = call(unit.runtime("isContainer"), code);
    const opens = allOf(
      !skipsScalars && js`typeof ${code} === "object"`,
      isContainer,
      last < Infinity && js`level < ${last}`,
    );
    return [
      spend(unit, "spendOne", code, site),
      first > 1 || leaves
        ? when(allOf(first > 1 && js`level >= ${first}`, leaves && js`!${isContainer}`), visit(code, inner))
        : visit(code, inner),
      when(opens, relay(walk(inner, code, js`level + 1`, OUT), scope, mode)),
    ];
  };
  const child = (code: Code, key: Code): Block => [
    skipsScalars && when(js`typeof ${code} !== "object"`, CONTINUE),
    locates ? locating("innerPlace", code, key, scope, inner => enter(code, inner)) : enter(code, scope),
  ];
  const range = unit.constant("levels", js`{ first: ${first}, last: ${last}, leaves: ${leaves} }`);
  const deeper = call(
    unit.runtime("descendants"),
    ITEM,
    js`level`,
    range,
    unit.runtime(keyOrder),
    unit.site(site),
    ...(locates ? [budget(unit).at(0), js`deep`] : budget(unit)),
  );
  return [
    spend(unit, "spendOnKeys", ITEM, site),
    when(
      js`level > ${RECURSION_DEPTH}`,
      [
        locates && declare(js`deep`, js`{ place }`),
        braces(js`for (const descendant of ${deeper})`, visit(js`descendant`, { ...scope, place: js`deep.place` })),
      ],
      when(isArray(unit, ITEM), forEachElement(scope, ITEM, child), forEachValue(scope, ITEM, keyOrder, child)),
    ),
  ];
}

function defineDescent(step: Descend, part: Part, next: Invoke, scope: Scope, mode: VisitMode): Invoke {
  const { reports } = mode;
  const write = (inner: Scope): Block => {
    const params = [ITEM, js`level`, OUT];
    const walk = outline(part, inner, {
      role: "walk",
      params,
      reports,
      write: (within, self) => emitWalk(step, next, self, within, mode),
    });
    const isDone = anyOf(
      js`signal === true`,
      js`!${inner.unit.runtime("isContainer")}(item)`,
      // PostgreSQL forgets a suppressed fault at the top level when it goes on to the levels below.
      reports && js`signal === null && ${inner.unit.runtime("onError")}(config) !== undefined`,
    );
    return [
      declare(js`signal`, step.levels.first === 0 ? next(inner, ITEM, OUT) : js`undefined`),
      when(isDone, returns(js`signal`)),
      step.levels.last > 0 && returns(walk(inner, ITEM, js`1`, OUT)),
    ];
  };
  return outline(part, scope, { role: "descend", params: [ITEM, OUT], reports, write });
}

/** Defines the functions from the last to the first, since each calls the next. */
function defineAll(steps: readonly Step[], scope: Scope, mode: VisitMode): Invoke {
  const starts: number[] = [];
  for (let i = 0; i < steps.length; i += inlineLength(steps.slice(i, i + MAX_INLINE + 1)) || 1) starts.push(i);
  return starts.reduceRight<Invoke | undefined>((next, start, i) => {
    const step = steps[start]!;
    const part = partOf(steps.slice(start));
    if (step.kind !== "descend") return defineRun(steps.slice(start, starts[i + 1]), part, next, scope, mode);
    return defineDescent(step, part, next ?? defineRun([], part, undefined, scope, mode), scope, mode);
  }, undefined)!;
}

export function emitOutlined(steps: readonly Step[], item: Item, scope: Scope, sink: Sink): Block {
  const { pushesTo, stopped } = sink;
  const fails = has(partOf(steps), Effect.Fails);
  const mode = { pushes: pushesTo !== undefined, reports: sink.reports && fails, signals: Boolean(stopped) || fails };
  const [callback, reached, signal] = ["accept", "reached", "signal"].map(role => scope.names.next(role)) as [
    Code,
    Code,
    Code,
  ];
  const visit = defineAll(steps, scope, mode)(scope, item.code, pushesTo ?? callback);
  const accept = (): Block =>
    sink.accept({ code: reached }, { ...scope, restart: undefined }, stopped && returns(true));
  return [
    !pushesTo && braces(js`const ${callback} = ${reached} =>`, accept(), js`;`),
    mode.signals ? declare(signal, visit) : run(visit),
    stopped && when(js`${signal} === true`, stopped),
    fails && when(js`${signal} === null`, sink.failed),
  ];
}
