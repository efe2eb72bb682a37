import { isComputed } from "../plan/parts.js";
import type { Bound, Index } from "../plan/types.js";
import { Fault } from "../runtime/fault.js";
import * as runtime from "../runtime/index.js";
import { buildSingle, FAILED } from "./chain.js";
import { failAt, missAt, type Frame, type Run, type Setting, type Signal } from "./frame.js";

/** An index, or `null` after a fault. */
function buildBound(bound: Bound, setting: Setting): (current: unknown, frame: Frame) => number | null {
  if (!isComputed(bound)) {
    const { offset } = bound;
    return bound.fromLast ? (_, frame) => frame.last + offset : () => offset;
  }
  const single = buildSingle(bound, setting);
  const fail = failAt(bound.site, setting);
  return (current, frame) => {
    const item = single(current, frame);
    if (item === FAILED) return null;
    const index = runtime.toIndex(item);
    return index instanceof Fault ? fail(index, item, frame) : index;
  };
}

export function buildIndex(step: Index, next: Run, setting: Setting): Run {
  const miss = missAt(step, setting);
  const subscripts = step.subscripts.map(({ from, to, site }) => ({
    from: buildBound(from, setting),
    to: to && buildBound(to, setting),
    outside: missAt({ strict: step.strict, site }, setting),
  }));

  function select(array: readonly unknown[], isWrapper: boolean, current: unknown, frame: Frame): Signal {
    const last = array.length - 1;
    for (const { from, to, outside } of subscripts) {
      const start = from(current, frame);
      const end = to && start !== null ? to(current, frame) : start;
      if (start === null || end === null) return null;
      if (outside && (start < 0 || start > end || end > last)) return outside(runtime.OUT_OF_BOUNDS, array, frame);
      for (let i = Math.max(start, 0); i <= end && i <= last; i++) {
        const signal = next(array[i] ?? null, current, frame, isWrapper ? undefined : i);
        if (signal !== undefined) return signal;
      }
    }
    return undefined;
  }

  return (item, current, frame) => {
    if (!Array.isArray(item) && !step.wraps) return miss?.(runtime.NOT_AN_ARRAY, item, frame);
    const array = Array.isArray(item) ? item : [item];
    const outer = frame.last;
    frame.last = array.length - 1;
    const signal = select(array, array !== item, current, frame);
    frame.last = outer;
    return signal;
  };
}
