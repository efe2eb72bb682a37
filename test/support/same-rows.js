// Tests that a server keeps, under `toPostgres`, the rows that `test` keeps.
import { Temporal } from "@js-temporal/polyfill";
import { expect } from "chai";
import fc from "fast-check";
import { compile, toPostgres } from "sqljsonpath";
import { document, path, pick, text, variables } from "./arbitraries.js";
import { ENGINES, outcome } from "./outcome.js";
import { slowRuns } from "./runs.js";

export const statementOf = (source, options) => compile(source, { dialect: "postgres", ...options });
const json = docs =>
  JSON.stringify(docs, (_, value) => (typeof value === "bigint" ? `<${value}>` : value)).replace(/"<(\d+)>"/g, "$1");

const SESSION_ZONE = "America/St_Johns";
const TIMES = [
  "2026-03-01",
  "2026-03-01T10:00:00",
  "2026-03-01T10:00:00+09:00",
  "2026-02-28T18:30:00Z",
  "10:00:00",
  "01:00:00+00",
];
const DATES = [
  new Date("2026-03-01T01:00:00Z"),
  new Date("2026-02-28T18:30:00.250Z"),
  Temporal.PlainDate.from("2026-03-01"),
];

/** `connect` gives a client with PGlite's `query`, `exec` and `close`. */
export function itKeepsTheSameRows(connect, serverVersion) {
  let db;
  before(async () => {
    db = await connect();
    await db.exec(`set timezone = '${SESSION_ZONE}'`);
  });
  after(() => db.close());

  const hasCasts = !(serverVersion < 17);
  const conditionOf = (source, config, column = "doc") =>
    toPostgres(statementOf(source), column, { ...config, serverVersion });

  async function rowsKept({ text, values }, docs) {
    const sql = `select n::int - 1 as i from jsonb_array_elements($${values.length + 1}::text::jsonb) with ordinality t(doc, n) where ${text}`;
    return (await db.query(sql, [...values, json(docs)])).rows.map(({ i }) => i);
  }

  /** Says whether there was anything to compare. */
  async function agrees(source, docs, config) {
    const condition = outcome(() => conditionOf(source, config));
    if (!condition.value) return false;
    const actual = await rowsKept(condition.value, docs).then(
      value => ({ value }),
      ({ code }) => ({ error: code }),
    );
    for (const engine of ENGINES) {
      const { test } = statementOf(source, { engine });
      const expected = outcome(() => docs.flatMap((doc, i) => (test(doc, config) ? i : [])));
      // Where `test` throws for want of a zone, SQL may have ruled the row out first.
      if (expected.value) expect(actual, JSON.stringify(condition.value)).to.eql(expected);
    }
    return true;
  }

  async function agreesOn(count, ...arbitraries) {
    let compared = 0;
    const property = fc.asyncProperty(
      ...arbitraries,
      pick(undefined, "Asia/Tokyo", "+05:30", "-0330", "PST"),
      async (source, docs, variables, timeZone) => {
        if (await agrees(source, docs, { variables, timeZone })) compared++;
      },
    );
    await fc.assert(property, slowRuns(count));
    expect(compared).to.be.above(slowRuns(count).numRuns / 2);
  }

  it("keeps the rows that test keeps, for random paths", () =>
    agreesOn(600, path, fc.array(document, { minLength: 8, maxLength: 8 }), variables));

  it("does so for any kind of variable", () => {
    const scalar = pick(1, -2.5, 1e21, 9007199254740993n, "a", "", "'\"\\", true, null);
    const list = fc.array(fc.oneof(scalar, scalar, fc.array(scalar, { maxLength: 2 })), { maxLength: 3 });
    const value = fc.oneof(
      scalar,
      list,
      list.map(one => new Set(one)),
      fc.record({ a: fc.oneof(scalar, list) }),
    );
    const operand = text`$${pick("v", "w")}${pick("", "", "[*]", "[*]", ".a", "[0]", ".a[*]", ".abs()", ".type()", ".size()", " ? (@ > 0)")}`;
    const test = fc.oneof(
      text`@${pick(".a", ".a[*]", ".b")} ${pick("==", "!=", "<")} ${operand}`,
      text`${operand} ${pick("==", ">=")} ${fc.oneof(pick("@.a", "1"), operand)}`,
      text`@.a ${pick("starts with $v", "== -$v", "* $w > 0")}`,
    );
    const condition = fc.oneof(
      test,
      text`!(${test})`,
      text`(${test}) is unknown`,
      text`${test} ${pick("&&", "||")} ${test}`,
    );
    const source = text`${pick("", "strict ")}${fc.oneof(
      text`$ ? (${condition})`,
      condition.map(one => one.replaceAll("@.", "$.")),
    )}`;
    const docs = fc.array(fc.record({ a: fc.oneof(scalar, list), b: scalar }, { requiredKeys: [] }), {
      minLength: 15,
      maxLength: 15,
    });
    return agreesOn(800, source, docs, fc.record({ v: value, w: value }));
  });

  it("does so for dates, and leaves the session's zone as it was", async () => {
    const casts = hasCasts ? [".date()", ".timestamp()", ".timestamp_tz()", ".time_tz()", ".time()"] : [];
    const cast = pick(".datetime()", ".datetime()", ...casts);
    const source = text`${pick("", "$.n == 1 && ")}$.at${cast} ${pick("==", "<", ">")} ${fc.oneof(pick("$d", "$list[*]"), text`${pick("$d", "$s")}${cast}`)}`;
    const given = fc.record({ d: pick(...DATES), s: pick(...TIMES), list: pick(DATES) });
    await agreesOn(400, source, pick(TIMES.flatMap(at => [0, 1].map(n => ({ n, at })))), given);
    const { text: where, values } = conditionOf("$.datetime() > $d", {
      variables: { d: DATES[0] },
      timeZone: "UTC",
    });
    const { rows } = await db.query(
      `select current_setting('TimeZone') as zone from (values ('"2027-01-01"'::jsonb), ('"2028-01-01"')) t(doc) where ${where}`,
      values,
    );
    expect(rows).to.eql([{ zone: SESSION_ZONE }, { zone: SESSION_ZONE }]);
  });

  it("lets a GIN index serve scalars, lists, and the plain part of a path with dates", async () => {
    await db.exec(`create table events (doc jsonb);
      insert into events select jsonb_build_object('id', n, 'at', '2026-03-01') from generate_series(1, 20000) n;
      create index on events using gin (doc jsonb_path_ops); analyze events`);
    const config = {
      variables: {
        twenty: Array.from({ length: 20 }, (_, i) => 20 - i),
        none: [],
        below: 6.5,
        id: 7n,
        ids: new Set([7, 8]),
        user: { id: 7 },
        since: new Date(0),
      },
      timeZone: "Asia/Tokyo",
    };
    const date = hasCasts ? "date()" : "datetime()";
    const counts = {
      "$.id == 7": 1,
      "$ ? (@.id == $id)": 1,
      "$.id == $ids[*]": 2,
      "$.id == $user.id": 1,
      "$.id == $twenty[*]": 20,
      "$.id == $none[*]": 0,
      "$.id == $id && $.id == $below.ceiling()": 1,
      [`$.id == $id && $.at.${date} > $since`]: 1,
      [`$ ? (@.at.${date} > $since && @.id == $id)`]: 1,
    };
    for (const [source, count] of Object.entries(counts)) {
      const { text, values } = conditionOf(source, config, "events.doc");
      const sql = `select * from events where ${text}`;
      expect(JSON.stringify((await db.query(`explain ${sql}`, values)).rows), source).to.include("Bitmap Index Scan");
      expect((await db.query(sql, values)).rows).to.have.length(count);
    }
    const many = conditionOf("$.id == $ids[*]", { variables: { ids: Array.from({ length: 3000 }, (_, i) => i) } });
    expect(many.text).to.not.include("@@");
    for (const source of ["$.id == $below.ceiling()", "$ ? ((6.5).ceiling() == @.id)"]) {
      const { text, values } = conditionOf(source, config);
      expect((await db.query(`select * from events where ${text}`, values)).rows, source).to.have.length(1);
    }
  });

  it("follows the options that the statement was compiled with", async () => {
    const statement = statementOf("$.a == $n && $.b == $map.b", { variables: { n: 1 }, adapt: true });
    const condition = toPostgres(statement, "doc", { variables: { map: new Map([["b", 2]]) } });
    expect(
      await rowsKept(condition, [
        { a: 1, b: 1 },
        { a: 1, b: 2 },
      ]),
    ).to.eql([1]);
  });

  it("reads odd variables as test does", async () => {
    const hidden = Object.defineProperty({}, "b", { value: 1 });
    const cases = [
      ["$ == $v.ids[*]", { ids: new Set([1]) }],
      ["$ == $v", Array(2)],
      ["$v ? (@.b == $)", hidden],
    ];
    for (const [source, v] of cases) expect(await agrees(source, [1, null], { variables: { v } })).to.equal(true);
  });

  it("takes a list of any length", async () => {
    for (const length of [0, 1000, 30_000, 60_000]) {
      const ids = Array.from({ length }, (_, i) => i);
      expect(await agrees("!($ == $ids[*])", [0, 999, 29_999, -1, "a"], { variables: { ids } })).to.equal(true);
    }
  });

  it("searches a long list as test does, whatever the types", () => {
    const number = fc.oneof(fc.integer({ min: -20, max: 20 }), pick(0.5, 1e21, 2 ** 53, 9007199254740993n));
    const string = fc.string({ unit: pick("a", "B", "é", "\uffff", "😀"), maxLength: 2 });
    const scalar = fc.oneof(number, string, pick(true, null));
    const list = fc.oneof(...[number, string, scalar].map(one => fc.array(one, { maxLength: 40, size: "max" })));
    const test = text`${pick("$.a == $v[*]", "$v[*] == $.a[*]", "$.a == $v", "$.a + 1 == $v[*]", "$.a != $v[*]")}`;
    const source = text`${pick("", "strict ")}${fc.oneof(test, text`!(${test})`, text`(${test}) is unknown`)}`;
    const doc = fc.record({ a: fc.oneof(scalar, scalar, fc.array(scalar, { maxLength: 3 })) }, { requiredKeys: [] });
    return agreesOn(300, source, fc.array(doc, { minLength: 30, maxLength: 30 }), fc.record({ v: list }));
  });

  it("sends only the part of a variable that the path reads", async () => {
    const v = { since: new Date(0), none: [], pairs: [{ a: 1 }, { a: 2 }], nested: [[]] };
    const tests = ["$ == $v.none[*]", "$ == $v.none", "$ == $v.missing", "$ == $v.nested[*]", "$ == $v.pairs.size()"];
    for (const test of [...tests, "exists($v.pairs[*] ? (@.a == $))"])
      for (const source of [test, `!(${test})`])
        expect(await agrees(source, [1, 2, null], { variables: { v } }), source).to.equal(true);
  });

  it("reads a trailing Z wherever the date is, and leaves it in text", async () => {
    const times = ["2026-03-01T10:00:00.000Z", "2026-02-28 18:30:00utc \n", "2026-03-01T10:00:00 Z", "x", TIMES[3]];
    const at = pick(...times);
    const test = fc.oneof(
      text`@.${pick("at", "all", "all[*]", "*")}.datetime() ${pick("<", "==", ">=")} ${pick("$d", "$s.datetime()", "@.to.datetime()", "$.to.datetime()", "$list[*].datetime()")}`,
      text`@.${pick("at", "to")} ${pick("== $s", '== "x"', '> "2026-03"', 'starts with "2026"', 'like_regex "Z$"', "== @.at", "== $list[*]")}`,
      pick(`exists(@."${times[0]}")`, `exists(@.at.datetime("YYYY-MM-DD HH24:MI:SS\\"utc\\""))`),
    );
    const condition = fc.oneof(test, text`!(${test})`, text`${test} ${pick("&&", "||")} ${test}`);
    const source = fc.oneof(
      text`$ ? (${condition})`,
      text`$ ? (${condition}).at == ${pick("$s", "$.to", '"x"')}`,
      ...Array(3).fill(condition.map(one => one.replaceAll("@", "$"))),
    );
    const doc = fc.record({ at, to: at, all: fc.array(at, { maxLength: 2 }), [times[0]]: at }, { requiredKeys: [] });
    const given = fc.record({
      d: pick(DATES[0], new Date(times[0])),
      s: at,
      list: pick(["2026-03-01T10:00:00+00"], times),
    });
    await agreesOn(600, source, fc.array(doc, { minLength: 12, maxLength: 12 }), given);
    const docs = times.map(at => ({ at, kind: "a", list: [{ at }] }));
    for (const source of [
      "$.at.datetime() > $since",
      "$.keyvalue() ? (@.value.datetime() > $since)",
      '$.at.datetime("YYYY-MM-DD HH24:MI TZH:TZM") > $since',
      '$.at.datetime() > $text.datetime() && $.at like_regex "Z$"',
      '$ ? (@.kind == "a").list[*] ? (@.at.datetime() > $since)',
    ])
      expect(await agrees(source, docs, { variables: { since: DATES[0], text: DATES[0].toISOString() } })).to.equal(
        true,
      );
  });
}
