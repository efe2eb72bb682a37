// Translates a guarded test into the body of a function; see plan/guarded-types.ts.
import type { GuardedTest, NativeTerm, Term } from "../src/plan/guarded-types.js";
import { literalOf } from "../src/plan/parts.js";
import { allOf, anyOf, call, js, type Code } from "./code.js";
import { branchesOf, OPERATORS, type Branch } from "./native.js";
import { budget, literal, spend } from "./pieces.js";
import { ScalarReader, type Value } from "./scalar-read.js";
import type { Scope } from "./scope.js";
import { declare, returns, when, type Block } from "./statements.js";

const require = (condition: Code): Block => when(js`!${condition}`, returns(false));

function emitNative(term: NativeTerm, left: Value, right: Code | undefined, fallback: Code, { unit }: Scope): Block {
  const { test, cases, onAbsent, onNull } = term;
  const a = left.code;
  const b = right ?? (test.kind === "compare" ? literal(unit, literalOf(test.right)!) : a);
  // Absence and null are looked for only once the type is found to be wrong.
  const isAbsent = left.mayBeAbsent && onAbsent === false;
  const mismatch = returns(allOf(isAbsent && js`${a} !== undefined`, onNull === false && js`${a} !== null`, fallback));
  left.mayBeAbsent = left.mayBeNull = left.mayBeArray = false;
  const check = ({ holds }: Branch): Block => [
    term.charges && spend(unit, "spend", a, test.site),
    test.kind === "compare" && test.relation === "equal" ? when(js`${a} !== ${b}`, returns(false)) : require(holds),
  ];
  const [first, second] = branchesOf(unit, test, cases, a, b) as [Branch, Branch?];
  if (!second) return [when(first.misses, mismatch), check(first)];
  return when(first.fits, check(first), when(second.fits, check(second), mismatch));
}

function emitTerm(
  term: Term,
  left: Value,
  right: Code | undefined,
  reader: ScalarReader,
  fallback: Code,
  scope: Scope,
): Block {
  const { unit } = scope;
  const a = left.code;
  switch (term.kind) {
    case "native":
      return emitNative(term, left, right, fallback, scope);
    case "present":
      if (term.unwraps) reader.declineOnArray(left);
      return undefined;
    case "null":
      reader.declineOnArray(left);
      return when(term.negated ? js`${a} === null` : js`${a} !== null`, returns(false));
    case "dates":
      reader.declineIf(js`!(${a} * ${right} > 0)`);
      return require(OPERATORS[term.test.relation as keyof typeof OPERATORS](a, right!));
    case "list": {
      if (!term.isVariable) reader.declineIf(js`!Array.isArray(${right})`);
      const isListed = scope.names.next("isListed");
      const lookUp =
        budget(unit).length > 0
          ? call(unit.runtime("lookUpWithin"), js`budget`, right, a, unit.site(term.site))
          : call(unit.runtime("lookUp"), right, a);
      return [
        declare(isListed, lookUp),
        when(js`${isListed} === undefined`, returns(fallback)),
        when(js`!${isListed}`, returns(term.onUnknown ?? isListed)),
      ];
    }
  }
}

/** `fallback` calls the general route. */
export function emitGuardedTest({ terms, testsOwnershipFirst }: GuardedTest, fallback: Code, scope: Scope): Block {
  const reader = new ScalarReader(scope, returns(fallback));
  terms.forEach((term, i) => {
    const testsOwnership = testsOwnershipFirst && i === terms.length - 1;
    reader.onAbsent = returns(term.onAbsent === false ? false : fallback);
    const left = reader.read(term.left, term.kind === "present" ? "member" : "left");
    if (term.kind !== "native" || term.right || testsOwnership) reader.requirePresent(left);
    const right = term.right && reader.requirePresent(reader.read(term.right, "right")).code;
    const tests = testsOwnership ? reader.ownershipTests() : [];
    if (tests.length > 0) reader.declineIf(anyOf(...tests.map(test => js`!${test}`)));
    reader.statements.push(emitTerm(term, left, right, reader, fallback, scope));
  });
  return [reader.statements, returns(testsOwnershipFirst || allOf(...reader.ownershipTests()))];
}
