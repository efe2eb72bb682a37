// The proleptic Gregorian calendar, as days since 1970-01-01. Year 0 is 1 BC.

export const MICROS_PER_SECOND = 1e6;
export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_DAY = 86_400_000_000;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_162;

const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** `month` runs from 1 to 13, where 13 gives the length of the year. */
export const daysBeforeMonth = (year: number, month: number): number =>
  DAYS_BEFORE_MONTH[month - 1]! + (month > 2 && isLeap(year) ? 1 : 0);

export const daysInMonth = (year: number, month: number): number =>
  daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month);

export function dayNumber(year: number, month: number, day: number): number {
  const years = year - 1;
  const centuries = years >= 0 ? (years / 100) | 0 : Math.floor(years / 100);
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  return 365 * years + leapDays + daysBeforeMonth(year, month) + day - 1 - DAYS_BEFORE_1970;
}

/** The month that a day of the year falls in; 13 when it is past the year's end. */
export function monthOf(year: number, dayOfYear: number): number {
  let month = 1;
  while (month <= 12 && dayOfYear > daysBeforeMonth(year, month + 1)) month++;
  return month;
}

export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

export function civilDate(days: number): CivilDate {
  // The estimate is never too early, and at most two years late.
  let year = 1971 + Math.floor(days / 365.2425);
  while (dayNumber(year, 1, 1) > days) year--;
  const dayOfYear = days - dayNumber(year, 1, 1) + 1;
  const month = monthOf(year, dayOfYear);
  return { year, month, day: dayOfYear - daysBeforeMonth(year, month) };
}

/** The Monday of an ISO year's first week, which is the week of 4 January. */
export function isoYearStart(year: number): number {
  const january4 = dayNumber(year, 1, 4);
  return january4 - ((((january4 + 3) % 7) + 7) % 7);
}

/** Julian day 0, where PostgreSQL's dates begin. */
export const FIRST_DAY = -2_440_588;
