// `.from_epoch()` and `.epoch()`: dates as the time since 1970 began in UTC.
import type { Site } from "../errors.js";
import { needs, type Fault } from "../fault.js";
import type { Zone } from "../items.js";
import { readLong, toNumber, readExact } from "../numbers/casts.js";
import { Decimal, isFiniteNumeric, type Numeric } from "../numbers/decimal.js";
import { floor } from "../numbers/methods.js";
import { plainText } from "../numbers/text.js";
import { epochMillis, isTime, withZone } from "./moment.js";
import { UNIT_DIGITS, type Unit } from "./units.js";
import { momentOf } from "./value.js";

const NOT_AN_EPOCH = /* @__PURE__ */ needs("22036", "a number, or a string of digits");
const NOT_IN_RANGE = /* @__PURE__ */ needs("22008", "a date before the year 275760 (is the unit right?)");
const NOT_A_DATE = /* @__PURE__ */ needs("22036", "a date, such as .datetime() makes of a string");

/** What is less than a millisecond is left out, as `.datetime()` leaves it out. */
export function fromEpoch(item: unknown, unit: Unit): Date | Fault {
  const value = toNumber(item, readExact);
  if (!isFiniteNumeric(value)) return NOT_AN_EPOCH;
  const extraDigits = UNIT_DIGITS[unit] - UNIT_DIGITS.ms;
  let millis: number;
  if (Number.isSafeInteger(value) && extraDigits <= 0) millis = (value as number) * 10 ** -extraDigits;
  else {
    const { units, scale } = Decimal.from(value);
    millis = (floor(new Decimal(units * 1000n, scale + UNIT_DIGITS[unit])) as Decimal).toNumber();
  }
  const date = new Date(millis);
  return Number.isNaN(date.getTime()) ? NOT_IN_RANGE : date;
}

/** A part of a unit is a fraction. A date with no offset is read in the zone. */
export function toEpoch(item: unknown, zone: Zone, site: Site, unit: Unit): Numeric | Fault {
  const moment = momentOf(item);
  if (!moment || isTime(moment)) return NOT_A_DATE;
  const [millis, micros] = [epochMillis(withZone(moment, zone, site)), moment.micros % 1000];
  if (micros === 0 && UNIT_DIGITS[unit] <= UNIT_DIGITS.ms) return unit === "s" ? millis / 1000 : millis;
  const nanos = (BigInt(millis) * 1000n + BigInt(micros)) * 1000n;
  const scale = UNIT_DIGITS.ns - UNIT_DIGITS[unit];
  return readLong(unit === "us" ? String(nanos / 1000n) : plainText(nanos, scale));
}
