// The value objects of well-known libraries, recognised by their shape so that none has to be imported.
import { parseExact } from "../runtime/json/parse.js";
import { SqlJsonPathEvaluationError } from "../runtime/errors.js";
import { normaliseNumber } from "../runtime/numbers/text.js";
import { optionOf } from "../runtime/settings.js";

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
  typeof optionOf(object, "toFixed") === "function" &&
  Object.hasOwn(object, "s") &&
  Object.hasOwn(object, "e") &&
  (Object.hasOwn(object, "d") || Object.hasOwn(object, "c"));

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
    optionOf(object, "__isLong__") === true ||
    optionOf(object, "_bsontype") === "Long" ||
    optionOf(object, "_bsontype") === "Decimal128"
  ) {
    return exactNumber(String(object));
  }
  if (optionOf(object, "isLuxonDateTime") === true) return object.toJSDate();
  const isDayjs = Object.hasOwn(object, "$d") && Object.hasOwn(object, "$y") && typeof object.toDate === "function";
  return isDayjs || optionOf(object, "_isAMomentObject") === true ? object.toDate() : undefined;
}
