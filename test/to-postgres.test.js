import { PGlite } from "@electric-sql/pglite";
import { Temporal } from "@js-temporal/polyfill";
import { expect } from "chai";
import fc from "fast-check";
import { compile, toPostgres } from "sqljsonpath";
import { document, path, pick, text, variables } from "./support/arbitraries.js";
import { thrownBy } from "./support/engines.js";
import { ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

const statementOf = (source, options) => compile(source, { dialect: "postgres", ...options });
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

describe("toPostgres", () => {
  let db;
  before(async () => {
    db = new PGlite();
    await db.exec(`set timezone = '${SESSION_ZONE}'`);
  });
  after(() => db.close());

  async function rowsKept({ text, values }, docs) {
    const sql = `select n::int - 1 as i from jsonb_array_elements($${values.length + 1}::text::jsonb) with ordinality t(doc, n) where ${text}`;
    return (await db.query(sql, [...values, json(docs)])).rows.map(({ i }) => i);
  }

  /** Says whether there was anything to compare. */
  async function agrees(source, docs, config) {
    const condition = outcome(() => toPostgres(statementOf(source), "doc", config));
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
    const cast = pick(
      ".datetime()",
      ".datetime()",
      ".date()",
      ".timestamp()",
      ".timestamp_tz()",
      ".time_tz()",
      ".time()",
    );
    const source = text`${pick("", "$.n == 1 && ")}$.at${cast} ${pick("==", "<", ">")} ${fc.oneof(pick("$d", "$list[*]"), text`${pick("$d", "$s")}${cast}`)}`;
    const given = fc.record({ d: pick(...DATES), s: pick(...TIMES), list: pick(DATES) });
    await agreesOn(400, source, pick(TIMES.flatMap(at => [0, 1].map(n => ({ n, at })))), given);
    const { text: where, values } = toPostgres(statementOf("$.timestamp_tz() > $d"), "doc", {
      variables: { d: DATES[0] },
      timeZone: "UTC",
    });
    const { rows } = await db.query(
      `select current_setting('TimeZone') zone from (values ('"2027-01-01"'::jsonb), ('"2028-01-01"')) t(doc) where ${where}`,
      values,
    );
    expect(rows).to.eql([{ zone: SESSION_ZONE }, { zone: SESSION_ZONE }]);
  });

  it("lets a GIN index serve scalars, lists, and the plain part of a path with dates", async () => {
    await db.exec(`create table events (doc jsonb);
      insert into events select jsonb_build_object('id', n, 'at', '2026-03-01') from generate_series(1, 20000) n;
      create index on events using gin (doc jsonb_path_ops); analyze events`);
    const config = {
      variables: { id: 7n, ids: new Set([7, 8]), user: { id: 7 }, since: new Date(0) },
      timeZone: "Asia/Tokyo",
    };
    const counts = {
      "$.id == 7": 1,
      "$ ? (@.id == $id)": 1,
      "$.id == $ids[*]": 2,
      "$.id == $user.id": 1,
      "$.id == $id && $.at.date() > $since": 1,
      "$ ? (@.at.date() > $since && @.id == $id)": 1,
    };
    for (const [source, count] of Object.entries(counts)) {
      const { text, values } = toPostgres(statementOf(source), "events.doc", config);
      const sql = `select * from events where ${text}`;
      expect(JSON.stringify((await db.query(`explain ${sql}`, values)).rows), source).to.include("Bitmap Index Scan");
      expect((await db.query(sql, values)).rows).to.have.length(count);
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
    for (const length of [0, 1000, 30_000]) {
      const ids = Array.from({ length }, (_, i) => i);
      expect(await agrees("!($ == $ids[*])", [0, 999, 29_999, -1, "a"], { variables: { ids } })).to.equal(true);
    }
  });

  it("quotes the column, and numbers its parameters from where it is told", () => {
    expect(toPostgres(statementOf("$.a"), ["t.x", 'd"; --'], { firstParameter: 3 })).to.eql({
      text: '("t.x"."d""; --" @? $3::jsonpath)',
      values: ['$."a"'],
    });
  });

  it("refuses what PostgreSQL would answer differently, and says why", () => {
    const refusal = (statement, config) => thrownBy(() => toPostgres(statement, "doc", config));
    expect(refusal(compile("$.a")))
      .to.include({ code: "0A000" })
      .and.have.property("message")
      .that.includes("js dialect");
    for (const rest of [".id", "[*].id", ".*", " ? (@[0].id == 0)"])
      expect(refusal(statementOf(`$.keyvalue()${rest}`)).message).to.include(".keyvalue()");
    expect(refusal(statementOf("$.a"), { defaultOnError: true }).message).to.include("defaultOnError");
    expect(refusal(statementOf("$.a == $v")).code).to.equal("42704");
    const causes = [
      [NaN, "NaN"],
      [[1, Infinity], "Infinity"],
      ["a\0", "NUL"],
      [{ "\0": 1 }, "NUL"],
      ["\ud800", "surrogate"],
      [new Date(NaN), "invalid date"],
      [{ at: new Date(0) }, "a date"],
      [() => 1, "function"],
      [Temporal.PlainDate.from("-000005-03-01"), "years"],
      [Temporal.ZonedDateTime.from("1970-01-01T00:00[Africa/Monrovia]"), "offset"],
    ];
    for (const [v, cause] of causes)
      expect(refusal(statementOf("$.a == $v"), { variables: { v } }).message).to.include(cause);
  });
});
