import type { Plan } from "../plan/types.js";
import type { Budget } from "../runtime/budget.js";
import type { Site } from "../runtime/errors.js";
import type { Fault } from "../runtime/fault.js";
import type { Zone } from "../runtime/items.js";
import { report, type Config } from "../runtime/results.js";
import type { Truth } from "../runtime/truth.js";

/** How a step ended: `undefined` to go on, `true` to stop early, `null` after a fault. */
export type Signal = true | null | undefined;

/** The rest of a chain, given an item. `current` is `@`. */
export type Run = (item: unknown, current: unknown, frame: Frame) => Signal;

/** A whole chain. */
export type Start = (current: unknown, frame: Frame) => Signal;

export type Test = (current: unknown, frame: Frame) => Truth;

/** What closures are built for. Inside a predicate a fault only means unknown, so nothing `reports` it. */
export interface Setting {
  readonly plan: Plan;
  readonly reports: boolean;
}

/** The state of one call. */
export class Frame {
  root: unknown = null;
  config: Config = undefined;
  zone: Zone = undefined;
  last = 0;
  /** Where the chain that is being collected puts its items. */
  items: unknown[] | undefined = undefined;
  /** The one item of an operand, or what each item is compared with. */
  operand: unknown = undefined;
  truth: Truth = false;
  readonly budget: Budget | undefined;
  /** What is evaluated once per call, by slot, and the same as each fast route reads it. */
  readonly kept: unknown[];
  readonly keptItems: unknown[];
  readonly keptKeys: (number | undefined)[];

  constructor({ slots, maxSteps }: Plan) {
    this.budget = maxSteps === undefined ? undefined : { left: maxSteps };
    this.kept = new Array(slots).fill(undefined);
    this.keptItems = new Array(slots).fill(undefined);
    this.keptKeys = new Array(slots).fill(undefined);
  }
}

/**
 * Lends frames to a method's calls. One frame is reused, so that a call allocates nothing; a call that comes while
 * it is out, or after an exception lost it, gets a new one.
 */
export class Frames {
  private spare: Frame | undefined;

  constructor(private readonly plan: Plan) {}

  open(doc: unknown, config: Config): Frame {
    const frame = this.spare ?? new Frame(this.plan);
    this.spare = undefined;
    frame.root = doc ?? null;
    frame.config = config;
    frame.zone = config?.timeZone ?? this.plan.dialect.defaultZone;
    return frame;
  }

  close(frame: Frame): void {
    frame.root = frame.config = frame.operand = undefined;
    if (frame.budget) frame.budget.left = this.plan.maxSteps!;
    for (let slot = frame.kept.length - 1; slot >= 0; slot--) {
      frame.kept[slot] = frame.keptItems[slot] = frame.keptKeys[slot] = undefined;
    }
    this.spare = frame;
  }
}

export type Fail = (fault: Fault, item: unknown, frame: Frame) => null;

export function failAt(site: Site, { reports }: Setting): Fail {
  if (!reports) return () => null;
  return (fault, item, frame) => {
    report(frame.config, fault, site, item);
    return null;
  };
}
