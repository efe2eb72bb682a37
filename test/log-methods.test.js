// The js dialect's methods for what logs hold.
import { expect } from "chai";
import { compile, RuleSet } from "sqljsonpath";
import { overJson } from "sqljsonpath/records";
import { itGives, onEveryEngine, thrownBy } from "./support/engines.js";

const inJs = (title, rows) => itGives(title, rows, ["js"]);
const AT = "2026-03-01T00:00:00.123Z";

describe("epochs", () => {
  inJs("become dates, from numbers and from digits", [
    [
      '$.from_epoch("s")',
      [1772323200.123, "1772323200.1239", 0, -0.0001],
      [AT, AT, "1970-01-01T00:00:00.000Z", "1969-12-31T23:59:59.999Z"],
    ],
    ['$.from_epoch("ms")', [1772323200123, "1772323200123"], [AT, AT]],
    ['$.from_epoch("us")', 1772323200123999, [AT]],
    ['$.from_epoch("ns")', ["1772323200123999999", 1772323200123999999n], [AT, AT]],
    ['$.from_epoch("s")', "1772323200123456789", "22008"],
    ...[true, null, "now", NaN].map(doc => ['$.from_epoch("s")', doc, "22036"]),
  ]);

  inJs("are made of dates", [
    ['$.datetime().epoch("s")', AT, [1772323200.123]],
    ['$.datetime().epoch("ms")', AT, [1772323200123]],
    ['$.timestamp_tz().epoch("us")', "2026-03-01T01:00:00.123456+01:00", [1772323200123456]],
    ['$.timestamp_tz().epoch("ms")', "1969-12-31T23:59:59.9995Z", [-0.5]],
    ['$.timestamp_tz().epoch("ns").string()', "2026-03-01T00:00:00.123457Z", ["1772323200123457000"]],
    ['$.date().epoch("s")', "1970-01-02", [82800], { timeZone: "+01:00" }],
    ['$.b.datetime().epoch("s") - $.a.datetime().epoch("s") > 60', { a: AT, b: "2026-03-01T00:01:01Z" }, [true]],
    ['$.epoch("s")', new Date(1000), [1]],
    ['$.epoch("s")', AT, "22036"],
    ['$.time().epoch("s")', "10:00:00", "22036"],
  ]);

  it("need a unit", () => {
    for (const path of ["$.epoch()", '$.from_epoch("m")', "$.epoch($unit)", '$.epoch("constructor")'])
      expect(thrownBy(() => compile(path)).message, path).to.include('"ms", "us" or "ns"');
  });
});

describe(".from_json() and .join()", () => {
  inJs("read the JSON in a string", [
    ["$.body.from_json().a[*] ? (@ > 1)", { body: '{"a": [1, 2]}' }, [2]],
    ["$.from_json().from_json()", '"[null]"', [[null]]],
    ['"[1]".from_json().size()', null, [1]],
    ["$.from_json().string()", "12345678901234567890", ["12345678901234567890"]],
    ["$[*] ? (@.from_json() == 1)", ["[1]", "{", 1], ["[1]"]],
    ...["{", "", 1].map(doc => ["$.from_json()", doc, "22032"]),
  ]);

  inJs("join strings", [
    ['$.l.n.join(", ")', { l: [{ n: "a" }, { n: ["b", ""] }] }, ["a, b, "]],
    ['$.x.join(",")', {}, [""]],
    ['$.string().join("")', [1, true], ["1true"]],
    ['$.join(",")', ["a", null], "22036"],
    [`$.join("${"x".repeat(2000)}")`, Array(10_000).fill(""), "54000"],
  ]);

  it("are refused by the postgres dialect, which points to the other", () => {
    for (const method of ["from_json()", 'join("")', 'epoch("s")', 'from_epoch("s")'])
      expect(thrownBy(() => compile(`$.${method}`, { dialect: "postgres" })).message).to.include("js dialect");
  });
});

onEveryEngine("nanoseconds", compile => {
  const DOCKER = "2026-03-01T10:00:00.123456789Z";

  it("are read by every cast in the js dialect", () => {
    const cast = (method, text) => String(compile(`$.${method}()`).first(text));
    expect([cast("timestamp_tz", DOCKER), cast("date", DOCKER), cast("time", "23:59:59.9999999")]).to.eql([
      "2026-03-01T10:00:00.123456+00:00",
      "2026-03-01",
      "23:59:59.999999",
    ]);
    const path = '$.t.timestamp_tz() > "2026-03-01T10:00:00.1234559Z".timestamp_tz()';
    expect([compile(path).test({ t: DOCKER }), new RuleSet().add(1, path).match({ t: DOCKER })]).to.eql([true, [1]]);
    expect(thrownBy(() => compile("$.timestamp_tz()", { dialect: "postgres" }).all(DOCKER)).message).to.include(
      "six digits",
    );
  });

  it("subtract exactly, and leave as JavaScript's numbers", () => {
    const took = compile("$.e.number() - $.s.number()");
    expect(took.first({ e: "1772323200123456789", s: "1772323200123456000" })).to.equal(789);
    expect(took.first({ e: "1772323200123456000", s: "1772323200123455000" })).to.equal(1000);
    expect(overJson(took).first('{"e":1772323200123456789,"s":"1772323200123456000"}')).to.equal(789);
    expect(compile("($.number() + 1).string()").first("1772323200123456789")).to.equal("1772323200123456790");
    expect(compile("$.number() + 1").first("1772323200123456789")).to.equal(Number("1772323200123456790"));
    expect(compile("$.number().sum() % 10").first(["1772323200123456789", "2"])).to.equal(1);
  });
});
