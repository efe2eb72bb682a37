import type { Comparison } from "../compare.js";
import { NOWHERE, type Site } from "../errors.js";
import { isDate, SqlScalar, TYPE_NAMES, type Zone } from "../items.js";
import {
  compareMoments,
  epochMillis,
  momentOfDate,
  momentText,
  withZone,
  type Moment,
  type MomentKind,
} from "./moment.js";
import { momentOfTemporal } from "./temporal.js";

/** A SQL date, time or timestamp, as the date and time methods give it. Immutable. */
export interface SqlDateTime {
  /** What `.type()` gives for it. */
  readonly type: (typeof TYPE_NAMES)[MomentKind];
  /** PostgreSQL's text. */
  toJSON(): string;
  toString(): string;
  /** The instant, to the millisecond. A value with no offset is read in `timeZone`; a time of day is on 1970-01-01. */
  toDate(timeZone?: string): Date;
}

/** A symbol, so that deep equality sees the value but no path can read it as a member. */
const MOMENT = Symbol("moment");

export class DateTimeItem extends SqlScalar implements SqlDateTime {
  readonly [MOMENT]: Moment;

  constructor(moment: Moment) {
    super();
    this[MOMENT] = Object.freeze(moment);
    Object.freeze(this);
  }

  get type(): SqlDateTime["type"] {
    return TYPE_NAMES[this[MOMENT].kind];
  }

  get digitCount(): number {
    return 0;
  }

  compareTo(other: unknown, zone: Zone, site: Site): number {
    const moment = momentOf(other);
    return moment ? compareMoments(this[MOMENT], moment, zone, site) : NaN;
  }

  toString(): string {
    return momentText(this[MOMENT]);
  }

  toJSON(): string {
    return this.toString();
  }

  toDate(timeZone = "UTC"): Date {
    return new Date(epochMillis(withZone(this[MOMENT], timeZone, NOWHERE)));
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `SqlDateTime(${this.toString()})`;
  }
}

/** The moment that an item holds, if it is a SQL value, a Temporal value or a valid `Date`. */
export function momentOf(item: unknown): Moment | undefined {
  if (item instanceof DateTimeItem) return item[MOMENT];
  if (!isDate(item)) return momentOfTemporal(item);
  return Number.isNaN(item.getTime()) ? undefined : momentOfDate(item);
}

function withoutTemporal(item: unknown): unknown {
  const moment = typeof item === "object" ? momentOfTemporal(item) : undefined;
  return moment ? new DateTimeItem(moment) : item;
}

/** A comparison that also knows Temporal's values. It stands apart so that one with a literal need not bundle dates. */
export const acrossDates =
  (compare: Comparison): Comparison =>
  (a, b, site, zone) =>
    compare(withoutTemporal(a), withoutTemporal(b), site, zone);
