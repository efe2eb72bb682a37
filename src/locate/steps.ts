// The interpreter's own steps, each wrapped so that the frame says where the item is.
import { buildChain } from "../interpreter/chain.js";
import { Frame, type Run, type Setting, type Start } from "../interpreter/frame.js";
import { buildSteps } from "../interpreter/steps.js";
import type { Chain, Descend, Step } from "../plan/types.js";
import { selects } from "../runtime/descent.js";
import { isContainer } from "../runtime/items.js";
import { Computed, inside, originOf, Place, type Key, type Source } from "./place.js";

export class LocatingFrame extends Frame {
  readonly rootPlace = new Place(this.root);
  /** Where the item is that a step is given. Before a chain starts, it is where `@` is. */
  source: Source = this.rootPlace;
  /** Under `.**`, where the latest item of each level is. */
  trail: Source[] = [];
}

type Move = (from: Source, item: unknown, key: Key | undefined) => Source;

/** Calls `next` with the frame at the item's place, and then puts the frame back for the step's next item. */
const moving =
  (move: Move, next: Run): Run =>
  (item, current, given, key) => {
    const frame = given as LocatingFrame;
    const from = frame.source;
    frame.source = move(from, item, key);
    const signal = next(item, current, frame);
    frame.source = from;
    return signal;
  };

const computed: Move = from => new Computed(originOf(from));

function moveOf(step: Exclude<Step, Descend>): Move | undefined {
  switch (step.kind) {
    case "member":
      return (from, item) => inside(from, step.key, item);
    case "unwrap":
    case "members":
    case "elements":
      return (from, item, key) => (key === undefined ? from : inside(from, key, item));
    case "index":
      // In lax mode, `[0]` of what is not an array is that item itself.
      return (from, item, key) =>
        from instanceof Place && Array.isArray(from.value) ? inside(from, key!, item) : from;
    case "keyvalue":
      return (from, item) => {
        const pair = item as { key: string; value: unknown };
        return new Computed(originOf(from), inside(from, pair.key, pair.value));
      };
    case "convert":
      return computed;
    case "filter":
    case "spend":
      return undefined;
  }
}

/** The way to an item passes through the levels that `.**{2}` leaves out, so all are visited and then some selected. */
function buildLocatedDescend(step: Descend, next: Run, setting: Setting): Run {
  const { levels } = step;
  const visit: Run = (item, current, given, key, level = 0) => {
    const frame = given as LocatingFrame;
    if (level > 0) frame.source = frame.trail[level] = inside(frame.trail[level - 1]!, key!, item);
    return selects(levels, level, isContainer(item)) ? next(item, current, frame) : undefined;
  };
  const descend = buildSteps([{ ...step, levels: { first: 0, last: levels.last, leaves: false } }], visit, setting);
  return (item, current, given) => {
    const frame = given as LocatingFrame;
    const { source, trail } = frame;
    frame.trail = [source];
    const signal = descend(item, current, frame);
    [frame.source, frame.trail] = [source, trail];
    return signal;
  };
}

export function buildLocatedStep(step: Step, next: Run, setting: Setting): Run {
  if (step.kind === "descend") return buildLocatedDescend(step, next, setting);
  const move = moveOf(step);
  return buildSteps([step], move ? moving(move, next) : next, setting);
}

/** Starts a chain. `next` stands for all of its steps. */
export function buildLocatedHead(chain: Chain, next: Run, setting: Setting): Start {
  const { kind } = chain.head;
  const fromRoot: Run = (item, current, given) => {
    const frame = given as LocatingFrame;
    frame.source = frame.rootPlace;
    return next(item, current, frame);
  };
  return buildChain(
    { ...chain, steps: [] },
    kind === "root" ? fromRoot : kind === "current" ? next : moving(computed, next),
    setting,
  );
}
