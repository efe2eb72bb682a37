// SQL and its parameters, in the forms that drivers and query builders take.
import type { Parameter, Sql } from "./sql.js";

export interface PostgresCondition<Values = string[]> {
  /** SQL with placeholders, and none of the path's text. */
  readonly text: string;
  readonly values: Values;
}

/** The `sql` of Kysely, Drizzle or postgres.js. */
export type SqlTag<Result> = (strings: TemplateStringsArray, ...values: string[]) => Result;

const valuesOf = (sql: Sql): string[] => sql.flatMap(part => (typeof part === "string" ? [] : part.value));

function textOf(sql: Sql, write: (parameter: Parameter, index: number) => string): string {
  let count = 0;
  return sql.map(part => (typeof part === "string" ? part : write(part, count++))).join("");
}

const withCasts = (placeholder: string, { types }: Parameter): string => [placeholder, ...types].join("::");

export const numbered = (sql: Sql, first: number): PostgresCondition => ({
  text: textOf(sql, (parameter, i) => withCasts(`$${first + i}`, parameter)),
  values: valuesOf(sql),
});

export const positional = (sql: Sql): PostgresCondition => ({
  text: textOf(sql, parameter => withCasts("?", parameter)),
  values: valuesOf(sql),
});

let namedConditions = 0;

/** A query has one set of names, so no two conditions share one. `::text` would be taken for a parameter too. */
export function named(sql: Sql): PostgresCondition<Record<string, string>> {
  const prefix = `sqljsonpath_${++namedConditions}_`;
  return {
    text: textOf(sql, ({ types }, i) => types.reduce((inner, type) => `cast(${inner} as ${type})`, `:${prefix}${i}`)),
    values: Object.fromEntries(valuesOf(sql).map((value, i) => [prefix + i, value])),
  };
}

export function tagged<Result>(sql: Sql, tag: SqlTag<Result>): Result {
  // No name of a column holds a NUL.
  const strings = textOf(sql, parameter => withCasts("\0", parameter)).split("\0");
  return tag(Object.assign(strings, { raw: [...strings] }), ...valuesOf(sql));
}
