// `toPostgres`: a statement's `test`, as the condition of a WHERE clause.
import { isMethodName } from "../ast/methods.js";
import { badOption } from "../query/options.js";
import { queryOf, type AnyStatement } from "../query/query.js";
import { offsetAt } from "../runtime/datetime/zones.js";
import { NOWHERE } from "../runtime/errors.js";
import { optionOf } from "../runtime/settings.js";
import type { StatementConfig } from "../statement/types.js";
import { conditionFor } from "./condition.js";
import { methodsIn, usesPairIds } from "./features.js";
import { named, numbered, positional, tagged, type PostgresCondition, type SqlTag } from "./forms.js";
import { inlined } from "./inline.js";
import { checkVersion, HAS_CASTS, NEWEST } from "./older.js";
import { columnSql } from "./sql.js";
import { refuse } from "./values.js";

export type { PostgresCondition };

export interface PostgresConfig extends Pick<StatementConfig, "variables" | "timeZone"> {
  /** The server's major version, such as 15. It is 19 unless given. */
  readonly serverVersion?: number | undefined;
  /** It is `"jsonb"` unless given. */
  readonly columnType?: "jsonb" | "json" | undefined;
  /** The number of the first parameter, for a query that has others before it. It is 1 unless given. */
  readonly firstParameter?: number | undefined;
}

type Column = string | readonly string[];
type WithForm<Form> = PostgresConfig & { readonly form: Form };
type AnyConfig = PostgresConfig & { readonly form?: "numbered" | "positional" | "named" | SqlTag<unknown> | undefined };

function settingsOf(given: AnyConfig | undefined) {
  const first = optionOf(given, "firstParameter") ?? 1;
  if (!Number.isSafeInteger(first) || first < 1) badOption("firstParameter must be a whole number above zero");
  const version = optionOf(given, "serverVersion") ?? NEWEST;
  if (!Number.isInteger(version) || version < 1 || version > 99)
    badOption("serverVersion must be a major version, such as 15");
  const columnType = optionOf(given, "columnType") ?? "jsonb";
  if (!["jsonb", "json"].includes(columnType)) badOption('columnType must be "jsonb" or "json"');
  const form = optionOf(given, "form") ?? "numbered";
  if (typeof form !== "function" && !["numbered", "positional", "named"].includes(form))
    badOption('form must be "numbered", "positional", "named", or the sql tag of a query builder');
  return { first, version, columnType, form };
}

/** With a template tag as the form, the result is that tag's: a fragment for Kysely, Drizzle or postgres.js. */
export function toPostgres<Result>(statement: AnyStatement, column: Column, config: WithForm<SqlTag<Result>>): Result;
/** With placeholders such as `:name`, for TypeORM. */
export function toPostgres(
  statement: AnyStatement,
  column: Column,
  config: WithForm<"named">,
): PostgresCondition<Record<string, string>>;
/** `column` is a name, such as `doc` or `events.doc`, or a list of its parts. Placeholders are `$1`, or `?` for Knex. */
export function toPostgres(
  statement: AnyStatement,
  column: Column,
  config?: PostgresConfig & { readonly form?: "numbered" | "positional" | undefined },
): PostgresCondition;
export function toPostgres(statement: AnyStatement, column: Column, given?: AnyConfig): unknown {
  const query = queryOf(statement);
  if (query.options.dialect.name !== "postgres")
    refuse('The js dialect has other numbers, dates and patterns. Compile the path with { dialect: "postgres" }');
  const { first, version, columnType, form } = settingsOf(given);
  const call = query.begin(given);
  const { timeZone } = call;
  if (call.defaultOnError) refuse("PostgreSQL drops a row on which the path fails, whatever defaultOnError is");
  if (timeZone !== undefined) offsetAt(timeZone, 0, NOWHERE);

  const written = query.tree();
  const own = [...methodsIn(written.root)].find(name => !isMethodName(name));
  if (own !== undefined) refuse(`.${own}() is one of your functions, which PostgreSQL cannot call`);
  if (usesPairIds(written))
    refuse("The ids of .keyvalue() are other numbers in PostgreSQL. Follow it with .key or .value");
  const filter = inlined(written, query, call, version >= HAS_CASTS);
  checkVersion(filter.path, version);

  const name = columnSql(column);
  // Knex takes every `?` for a placeholder, whichever form it is given.
  const avoidsQuestionMark = form === "positional" || form === "named";
  if (avoidsQuestionMark && /[?:]/.test(name))
    badOption(`A ? or : in the column's name would be taken for a placeholder`);
  const doc = [columnType === "json" ? `cast(${name} as jsonb)` : name];
  const sql = conditionFor(filter, { doc, version, timeZone, avoidsQuestionMark });
  if (typeof form === "function") return tagged(sql, form);
  return form === "named" ? named(sql) : form === "positional" ? positional(sql) : numbered(sql, first);
}
