// The interpreter's fast route: reads an operand that has at most one item, without running it as a chain.
import { bindConvert } from "../plan/bind.js";
import { chainOf, fixedBound, keptList } from "../plan/parts.js";
import type { Arithmetic, Chain, Head, Index, Plan, RuntimeName, Step } from "../plan/types.js";
import type { KeyReader } from "../runtime/datetime/iso.js";
import { Fault } from "../runtime/fault.js";
import * as runtime from "../runtime/index.js";
import { isObject, member } from "../runtime/items.js";
import { findVariable } from "../runtime/results.js";
import { FAILED } from "./chain.js";
import type { Frame } from "./frame.js";

export const DECLINED = Symbol("declined");

/** Gives the item, `undefined` for none, `FAILED` after a fault, or `DECLINED` to leave it to the general route. */
export type Direct = (current: unknown, frame: Frame) => unknown;

export const isItem = (value: unknown): boolean => value !== undefined && typeof value !== "symbol";

const MAX_SIZE = 64;

export function buildDirect(chain: Chain, plan: Plan): Direct | undefined {
  if (chain.size > MAX_SIZE) return undefined;
  const { steps } = chain;
  let read = directHead(chain.head, plan);
  for (let i = 0; read && i < steps.length; i++) {
    let end = i;
    while (steps[end]?.kind === "member" || steps[end]?.kind === "unwrap") end++;
    read = end === i ? directStep(steps[i]!, read) : directMembers(steps.slice(i, end), read);
    i = Math.max(i, end - 1);
  }
  return read;
}

const readCurrent: Direct = current => current;

function directHead(head: Head, plan: Plan): Direct | undefined {
  switch (head.kind) {
    case "root":
      return (_, frame) => frame.root;
    case "current":
      return readCurrent;
    case "last":
      return (_, frame) => frame.last;
    case "literal":
      return () => head.value;
    case "variable":
      return (_, frame) => {
        const value = findVariable(frame.config, head.name);
        return value === undefined ? DECLINED : value;
      };
    case "list":
      return keep(buildDirect(head.chain, plan), head.slot);
    case "arithmetic":
      return directArithmetic(head, plan);
    case "truth":
      return undefined;
  }
}

function keep(read: Direct | undefined, slot: number | undefined): Direct | undefined {
  if (!read || slot === undefined) return read;
  return (current, frame) => (frame.keptItems[slot] ??= read(current, frame));
}

/** A run of members and unwrappings. */
function directMembers(steps: readonly Step[], read: Direct): Direct {
  const members = steps.filter(step => step.kind === "member");
  const keys = members.map(step => step.key);
  const missing = members[0]?.strict ? FAILED : undefined;
  const atArray = steps[0]!.kind === "unwrap" ? DECLINED : missing;
  const unwrapsLast = steps.at(-1)!.kind === "unwrap";
  return (current, frame) => {
    let item = read === readCurrent ? current : read(current, frame);
    if (!isItem(item)) return item;
    for (let i = 0; i < keys.length; i++) {
      if (!isObject(item)) return Array.isArray(item) ? atArray : missing;
      item = member(item, keys[i]!);
      if (item === undefined) return missing;
    }
    return unwrapsLast && Array.isArray(item) ? DECLINED : item;
  };
}

function directIndex(step: Index, read: Direct): Direct | undefined {
  const bound = fixedBound(step);
  if (!bound) return undefined;
  return (current, frame) => {
    const item = read(current, frame);
    if (!Array.isArray(item)) return isItem(item) ? DECLINED : item;
    const index = bound.offset + (bound.fromLast ? item.length - 1 : 0);
    return index >= 0 && index < item.length ? (item[index] ?? null) : DECLINED;
  };
}

function directStep(step: Step, read: Direct): Direct | undefined {
  if (step.kind === "index") return directIndex(step, read);
  if (step.kind !== "convert" || step.throws) return undefined;
  const convert = bindConvert(step);
  const afterFault = step.onFault === "fail" ? FAILED : undefined;
  return (current, frame) => {
    const item = read(current, frame);
    if (!isItem(item)) return item;
    const result = convert(item, frame.zone);
    return result instanceof Fault ? afterFault : result;
  };
}

function directArithmetic({ first, operations }: Arithmetic, plan: Plan): Direct | undefined {
  const calculate = runtime[plan.dialect.arithmetic];
  return operations.reduce<Direct | undefined>(
    (left, { operator, operand }) => {
      const right = buildDirect(operand, plan);
      if (!left || !right) return undefined;
      return (current, frame) => {
        const a = left(current, frame);
        const b = right(current, frame);
        if (a === DECLINED || b === DECLINED) return DECLINED;
        const result = runtime.isOperand(a) && runtime.isOperand(b) ? calculate(operator, a, b) : FAILED;
        return result instanceof Fault ? FAILED : result;
      };
    },
    buildDirect(first, plan),
  );
}

/** Reads a date operand as its key, or `NaN`; see runtime/datetime/iso.ts. */
export function buildKey(chain: Chain, plan: Plan): ((current: unknown, frame: Frame) => number) | undefined {
  const { head, steps, site } = chain;
  const list = keptList(chain);
  if (list) {
    const { slot } = list;
    const read = buildKey(list.chain, plan);
    return read && slot !== undefined ? (current, frame) => (frame.keptKeys[slot] ??= read(current, frame)) : read;
  }
  const last = steps.at(-1);
  const name: RuntimeName | undefined = last?.kind === "convert" ? last.key : "objectKey";
  const read = name && buildDirect(last?.kind === "convert" ? chainOf(head, steps.slice(0, -1), site) : chain, plan);
  if (!read) return undefined;
  const reader = runtime[name] as KeyReader;
  const keyOf = last?.kind === "convert" && last.steady ? runtime.rememberingKey(reader) : reader;
  return (current, frame) => keyOf(read(current, frame), frame.zone);
}
