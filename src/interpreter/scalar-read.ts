// Translates the scalar expressions of a guarded test into closures; see plan/guarded-types.ts.
import { bindConvert } from "../plan/bind.js";
import type { Scalar, ScalarRead } from "../plan/guarded-types.js";
import type { Route } from "../plan/types.js";
import type { OrdinalReader } from "../runtime/datetime/iso.js";
import { Fault } from "../runtime/fault.js";
import * as runtime from "../runtime/index.js";
import { owns, type JsonObject } from "../runtime/items.js";
import { buildListHead } from "./chain.js";
import type { Frame } from "./frame.js";

export const DECLINED = Symbol("declined");

type Read = (current: unknown, frame: Frame) => unknown;

const isValue = (value: unknown): boolean => value !== undefined && value !== DECLINED;

const [CURRENT, ROOT] = [-1, -2];

/** A scalar. Most only follow keys, and those are data for a shared method rather than a closure each. */
export class Operand {
  /** `CURRENT`, `ROOT`, or the index of a variable. */
  private readonly head: number = CURRENT;
  private readonly keys: ScalarRead["keys"] = [];
  private readonly unwraps: boolean = false;
  private readonly keepsSet: boolean = false;
  private readonly compute: Read | undefined = undefined;
  /** Set for the commonest operand, `@.name`. */
  private readonly name: string | undefined = undefined;

  /** Adds to `paths` each operand whose ownership has to be tested. */
  constructor(scalar: Scalar, route: Route, paths: Operand[]) {
    if (scalar.kind !== "read") {
      this.compute = buildComputed(scalar, route, paths);
      return;
    }
    const { head } = scalar;
    if (head.kind !== "current") this.head = head.kind === "variable" ? route.plan.variables.indexOf(head.name) : ROOT;
    this.keys = scalar.keys;
    this.unwraps = scalar.unwraps;
    this.keepsSet = scalar.keepsSet;
    if (head.kind === "current" && scalar.keys.length === 1 && typeof scalar.keys[0] === "string")
      this.name = scalar.keys[0];
    if (scalar.keys.length > 0) paths.push(this);
  }

  private start(current: unknown, frame: Frame): unknown {
    if (this.head < 0) return this.head === CURRENT ? current : frame.root;
    return this.keepsSet ? frame.variables[this.head] : runtime.listed(frame.variables[this.head], frame.budget);
  }

  /** The value, `undefined` if it is absent, or `DECLINED`. */
  read(current: unknown, frame: Frame): unknown {
    const { name, compute } = this;
    if (name !== undefined && current !== null && !Array.isArray(current)) return (current as JsonObject)[name];
    return compute === undefined ? this.follow(current, frame) : compute(current, frame);
  }

  private follow(current: unknown, frame: Frame): unknown {
    const { keys } = this;
    let value = this.start(current, frame);
    for (let i = 0; i < keys.length && value !== undefined; i++) {
      const key = keys[i]!;
      if (typeof key === "string") {
        if (this.unwraps && Array.isArray(value)) return DECLINED;
        value = value === null ? undefined : (value as JsonObject)[key];
      } else {
        if (!Array.isArray(value)) return DECLINED;
        const index = key.fromLast ? value.length - 1 + key.offset : key.offset;
        value = index >= 0 && index < value.length ? (value[index] ?? null) : undefined;
      }
    }
    return value;
  }

  /** Whether each member that `read` has just gone through is its object's own. */
  isOwned(current: unknown, frame: Frame): boolean {
    if (this.name !== undefined) return owns(current, this.name);
    const { keys } = this;
    let value = this.start(current, frame) as JsonObject & unknown[];
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i]!;
      if (typeof key === "string" && !owns(value, key)) return false;
      if (i + 1 === keys.length) break;
      value = (typeof key === "string" ? value[key] : value.at(key.offset - Number(key.fromLast))) as typeof value;
    }
    return true;
  }
}

function buildComputed(scalar: Exclude<Scalar, ScalarRead>, route: Route, paths: Operand[]): Read {
  switch (scalar.kind) {
    case "literal":
      return () => scalar.value;
    case "convert":
    case "ordinal": {
      const operand = new Operand(scalar.operand, route, paths);
      const apply = scalar.kind === "convert" ? bindConvert(scalar.step) : (runtime[scalar.reader] as OrdinalReader);
      const remembers = scalar.kind === "ordinal" && scalar.documentIndependent;
      const convert = remembers ? runtime.rememberingLast(apply as OrdinalReader) : apply;
      return (current, frame) => {
        const value = operand.read(current, frame);
        const result = isValue(value) ? convert(value, frame.zone) : value;
        return result instanceof Fault ? DECLINED : result;
      };
    }
    case "arithmetic": {
      const { operator } = scalar;
      const [left, right] = [new Operand(scalar.left, route, paths), new Operand(scalar.right, route, paths)];
      const isNative = route.plan.dialect.native.numbers === "finite" ? Number.isFinite : Number.isSafeInteger;
      return (current, frame) => {
        const a = left.read(current, frame);
        if (!isNative(a)) return a === undefined ? a : DECLINED;
        const b = right.read(current, frame);
        if (!isNative(b)) return b === undefined ? b : DECLINED;
        const result = runtime.doubleArithmetic(operator, a as number, b as number);
        return isNative(result) ? result : DECLINED;
      };
    }
    case "cached": {
      const list = buildListHead(scalar.list, { route, reports: false });
      if (scalar.gives === "items") return list;
      return (current, frame) => {
        const items = list(current, frame);
        return items?.length === 1 ? items[0] : DECLINED;
      };
    }
  }
}
