// Runs a chain on the interpreter, and notes where its items were lost.
import { buildChain } from "../interpreter/chain.js";
import { Frame, type Run, type Setting } from "../interpreter/frame.js";
import { buildSteps } from "../interpreter/steps.js";
import { locatedHead, locatedStep } from "../plan/passes/locate.js";
import type { Chain, Route, Step } from "../plan/types.js";
import type { Site } from "../runtime/errors.js";
import type { Fault } from "../runtime/fault.js";
import type { Found } from "../runtime/places.js";

/** An item for which a step gave nothing. */
export interface DeadEnd {
  readonly step: Step;
  readonly at: Found;
}

export interface ChainFault {
  readonly fault: Fault;
  readonly site: Site;
  /** What the fault is about. */
  readonly item: unknown;
  /** The step that failed and what it was given, or `undefined` if it was the head. */
  deadEnd: DeadEnd | undefined;
}

export class ChainRun {
  readonly items: Found[] = [];
  readonly deadEnds: DeadEnd[] = [];
  /** How many items each step gave. */
  readonly counts = new Map<Step, number>();
  failure: ChainFault | undefined = undefined;
}

export class TracingFrame extends Frame {
  run = new ChainRun();

  override report(fault: Fault, site: Site, item: unknown): void {
    this.run.failure = { fault, site, item, deadEnd: undefined };
  }
}

const keep: Run = (_, __, frame) => void (frame as TracingFrame).run.items.push(frame.place);

function buildWatchedStep(step: Step, next: Run, setting: Setting): Run {
  if (step.kind === "spend") return buildSteps([step], next, setting);
  const counting: Run = (item, current, frame) => {
    const { counts } = (frame as TracingFrame).run;
    counts.set(step, (counts.get(step) ?? 0) + 1);
    return next(item, current, frame);
  };
  const watched = buildSteps(locatedStep(step), counting, setting);
  return (item, current, frame) => {
    const { run, place: at } = frame as TracingFrame;
    const before = run.counts.get(step);
    const signal = watched(item, current, frame);
    if (signal === null) run.failure!.deadEnd ??= { step, at };
    else if (run.counts.get(step) === before) run.deadEnds.push({ step, at });
    return signal;
  };
}

export function buildFollow(chain: Chain, route: Route): (current: Found, frame: TracingFrame) => ChainRun {
  const setting = { route, reports: true };
  const steps = chain.steps.reduceRight((next, step) => buildWatchedStep(step, next, setting), keep);
  const start = buildChain({ ...chain, steps: locatedHead(chain.head) }, steps, setting);
  return (current, frame) => {
    const run = (frame.run = new ChainRun());
    frame.place = current;
    // `.**` can go on after a fault, and forget it.
    if (start(current.value, frame) !== null) run.failure = undefined;
    return run;
  };
}
