// JavaScript's own values, as documents and as variables, with no option set.
import { runInNewContext } from "node:vm";
import { Temporal as ReferenceTemporal } from "@js-temporal/polyfill";
import { expect } from "chai";
import { RuleSet } from "sqljsonpath";
import { Temporal as SmallTemporal } from "temporal-polyfill";
import { itGives, onEveryEngine } from "./support/engines.js";

const NOON = "2026-03-01T12:00:00Z";
const matching = (path, doc, config) => new RuleSet().add("rule", path, config).some(doc);

describe("a Date of another realm", () => {
  const date = runInNewContext(`new Date("${NOON}")`);

  itGives("is a date", [
    [`$.at == "${NOON}".datetime()`, { at: date }, [true]],
    ["$.at < $now", { at: new Date(0) }, [true], { variables: { now: date } }],
    ["$.a == $.b", { a: date, b: new Date(NOON) }, [true]],
    ["$.at.keyvalue()", { at: date }, "2203C"],
  ]);

  it("matches in a RuleSet", () => {
    expect(matching("$.at == $at", { at: date }, { variables: { at: new Date(NOON) } })).to.equal(true);
    expect(matching("$.at == $at", { at: new Date(NOON) }, { variables: { at: date } })).to.equal(true);
  });
});

const TEMPORALS = { "@js-temporal/polyfill": ReferenceTemporal, "temporal-polyfill": SmallTemporal };
if (globalThis.Temporal) TEMPORALS.native = globalThis.Temporal;

for (const [name, { Instant, ZonedDateTime, PlainDate, PlainTime, PlainDateTime }] of Object.entries(TEMPORALS)) {
  describe(`Temporal (${name})`, () => {
    const tokyo = ZonedDateTime.from("2026-03-01T21:00[Asia/Tokyo]");

    itGives("gives the matching dates and times", [
      [`$ == "${NOON}".timestamp_tz()`, Instant.from(NOON), [true]],
      [`$ == "${NOON}".datetime()`, tokyo, [true]],
      ['$ < "1970-01-01T00:00:00Z".timestamp_tz()', Instant.from("1969-12-31T23:59:59.5Z"), [true]],
      ["$.a == $.b", { a: tokyo, b: new Date(NOON) }, [true]],
      ['$ == "2026-03-01".date()', PlainDate.from("2026-03-01"), [true]],
      ['$ == "2026-03-01".date()', PlainDate.from("2026-03-01").withCalendar("gregory"), [true]],
      ['$ == "10:30:00.25".time()', PlainTime.from("10:30:00.25"), [true]],
      ['$ > "2026-03-01 10:00:00".timestamp()', PlainDateTime.from("2026-03-01T10:00:00.000001"), [true]],
      ["$ > $since", Instant.from(NOON), [false], { variables: { since: tokyo } }],
    ]);

    itGives(
      "has SQL's types",
      [
        [
          "$[*].type()",
          [tokyo, PlainDate.from("2026-03-01"), PlainTime.from("10:00"), PlainDateTime.from("2026-03-01T10:00")],
          ["timestamp with time zone", "date", "time without time zone", "timestamp without time zone"],
        ],
      ],
      ["postgres"],
    );

    it("matches in a RuleSet", () => {
      expect(matching("$.at == $at", { at: tokyo }, { variables: { at: Instant.from(NOON) } })).to.equal(true);
    });
  });
}

describe("a Set as a variable", () => {
  const given = (...ids) => ({ variables: { ids: new Set(ids) } });

  itGives("is a list", [
    ["$.id == $ids[*]", { id: 7 }, [true], given(7)],
    ["!($.id == $ids[*])", { id: 8 }, [true], given(7)],
    ["$.id == $ids", { id: 7 }, [true], given(7n)],
    ["$.id == $ids[*]", { id: "7" }, [null], given(7)],
    ["$.id == $ids[*]", { id: 8 }, [null], given(7, "a")],
    ["$.id == $ids[*]", { id: 8 }, [false], given()],
    ["$.id > $ids[*]", { id: 8 }, [true], given(9, 7)],
    ["$.id == $v.ids[*]", { id: 7 }, [null], { variables: { v: { ids: new Set([7]) } } }],
    ["$.id == $.ids[*]", { id: 7, ids: new Set([7]) }, [null]],
    ["$.id == $ids[*]", { id: 7 }, [true], { variables: { ids: runInNewContext("new Set([7])") } }],
    ["$ids.size()", null, [2], given(1, 2)],
    ["$ids[last]", null, [2], given(1, 2)],
  ]);

  it("is a list in a RuleSet, which keeps its own copy", () => {
    const config = given(7);
    const rules = new RuleSet().add("in", "$.id == $ids[*]", config).add("out", "!($.id == $ids[*])", config);
    config.variables.ids.add(8);
    expect([rules.match({ id: 7 }), rules.match({ id: 8 })]).to.eql([["in"], ["out"]]);
  });
});

onEveryEngine("a Set as a variable", compile => {
  it("is not gone through for each look-up", () => {
    const config = { variables: { ids: new Set(Array.from({ length: 10_000 }, (_, i) => i)) } };
    const { test } = compile("$.id == $ids[*]", { maxSteps: 50 });
    expect([test({ id: 9_999 }, config), test({ id: -1 }, config)]).to.eql([true, false]);
  });

  it("may change between calls", () => {
    const ids = new Set([1, 2]);
    const ask = id => compile("$ == $ids[*]").match(id, { variables: { ids } });
    expect(ask(3)).to.equal(false);
    ids.add(3).add("a");
    expect([ask(3), ask(4)]).to.eql([true, null]);
    ids.delete("a");
    expect(ask(4)).to.equal(false);
  });
});
