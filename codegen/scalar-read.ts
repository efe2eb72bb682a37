// Translates the scalar expressions of a guarded test into straight-line code; see plan/guarded-types.ts.
import type { Scalar, ScalarOrdinal, ScalarRead } from "../src/plan/guarded-types.js";
import type { FixedBound } from "../src/plan/types.js";
import { listedItems } from "./chain.js";
import { anyOf, call, js, type Code } from "./code.js";
import { ARITHMETIC, isNativeNumber } from "./native.js";
import {
  callConvert,
  fixedIndex,
  isArray,
  isFault,
  lacksIndex,
  literal,
  ownsMembers,
  variableValue,
  zone,
} from "./pieces.js";
import { isKnown, type Scope } from "./scope.js";
import { declare, when, type Block } from "./statements.js";

/** A value in a variable. The flags are cleared as tests rule things out, so that none is written twice. */
export interface Value {
  readonly code: Code;
  mayBeAbsent: boolean;
  mayBeNull: boolean;
  mayBeArray: boolean;
  isNativeNumber: boolean;
  /** What has been read from it, by name or by subscript. */
  readonly members: Map<string, Value>;
}

function valueOf(code: Code, mayBeAbsent = false): Value {
  return { code, mayBeAbsent, mayBeNull: true, mayBeArray: true, isNativeNumber: false, members: new Map() };
}

/** Adds to `statements` what is needed to read each scalar, sharing the members that several of them read. */
export class ScalarReader {
  readonly statements: Block[] = [];
  /** What the current term does when a member is absent. */
  onAbsent: Block;
  private readonly heads = new Map<string, Value>();
  /** The objects whose members have been read, in order. */
  private readonly objects = new Set<Value>();

  constructor(
    private readonly scope: Scope,
    private readonly decline: Block,
  ) {}

  ownershipTests(): Code[] {
    return [...this.objects].map(({ code, members }) =>
      ownsMembers(this.scope.unit, code, [...members.keys()], members),
    );
  }

  declineIf(condition: Code): void {
    this.statements.push(when(condition, this.decline));
  }

  requirePresent(value: Value): Value {
    if (value.mayBeAbsent) this.statements.push(when(js`${value.code} === undefined`, this.onAbsent));
    value.mayBeAbsent = false;
    return value;
  }

  declineOnArray(value: Value): void {
    if (value.mayBeArray) this.declineIf(isArray(this.scope.unit, value.code));
    value.mayBeArray = false;
  }

  private bind(role: string, expression: Code, mayBeAbsent = false): Value {
    const code = this.scope.names.next(role);
    this.statements.push(declare(code, expression));
    return valueOf(code, mayBeAbsent);
  }

  private member(object: Value, key: string, unwraps: boolean, role: string): Value {
    const { code, mayBeAbsent, mayBeNull, members } = object;
    if (members.has(key)) return members.get(key)!;
    const isNothing = anyOf(mayBeAbsent && js`${code} === undefined`, mayBeNull && js`${code} === null`);
    if (mayBeAbsent || mayBeNull) this.statements.push(when(isNothing, this.onAbsent));
    object.mayBeAbsent = object.mayBeNull = false;
    members.set(key, this.bind(role, js`${code}[${key}]`, true));
    // After the read, V8 may know the object's shape.
    if (unwraps) this.declineOnArray(object);
    this.objects.add(object);
    return members.get(key)!;
  }

  private element(array: Value, bound: FixedBound, role: string): Value {
    const { code } = this.requirePresent(array);
    this.declineIf(js`!${isArray(this.scope.unit, code)}`);
    this.statements.push(when(lacksIndex(bound, code), this.onAbsent));
    return this.bind(role, js`${code}[${fixedIndex(bound, code)}] ?? null`);
  }

  private path({ head, keys, unwraps, keepsSet }: ScalarRead, role: string): Value {
    const name = head.kind === "variable" ? `$${head.name} ${keepsSet}` : head.kind;
    let value = this.heads.get(name);
    value ??=
      head.kind === "variable"
        ? this.bind(keys.length > 0 ? "argument" : role, variableValue(this.scope.unit, head.name, keepsSet))
        : valueOf(head.kind === "root" ? js`doc` : this.scope.current.code);
    if (head.kind === "current") {
      value.mayBeArray &&= !isKnown(this.scope.current, "isNotArray");
      value.mayBeNull &&= !isKnown(this.scope.current, "isNotNull");
    }
    this.heads.set(name, value);
    return keys.reduce<Value>((from, key, i) => {
      const isLast = i === keys.length - 1;
      if (typeof key === "string") return this.member(from, key, unwraps, isLast ? role : "member");
      return this.element(from, key, isLast ? role : "element");
    }, value);
  }

  private ordinal({ operand, reader, documentIndependent }: ScalarOrdinal, role: string): Value {
    const { unit } = this.scope;
    const { code } = this.requirePresent(this.read(operand, "date"));
    const read = unit.runtime(reader);
    const ordinalOf = documentIndependent
      ? unit.constant("ordinalOf", call(unit.runtime("rememberingLast"), read), operand)
      : read;
    return this.bind(role, call(ordinalOf, code, zone(unit)));
  }

  private nativeNumber(value: Value): Value {
    const { code } = this.requirePresent(value);
    if (!value.isNativeNumber) this.declineIf(js`!${isNativeNumber(this.scope.unit, code)}`);
    value.isNativeNumber = true;
    return value;
  }

  /** The value may still be absent. `role` names its variable. */
  read(scalar: Scalar, role: string): Value {
    const { unit } = this.scope;
    switch (scalar.kind) {
      case "literal":
        return { ...valueOf(literal(unit, scalar.value)), isNativeNumber: true };
      case "read":
        return this.path(scalar, role);
      case "ordinal":
        return this.ordinal(scalar, role);
      case "convert": {
        const { code } = this.requirePresent(this.read(scalar.operand, "operand"));
        const result = this.bind(role, callConvert(unit, scalar.step, code));
        if (scalar.step.onFault !== "never") this.declineIf(isFault(unit, result.code));
        return result;
      }
      case "arithmetic": {
        const [a, b] = [scalar.left, scalar.right].map(
          operand => this.nativeNumber(this.read(operand, "operand")).code,
        );
        return this.nativeNumber(this.bind(role, ARITHMETIC[scalar.operator](a!, b!)));
      }
      case "cached": {
        const items = this.bind(scalar.gives === "items" ? role : "list", listedItems(scalar.list, this.scope, false));
        if (scalar.gives === "items") return items;
        this.declineIf(js`${items.code}?.length !== 1`);
        return this.bind(role, js`${items.code}[0]`);
      }
    }
  }
}
