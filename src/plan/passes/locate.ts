// Adds the steps that follow where each item is. The chain then gives a `Found` in the place of each item.
import { chainOf } from "../parts.js";
import type { Chain, Head, Locate, Step } from "../types.js";

const move = (call: Locate["call"], name?: string): Locate => ({ kind: "locate", call, name });

export function locatedHead(head: Head): Step[] {
  if (head.kind === "current") return [];
  return [
    head.kind === "root" ? move("rootPlace") : move("outsidePlace", head.kind === "variable" ? head.name : undefined),
  ];
}

export function locatedStep(step: Step): Step[] {
  if (step.kind === "filter" || step.kind === "spend") return [step];
  if (step.kind === "descend") return [{ ...step, locates: true }];
  if (step.kind === "member") return [step, move("innerPlace", step.key)];
  if (step.kind === "convert" || step.kind === "call") return [step, move("outsidePlace")];
  return [step, move(step.kind === "keyvalue" ? "pairPlace" : "innerPlace")];
}

export const located = ({ head, steps, site }: Chain): Chain =>
  chainOf(head, [...locatedHead(head), ...steps.flatMap(locatedStep), { kind: "found" }], site);
