// Runs a chain on the interpreter, and notes where its items were lost.
import type { Run, Setting, Start } from "../interpreter/frame.js";
import type { Match, Source } from "../locate/place.js";
import { buildLocatedHead, buildLocatedStep, LocatingFrame } from "../locate/steps.js";
import type { Chain, Route, Step } from "../plan/types.js";
import type { Site } from "../runtime/errors.js";
import type { Fault } from "../runtime/fault.js";

/** An item for which a step gave nothing. */
export interface DeadEnd extends Match {
  readonly step: Step;
}

export interface ChainFault {
  readonly fault: Fault;
  readonly site: Site;
  /** What the fault is about. */
  readonly item: unknown;
  /** The step that failed and what it was given, or `undefined` if it was the head. */
  at: DeadEnd | undefined;
}

export interface ChainRun {
  readonly matches: Match[];
  readonly deadEnds: DeadEnd[];
  /** How many items each step gave. */
  readonly counts: Map<Step, number>;
  failure: ChainFault | undefined;
}

const emptyOutcome = (): ChainRun => ({ matches: [], deadEnds: [], counts: new Map(), failure: undefined });

export class TracingFrame extends LocatingFrame {
  outcome = emptyOutcome();

  override report(fault: Fault, site: Site, item: unknown): void {
    this.outcome.failure = { fault, site, item, at: undefined };
  }
}

const keep: Run = (item, _, given) => {
  const frame = given as TracingFrame;
  return void frame.outcome.matches.push({ item, source: frame.source });
};

function buildWatchedStep(step: Step, next: Run, setting: Setting): Run {
  if (step.kind === "spend") return buildLocatedStep(step, next, setting);
  const counting: Run = (item, current, frame) => {
    const { counts } = (frame as TracingFrame).outcome;
    counts.set(step, (counts.get(step) ?? 0) + 1);
    return next(item, current, frame);
  };
  const run = buildLocatedStep(step, counting, setting);
  return (item, current, frame) => {
    const { outcome, source } = frame as TracingFrame;
    const before = outcome.counts.get(step);
    const signal = run(item, current, frame);
    if (signal === null) outcome.failure!.at ??= { step, item, source };
    else if (outcome.counts.get(step) === before) outcome.deadEnds.push({ step, item, source });
    return signal;
  };
}

export type Follow = (current: unknown, source: Source, frame: TracingFrame) => ChainRun;

export function buildFollow(chain: Chain, route: Route): Follow {
  const setting = { route, reports: true };
  const steps = chain.steps.reduceRight((next, step) => buildWatchedStep(step, next, setting), keep);
  const start: Start = buildLocatedHead(chain, steps, setting);
  return (current, source, frame) => {
    const outcome = (frame.outcome = emptyOutcome());
    frame.source = source;
    // `.**` can go on after a fault, and forget it.
    if (start(current, frame) !== null) outcome.failure = undefined;
    return outcome;
  };
}
