// `toPostgres`: a statement's `test`, as the condition of a WHERE clause.
import { isMethodName } from "../ast/methods.js";
import { print } from "../ast/print.js";
import { queryOf, type AnyStatement } from "../query/query.js";
import { offsetAt } from "../runtime/datetime/zones.js";
import { NOWHERE } from "../runtime/errors.js";
import { variable } from "../runtime/results.js";
import { optionOf } from "../runtime/settings.js";
import { badOption } from "../query/options.js";
import type { StatementConfig } from "../statement/types.js";
import { indexablePart, methodsIn, usesDates, usesPairIds, variablesIn } from "./features.js";
import { inlined } from "./inline.js";
import { jsonText, refuse } from "./values.js";
import { columnSql, inZone, zoneSetting } from "./sql.js";

export interface PostgresConfig extends Pick<StatementConfig, "variables" | "timeZone"> {
  /** The number of the first parameter, for a query that has others before it. It is 1 unless given. */
  readonly firstParameter?: number | undefined;
}

export interface PostgresCondition {
  /** SQL with parameters such as `$1`, and none of the path's text. */
  readonly text: string;
  readonly values: string[];
}

/** `column` is a jsonb column, such as `doc` or `events.doc`, or else a list of such a name's parts. */
export function toPostgres(
  statement: AnyStatement,
  column: string | readonly string[],
  given?: PostgresConfig,
): PostgresCondition {
  const query = queryOf(statement);
  if (query.options.dialect.name !== "postgres")
    refuse('The js dialect has other numbers, dates and patterns. Compile the path with { dialect: "postgres" }');
  const first = optionOf(given, "firstParameter") ?? 1;
  if (!Number.isSafeInteger(first) || first < 1) badOption("firstParameter must be a whole number above zero");
  const call = query.begin(given);
  const { timeZone } = call;
  if (call.defaultOnError) refuse("PostgreSQL drops a row on which the path fails, whatever defaultOnError is");
  if (timeZone !== undefined) offsetAt(timeZone, 0, NOWHERE);

  const written = query.tree();
  const own = [...methodsIn(written.root)].find(name => !isMethodName(name));
  if (own !== undefined) refuse(`.${own}() is one of your functions, which PostgreSQL cannot call`);
  if (usesPairIds(written))
    refuse("The ids of .keyvalue() are other numbers in PostgreSQL. Follow it with .key or .value");
  const valueOf = (name: string): unknown =>
    variable(call, name, { source: `$${name}`, start: 0, end: name.length + 1 });
  const path = inlined(written, query, call, valueOf);

  const [doc, values] = [columnSql(column), [] as string[]];
  const bound = (value: string, type: string): string => `$${first + values.push(value) - 1}::${type}`;
  const operator = (tree: typeof path): string =>
    `${doc} ${tree.predicate ? "@@" : "@?"} ${bound(print(tree), "jsonpath")}`;

  // `.time_tz()` follows the session's zone even where the other casts refuse to.
  const zone = usesDates(path.root)
    ? (timeZone ?? (methodsIn(path.root).has("time_tz") ? "UTC" : undefined))
    : undefined;
  const names = variablesIn(path.root);
  if (zone === undefined && names.size === 0) return { text: `(${operator(path)})`, values };

  const part = indexablePart(path);
  const prefix = part ? `${operator(part)} and ` : "";
  const variables = `{${[...names].map(name => `${JSON.stringify(name)}:${jsonText(valueOf(name), name)}`).join(",")}}`;
  const name = `jsonb_path_${path.predicate ? "match" : "exists"}${zone !== undefined && timeZone !== undefined ? "_tz" : ""}`;
  // As text, since some drivers would encode a string for jsonb a second time.
  const test = `${name}(${doc}, ${bound(print(path), "jsonpath")}, ${bound(variables, "text::jsonb")}, true)`;
  return { text: `(${prefix}${zone === undefined ? test : inZone(test, bound(zoneSetting(zone), "text"))})`, values };
}
