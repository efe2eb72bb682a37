// The value objects of well-known libraries, recognised by their shape so that none has to be imported.
import { parseExact } from "../json/parse.js";
import { SqlJsonPathEvaluationError } from "../runtime/errors.js";
import { normaliseNumber } from "../runtime/numbers/text.js";

interface Shape {
  readonly isLuxonDateTime?: unknown;
  readonly _isAMomentObject?: unknown;
  readonly _bsontype?: unknown;
  readonly __isLong__?: unknown;
  readonly toFixed?: unknown;
  toJSDate(): Date;
  toDate(): Date;
}

/** decimal.js, big.js and bignumber.js all keep a sign, an exponent and digits. */
const isDecimal = (object: Shape): boolean =>
  typeof object.toFixed === "function" && "s" in object && "e" in object && ("d" in object || "c" in object);

function exactNumber(text: string): unknown {
  if (/^-?(?:NaN|Infinity)$/.test(text)) return Number(text);
  const plain = normaliseNumber(text);
  if (plain === undefined) throw new SqlJsonPathEvaluationError("22003", "A decimal in the document is out of range");
  return parseExact(plain);
}

/** An exact number or a `Date`, or `undefined` for any other object. */
export function libraryValue(given: object): unknown {
  const object = given as Shape;
  if (
    isDecimal(object) ||
    object.__isLong__ === true ||
    object._bsontype === "Long" ||
    object._bsontype === "Decimal128"
  ) {
    return exactNumber(String(object));
  }
  if (object.isLuxonDateTime === true) return object.toJSDate();
  const isDayjs = "$d" in object && "$y" in object && typeof object.toDate === "function";
  return isDayjs || object._isAMomentObject === true ? object.toDate() : undefined;
}
