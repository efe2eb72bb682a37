// Which kinds of value a method or a comparison can take. The runtime is asked, so no rule is written again here.
import { bindConvert } from "../plan/bind.js";
import type { Convert, Relation } from "../plan/types.js";
import { NOWHERE } from "../runtime/errors.js";
import { Fault } from "../runtime/fault.js";
import * as runtime from "../runtime/index.js";
import { KINDS, type Kind } from "./shapes.js";

/** If a method or a comparison can succeed on a kind at all, it does on one of these. */
const SAMPLES: Readonly<Record<Kind, readonly unknown[]>> = {
  null: [null],
  boolean: [false, true],
  number: [0, 1],
  string: ["0", "1"],
  datetime: [new Date(0), new Date(1)],
  array: [[]],
  object: [{}],
};

/** `isAggregate` says that the step is given an array of the items. */
export function kindsTakenBy(step: Convert, isAggregate: boolean): readonly Kind[] {
  const convert = bindConvert(step);
  function takes(kind: Kind): boolean {
    // There is no text or date that fits every template and every cast.
    if (step.gives === "datetime" && step.call !== "fromEpoch" && (kind === "string" || kind === "datetime"))
      return true;
    try {
      return SAMPLES[kind].some(sample => !(convert(isAggregate ? [sample] : sample, "UTC") instanceof Fault));
    } catch {
      return true;
    }
  }
  const kinds = KINDS.filter(takes);
  // Then the fault is in its arguments.
  return kinds.length > 0 ? kinds : KINDS;
}

export const mayHold = (relation: Relation, left: Kind, right: Kind): boolean =>
  SAMPLES[left].some(a => SAMPLES[right].some(b => runtime[relation](a, b, NOWHERE, "UTC") === true));
