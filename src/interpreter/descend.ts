import type { Descend } from "../plan/types.js";
import { RECURSION_DEPTH, selects } from "../runtime/descent.js";
import * as runtime from "../runtime/index.js";
import { isContainer, type JsonObject } from "../runtime/items.js";
import { innerPlace, type Key } from "../runtime/places.js";
import type { Frame, Run, Setting, Signal } from "./frame.js";

export function buildDescend(step: Descend, next: Run, { reports }: Setting): Run {
  const { levels, keyOrder, locates, skipsScalars, site } = step;
  const { first, last } = levels;
  const keysOf = runtime[keyOrder];

  function visit(item: unknown, key: Key, level: number, current: unknown, frame: Frame): Signal {
    if (skipsScalars && typeof item !== "object") return undefined;
    if (frame.budget) runtime.spendOne(frame.budget, site);
    const opens = isContainer(item);
    const from = frame.place;
    if (locates) frame.place = innerPlace(from, item, key);
    let signal = selects(levels, level, opens) ? next(item, current, frame) : undefined;
    if (signal === undefined && opens && level < last) signal = walk(item, level + 1, current, frame);
    if (locates) frame.place = from;
    return signal;
  }

  function walk(container: JsonObject | unknown[], level: number, current: unknown, frame: Frame): Signal {
    let signal: Signal;
    if (frame.budget) runtime.spendOnKeys(frame.budget, container, site);
    if (level > RECURSION_DEPTH) {
      const at = locates ? frame : undefined;
      for (const item of runtime.descendants(container, level, levels, keysOf, site, frame.budget, at)) {
        if ((signal = next(item, current, frame)) !== undefined) break;
      }
    } else if (Array.isArray(container)) {
      for (let i = 0; i < container.length && signal === undefined; i++) {
        signal = visit(container[i] ?? null, i, level, current, frame);
      }
    } else if (keyOrder === "ownKeys") {
      // V8 drops this form of the ownership test from a for-in loop, and reads each member without a look-up.
      for (const key in container) {
        const value = Object.prototype.hasOwnProperty.call(container, key) ? container[key] : undefined;
        if (value !== undefined && (signal = visit(value, key, level, current, frame)) !== undefined) break;
      }
    } else {
      for (const key of keysOf(container)) {
        const value = container[key];
        if (value !== undefined && (signal = visit(value, key, level, current, frame)) !== undefined) break;
      }
    }
    return signal;
  }

  return (item, current, frame) => {
    const signal = first === 0 ? next(item, current, frame) : undefined;
    if (signal === true || !isContainer(item)) return signal;
    // PostgreSQL forgets a suppressed fault at the top level when it goes on to the levels below.
    if (signal === null && reports && runtime.onError(frame.config) !== undefined) return null;
    return last > 0 ? walk(item, 1, current, frame) : undefined;
  };
}
