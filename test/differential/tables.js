// JSON_TABLE, JSON_VALUE and JSON_QUERY beside PostgreSQL, on random specs and documents.
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { jsonQuery, jsonTable, jsonValue } from "sqljsonpath";
import { documentOf, path, pick, scalar, text, weighted } from "../support/arbitraries.js";
import { ENGINES, outcome } from "../support/outcome.js";

// prettier-ignore
const SPELLINGS = [
  "0x1F", "1_001", "1_", "1e2", "1.0", "+5", ".5", "NaN", "inf", "1e-400", "1e200000", "99999999999x", "9007199254740993",
  " yes ", "of", "o", "2020-1-2", "2020-01-02 03:04", "2020-02-30", "2020-01-02T25:00:00", "2020-01-02 24:00:00", "20200102",
  "2020-01-02 23:59:60", "03:04:05", "Jan 2, 2020", "Thu, 02 Jan 2020 03:04:05 GMT", "01/02/2020", "13/02/2020", "2020/01/02",
  "2020-01-02T03:04:05+20:00", "2020-01-02 03:04:05.1234565 PST", "2020-07-02 3:04 pm Europe/Berlin", "0044-03-15 BC", "epoch",
  "20200102T030405Z", "2020-03-29 02:30:00", "2020-01-02T23:30:00-0530",
];
const leaf = weighted({}, [4, scalar], [1, pick(...SPELLINGS, 13, 20200102)]);
const document = fc.oneof(
  documentOf(leaf),
  fc.array(fc.record({ a: fc.oneof(leaf, fc.array(leaf, { maxLength: 3 })), b: leaf }), { maxLength: 3 }),
);

const mode = pick("", "", "strict ");
const rowPath = weighted(
  {},
  [8, text`${mode}${pick("$", "$[*]", "$[*]", "$.a", "$.a[*]", "$.*", "$[*].a", "$.** ? (@ > 0)")}`],
  [1, path],
);
const cellPath = weighted(
  {},
  [
    8,
    text`${mode}$${pick("", ".a", ".a", ".b", ".b", "[*]", "[0]", ".a[*]")}${pick("", "", "", "", "", ".datetime()", " * 1.50", " / 3")}`,
  ],
  [2, path],
);

const DEFAULTS = {
  text: "none",
  integer: 7,
  bigint: "8",
  numeric: 1.5,
  "double precision": 2.5,
  boolean: true,
  date: "2000-01-01",
  timestamp: "2000-01-01 12:00",
  timestamptz: "2000-01-01 12:00",
};
const behaviour = value =>
  pick(undefined, undefined, undefined, "null", "error", { default: value }, { default: value });
const behaviours = value => ({ onEmpty: behaviour(value), onError: behaviour(value) });

const valueColumn = pick(undefined, ...Object.keys(DEFAULTS)).chain(returning =>
  fc.record({ path: cellPath, returning: pick(returning), ...behaviours(DEFAULTS[returning] ?? "none") }),
);
const queryColumn = fc.record({
  query: cellPath,
  wrapper: pick(undefined, "without", "conditional", "unconditional"),
  ...behaviours([0]),
});
const existsColumn = fc.record({ exists: cellPath, onError: behaviour(true) });

function columnsOf(depth, prefix) {
  const column = name =>
    weighted(
      {},
      [5, valueColumn],
      [2, queryColumn],
      [1, existsColumn],
      [1, cellPath],
      ...(depth > 0 ? [[4, fc.record({ nested: rowPath, columns: columnsOf(depth - 1, name) })]] : []),
    );
  const [first, ...others] = ["a", "b", "c"].map(name => [prefix + name, column(prefix + name)]);
  return fc.record(Object.fromEntries([first, ...others, [`${prefix}n`, pick({ ordinality: true })]]), {
    requiredKeys: [first[0]],
  });
}

export const table = fc.record({
  path: rowPath,
  columns: columnsOf(2, "c"),
  onError: pick(undefined, "empty", "error"),
});
export const tableDocument = document;
export const VARIABLES = { v: [1, "a"], n: 1, s: "a" };

const quoted = value => `'${String(value).replaceAll("'", "''")}'`;

function clausesSql({ query, wrapper, returning, onEmpty, onError }) {
  const constant = value => (returning ? quoted(value) : `${quoted(JSON.stringify(value))}::jsonb`);
  const clause = (given, event) =>
    !given ? "" : `${typeof given === "string" ? given : `default ${constant(given.default)}`} on ${event}`;
  const wraps =
    query === undefined || !wrapper ? "" : wrapper === "without" ? "without wrapper" : `with ${wrapper} wrapper`;
  return `${wraps} ${clause(onEmpty, "empty")} ${clause(onError, "error")}`;
}

function columnSql(name, given) {
  const spec = typeof given === "string" ? { query: given, wrapper: "conditional" } : given;
  if (spec.nested) return `nested path ${quoted(spec.nested)} columns (${columnsSql(spec.columns)})`;
  if (spec.ordinality) return `${name} for ordinality`;
  if (spec.query) return `${name} jsonb path ${quoted(spec.query)} ${clausesSql(spec)}`;
  if (spec.path) return `${name} ${spec.returning} path ${quoted(spec.path)} ${clausesSql(spec)}`;
  const onError = { null: "unknown", error: "error" }[spec.onError] ?? Boolean(spec.onError);
  return `${name} boolean exists path ${quoted(spec.exists)} ${onError} on error`;
}

const columnsSql = columns =>
  Object.entries(columns)
    .map(([name, spec]) => columnSql(name, spec))
    .join(", ");

const PASSING = `passing ${Object.entries(VARIABLES).map(([name, value]) => `${quoted(JSON.stringify(value))}::jsonb as ${name}`)}`;

/** In a table, SQL has no way to leave the type out. */
const typed = columns =>
  Object.fromEntries(
    Object.entries(columns).map(([name, spec]) => [
      name,
      spec.nested
        ? { ...spec, columns: typed(spec.columns) }
        : spec.path
          ? { ...spec, returning: spec.returning ?? "text" }
          : spec,
    ]),
  );

const QUESTIONS = fc.oneof(
  table.map(({ path, columns, onError }) => ({
    spec: { path, columns: typed(columns), onError },
    compile: options => jsonTable(path, typed(columns), { ...options, onError }).all,
    sql: `(select coalesce(json_agg(t), '[]') from json_table($1, ${quoted(path)} ${PASSING} columns (${columnsSql(typed(columns))}) ${onError ? `${onError} on error` : ""}) t)`,
  })),
  valueColumn.map(({ path, ...spec }) => ({
    spec: { path, ...spec },
    compile: options => jsonValue(path, { ...options, ...spec }),
    sql: `json_value($1, ${quoted(path)} ${PASSING} returning ${spec.returning ?? "jsonb"} ${clausesSql(spec)})`,
  })),
  queryColumn.map(({ query, ...spec }) => ({
    spec: { query, ...spec },
    compile: options => jsonQuery(query, { ...options, ...spec }),
    sql: `json_query($1, ${quoted(query)} ${PASSING} ${clausesSql({ query, ...spec })})`,
  })),
);

/** JSON has no `NaN`, so PostgreSQL writes it as a string. */
const asJson = answer =>
  JSON.parse(
    JSON.stringify(answer, (_, value) =>
      typeof value === "bigint"
        ? Number(value)
        : typeof value === "number" && !Number.isFinite(value)
          ? String(value)
          : value,
    ),
  );

const DOCUMENTS_PER_SPEC = 5;

/** Puts `count` random specs to PostgreSQL and to both engines. Gives the number of cases and those that differ. */
export async function compareTables(postgres, seed, count) {
  const docs = fc.array(document, { minLength: DOCUMENTS_PER_SPEC, maxLength: DOCUMENTS_PER_SPEC });
  const samples = fc.sample(fc.tuple(QUESTIONS, docs, pick(undefined, undefined, "Europe/Berlin")), {
    seed,
    numRuns: count,
  });
  const differences = [];
  for (const [{ spec, compile, sql }, docs, timeZone] of samples) {
    const answers = await postgres.evaluate(sql, docs, timeZone);
    for (const engine of ENGINES) {
      const { value: run, error } = outcome(() => compile({ dialect: "postgres", engine }));
      docs.forEach((doc, i) => {
        const actual = error ? { error } : asJson(outcome(() => run(doc, { variables: VARIABLES, timeZone })));
        if (!isDeepStrictEqual(actual, answers[i]))
          differences.push({ engine, ...spec, doc, timeZone, expected: answers[i], actual });
      });
    }
  }
  return { cases: count * DOCUMENTS_PER_SPEC, differences };
}
