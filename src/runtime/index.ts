// Everything that generated code may name. Precompiled modules import these names from `sqljsonpath/runtime`, so
// they are a stored format: a name, once released, keeps its arguments and meaning.
export { spend, spendOne, spendOnKeys } from "./budget.js";
export { among, compareStrings, contains, endsWith, listHas, startsWith } from "./compare.js";
export { equal, greater, greaterOrEqual, less, lessOrEqual, notEqual } from "./compare.js";
export { dateOrdinal, datetimeOrdinal, instantOrdinal, jsDateOrdinal } from "./datetime/iso.js";
export { rememberingLast, timestampOrdinal, timestampTzOrdinal } from "./datetime/iso.js";
export { toJsDate, toJsDateWith } from "./datetime/js-methods.js";
export { toSqlDatetime, toSqlDatetimeWith, toSqlType } from "./datetime/sql-methods.js";
export { sqlTemplate } from "./datetime/template.js";
export { isKnownZone } from "./datetime/zones.js";
export { descendants } from "./descent.js";
export { Fault } from "./fault.js";
export { isContainer, isJsonObject, owns, sizeOf, typeOf } from "./items.js";
export { jsonbKeys } from "./jsonb-order.js";
export { arraySize, NO_MEMBER, NOT_AN_ARRAY, NOT_AN_OBJECT, OUT_OF_BOUNDS, ownKeys, pairsOf } from "./navigation.js";
export { doubleArithmetic, exactArithmetic, isOperand, NOT_ONE_NUMBER, SEVERAL } from "./numbers/arithmetic.js";
export { readDouble, readExact, toBigint, toBoolean, toDecimal } from "./numbers/casts.js";
export { toDoublePrecision, toInteger, toNumber } from "./numbers/casts.js";
export { decimal } from "./numbers/decimal.js";
export { abs, ceiling, floor, minus, plus, toIndex, toResult } from "./numbers/methods.js";
export { listHasWithin, testPairs } from "./pairs.js";
export { matches, regex } from "./regex/matcher.js";
export { failedList, failedMatch, failedValue, firstOf, listOf, matchOf } from "./results.js";
export { report, variable } from "./results.js";
export { answersOf, isStream, valuesOf } from "./streams.js";
export { btrim, initcap, lower, ltrim, replace, rtrim, splitPart, toText, upper } from "./strings.js";
export { and, not, or, strictOr } from "./truth.js";
