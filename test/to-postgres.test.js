import { PGlite } from "@electric-sql/pglite";
import { Temporal } from "@js-temporal/polyfill";
import { expect } from "chai";
import { compile, toPostgres } from "sqljsonpath";
import { thrownBy } from "./support/engines.js";
import { itKeepsTheSameRows, statementOf } from "./support/same-rows.js";

describe("toPostgres", () => {
  itKeepsTheSameRows(() => new PGlite());

  it("quotes the column, and numbers its parameters from where it is told", () => {
    expect(toPostgres(statementOf("$.a"), ["t.x", 'd"; --'], { firstParameter: 3 })).to.eql({
      text: '("t.x"."d""; --" @? $3::jsonpath)',
      values: ['$."a"'],
    });
  });

  it("numbers its parameters in the order of the text", () => {
    const config = { variables: { v: [{}] }, timeZone: "Asia/Tokyo" };
    const { text } = toPostgres(statementOf("$.n == 1 && $.at.datetime() > $v.a.datetime()"), "doc", config);
    expect(text.match(/\$\d/g)).to.eql(["$1", "$2", "$3", "$4"]);
  });

  it("refuses what an older server lacks, and names the version", () => {
    const refusal = (source, serverVersion, variables) =>
      thrownBy(() => toPostgres(statementOf(source), "doc", { serverVersion, variables }));
    for (const [source, version, cause] of [
      ["$.a", 11, "Paths came in PostgreSQL 12"],
      ["$.a > $d", 12, ".datetime() came in PostgreSQL 13"],
      ["$.a.date()", 16, ".date() came in PostgreSQL 17"],
      ["$.a.decimal(5, 2)", 15, ".decimal() came in PostgreSQL 17"],
      ['$.a.datetime("HH24:MIOF")', 16, "TZ and OF in templates came in PostgreSQL 17"],
      ['$.a.datetime("HH24:MI tz")', 15, "TZ and OF"],
      ["$.keyvalue() ? (@.key.datetime() > $d)", 15, ".keyvalue()"],
      ["$.keyvalue().key ? (@.datetime() > $d)", 15, ".keyvalue()"],
      ["$.a.lower()", 18, ".lower() came in PostgreSQL 19"],
      ['$ ? (@.a.datetime() > $d && @.b like_regex "Z")', 16, "trailing Z"],
      ["$.a.datetime() == $list[*].datetime()", 15, "as a Date"],
    ])
      expect(refusal(source, version, { d: new Date(0), list: ["10:00:00Z", "11:00:00Z"] }), source)
        .to.include({ code: "0A000" })
        .and.have.property("message")
        .that.includes(cause);
  });

  it("names an option that it cannot take", () => {
    for (const config of [{ serverVersion: "15" }, { serverVersion: 150004 }, { form: "?" }, { columnType: "text" }])
      expect(thrownBy(() => toPostgres(statementOf("$.a"), "doc", config)).message).to.include(Object.keys(config)[0]);
    expect(thrownBy(() => toPostgres(statementOf("$.a"), "a?", { form: "positional" })).message).to.include(
      "placeholder",
    );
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
