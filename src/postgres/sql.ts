// The pieces of SQL that are not about the path.
import { offsetAt } from "../runtime/datetime/zones.js";
import { NOWHERE } from "../runtime/errors.js";
import { badOption } from "../query/options.js";

/** A value that is sent beside the SQL, as text that the server casts to each type in turn. */
export class Parameter {
  constructor(
    readonly value: string,
    readonly types: readonly string[],
  ) {}
}

export type Sql = readonly (string | Parameter)[];

export const sql = (strings: TemplateStringsArray, ...parts: (Sql | Parameter)[]): Sql =>
  strings.flatMap((text, i) => [text, parts[i] ?? []].flat());

const isName = (part: unknown): boolean => typeof part === "string" && part !== "" && !part.includes("\0");

export function columnSql(column: string | readonly string[]): string {
  const parts = typeof column === "string" ? column.split(".") : column;
  if (!Array.isArray(parts) || parts.length === 0 || !parts.every(isName))
    badOption('The column must be a name, such as "doc" or "events.doc"');
  return parts.map((part: string) => `"${part.replaceAll('"', '""')}"`).join(".");
}

/** PostgreSQL reads a bare offset the POSIX way, in which west is positive. */
export function zoneSetting(zone: string): string {
  // The host knows short names such as PST, which PostgreSQL does not take for a zone.
  if (/^\w{3}$/.test(zone)) return new Intl.DateTimeFormat("en", { timeZone: zone }).resolvedOptions().timeZone;
  if (!/^[+-]/.test(zone)) return zone;
  const minutes = offsetAt(zone, 0, NOWHERE) / 60;
  return `<${minutes < 0 ? "-" : "+"}ZONE>${minutes > 0 ? "-" : "+"}${Math.trunc(Math.abs(minutes) / 60)}:${Math.abs(minutes) % 60}`;
}

/**
 * The `_tz` functions know only the session's zone, so it is set for the call and then put back. `offset 0` keeps the
 * planner from merging the subqueries, and so keeps the steps in order.
 */
export const inZone = (call: Sql, zone: Parameter): Sql => [
  `(select case when set_config('TimeZone', sqljsonpath_zone, true) is not null then sqljsonpath_kept end`,
  ...sql` from (select sqljsonpath_zone, case when set_config('TimeZone', ${zone}, true) is not null then ${call} end as sqljsonpath_kept`,
  ` from (select current_setting('TimeZone') as sqljsonpath_zone offset 0) sqljsonpath_before offset 0) sqljsonpath_during)`,
];
