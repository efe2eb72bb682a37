import type { Member, Plan, Route } from "../plan/types.js";
import type { Budget } from "../runtime/budget.js";
import { isKnownZone } from "../runtime/datetime/zones.js";
import type { Site } from "../runtime/errors.js";
import type { Fault } from "../runtime/fault.js";
import type { Zone } from "../runtime/items.js";
import type { Found, Key } from "../runtime/places.js";
import { findVariable, report, type Config } from "../runtime/results.js";
import { zoneOf } from "../runtime/settings.js";
import type { Truth } from "../runtime/truth.js";

/** How a step ended: `undefined` to go on, `true` to stop early, `null` after a fault. */
export type Signal = true | null | undefined;

/**
 * The rest of a chain, given an item. `current` is `@`. A step that goes through a container also says under which
 * `key` it found the item, for a `locate` step to read.
 */
export type Run = (item: unknown, current: unknown, frame: Frame, key?: Key) => Signal;

/** A whole chain. */
export type Start = (current: unknown, frame: Frame) => Signal;

export type Test = (current: unknown, frame: Frame) => Truth;

/** What closures are built for. Inside a predicate a fault only means unknown, so nothing `reports` it. */
export interface Setting {
  readonly route: Route;
  readonly reports: boolean;
}

const NONE: unknown[] = [];

/** The state of one call. A new one costs less than resetting an old one, which V8 would have to track for its GC. */
export class Frame {
  last = 0;
  /** Where the chain that is being collected puts its items. */
  items = NONE;
  /** The one item of an operand, or what each item is compared with. */
  operand: unknown = undefined;
  truth: Truth = false;
  /** Where the item is, in a chain that has `locate` steps. */
  place = undefined as unknown as Found;
  /** What is evaluated once per call, by slot. */
  cache: unknown[];

  /** `variables` has the values of the plan's variables, on a route that trusts the config. */
  constructor(
    private readonly route: Route,
    readonly root: unknown,
    readonly config: Config,
    readonly budget: Budget | undefined,
    readonly variables = NONE,
  ) {
    this.cache = route.emptyCache.length === 0 ? NONE : route.emptyCache.slice();
  }

  get zone(): Zone {
    return zoneOf(this.config) ?? this.route.plan.dialect.defaultZone;
  }

  report(fault: Fault, site: Site, item: unknown): void {
    report(this.config, fault, site, item);
  }
}

/** The values of the plan's variables, or `undefined` if a route cannot trust this config. */
export function checkedVariables({ variables: names, usesZone }: Plan, config: Config): unknown[] | undefined {
  const values = new Array<unknown>(names.length);
  for (let i = 0; i < names.length; i++) {
    if ((values[i] = findVariable(config, names[i]!)) === undefined) return undefined;
  }
  return !usesZone || isKnownZone(zoneOf(config)) ? values : undefined;
}

export type Fail = (fault: Fault, item: unknown, frame: Frame) => null;

export function failAt(site: Site, { reports }: Setting): Fail {
  if (!reports) return () => null;
  return (fault, item, frame) => {
    frame.report(fault, site, item);
    return null;
  };
}

/** What an item of the wrong shape does: nothing, unless the step is strict. */
export const missAt = ({ strict, site }: Pick<Member, "strict" | "site">, setting: Setting): Fail | undefined =>
  strict ? failAt(site, setting) : undefined;

export function runEach(items: readonly unknown[], next: Run, current: unknown, frame: Frame): Signal {
  for (let i = 0; i < items.length; i++) {
    const signal = next(items[i] ?? null, current, frame, i);
    if (signal !== undefined) return signal;
  }
  return undefined;
}
