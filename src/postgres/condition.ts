// A path as SQL: an operator where that will do, since an index serves only those, and a function otherwise.
import { path as pathOf, unary } from "../ast/build.js";
import type { Path } from "../ast/nodes.js";
import { print } from "../ast/print.js";
import { indexablePart, methodsIn, suitsIndex, usesDates, variablesIn } from "./features.js";
import type { Inlined } from "./inline.js";
import { READS_Z, WITH_OFFSETS, withOffsets, Z_PATTERN, Z_REPLACEMENT } from "./older.js";
import { inZone, Parameter, sql, zoneSetting, type Sql } from "./sql.js";

export interface Target {
  /** SQL for the row's document, as jsonb. */
  readonly doc: Sql;
  readonly version: number;
  readonly timeZone: string | undefined;
  /** Whether a `?` in the SQL would be taken for a placeholder. */
  readonly avoidsQuestionMark: boolean;
}

const text = (value: string): Parameter => new Parameter(value, ["text"]);
const jsonpath = (path: Path): Parameter => new Parameter(print(path), ["jsonpath"]);

function operator(path: Path, { doc, avoidsQuestionMark }: Target): Sql {
  if (path.predicate) return sql`${doc} @@ ${jsonpath(path)}`;
  if (!avoidsQuestionMark) return sql`${doc} @? ${jsonpath(path)}`;
  return sql`${doc} @@ ${jsonpath(pathOf(unary("exists", path.root), { lax: path.lax }))}`;
}

export function conditionFor(inlined: Inlined, target: Target): Sql {
  const { doc, timeZone, version } = target;
  const path = version < READS_Z ? withOffsets(inlined, version) : inlined.path;
  // `.time_tz()` follows the session's zone even where the other casts refuse to.
  const zone = usesDates(path.root)
    ? (timeZone ?? (methodsIn(path.root).has("time_tz") ? "UTC" : undefined))
    : undefined;
  const names = variablesIn(path.root);
  if (zone === undefined && names.size === 0 && suitsIndex(path.root)) return sql`(${operator(path, target)})`;

  // As text, since some drivers would encode a string for jsonb a second time.
  const given = new Parameter(`{${[...inlined.variables].map(([name, json]) => `"${name}":${json}`).join(",")}}`, [
    "text",
    "jsonb",
  ]);
  const all = names.has(WITH_OFFSETS)
    ? sql`${given} || jsonb_build_object('${[WITH_OFFSETS]}', cast(regexp_replace(cast(${doc} as text), ${text(Z_PATTERN)}, ${text(Z_REPLACEMENT)}, 'gi') as jsonb))`
    : given;
  const name = `jsonb_path_${path.predicate ? "match" : "exists"}${zone !== undefined && timeZone !== undefined ? "_tz" : ""}`;
  const test = sql`${[name]}(${doc}, ${jsonpath(path)}, ${all}, true)`;
  const part = indexablePart(inlined.path);
  const prefix = part ? sql`${operator(part, target)} and ` : [];
  return sql`(${prefix}${zone === undefined ? test : inZone(test, text(zoneSetting(zone)))})`;
}
