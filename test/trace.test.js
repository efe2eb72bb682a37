import Decimal from "decimal.js";
import { expect } from "chai";
import fc from "fast-check";
import { trace } from "sqljsonpath";
import { COMPILERS, onEveryEngine, thrownBy } from "./support/engines.js";
import { oddConfig, oddDocument, oddPathOf } from "./support/oddities.js";
import { DIALECTS, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

class User {
  get age() {
    return 30;
  }
}

// Each reason is its code, the text of its span, its pointer, and words that its message has.
// prettier-ignore
const CASES = [
  ["a missing member", "$.user.emial == 1", { user: { email: 1 } }, ["missing-member", ".emial", "/user", 'Did you mean "email"']],
  ["a member of null", "$.user.id", { user: null }, ["missing-member", ".id", "/user", "in null"]],
  ["a member that strict mode misses", "strict $[*].id", [{ id: 1 }, { Id: 2 }], ["missing-member", ".id", "/1", '"Id"']],
  ["a member that is at no depth", "$.**.id", { a: [{ b: 1 }] }, ["missing-member", ".id", "", "any depth"]],
  ["a false comparison", "100 < $.n", { n: 80 }, ["comparison-false", "100 < $.n", "/n", /80 .* 100/]],
  ["a computed value", "$.a.size() > 1 + 1", { a: [1] }, ["comparison-false", "$.a.size() > 1 + 1", "/a", /1 .* 2$/]],
  ["a value that is in no list", "$ids[*] == $.id", { id: 3 }, ["comparison-false", "$ids[*] == $.id", "/id", "2 values"]],
  ["a pattern", '$.s like_regex "^a"', { s: "b" }, ["comparison-false", '$.s like_regex "^a"', "/s", '"b"']],
  ["different types", "$.n > 100", { n: "120" }, ["type-mismatch", "$.n > 100", "/n", ".number()"]],
  ["one bad element in strict mode", "strict $[*] > 1", [2, "x"], ["type-mismatch", "$[*] > 1", "/1", '"x"']],
  ["a true condition under !", "!($[*] == 2)", [1, 2], ["negated", "$[*] == 2", "/1", "true"]],
  ["an item under !exists", "!exists($.a)", { a: 1 }, ["negated", "$.a", "/a", "exists"]],
  ["an unknown under !", "!($.n > 1)", { n: "x" }, ["negated-unknown", "$.n > 1", "", "unknown"], ["type-mismatch", "$.n > 1", "/n", '"x"']],
  ["what is not unknown", "($.n > 1) is unknown", { n: 1 }, ["not-unknown", "$.n > 1", "", "not unknown"]],
  ["an empty array", '$.tags[*] == "a"', { tags: [] }, ["empty-array", "[*]", "/tags", "empty"]],
  ["an empty array before a filter", "$.a ? (@ > 1)", { a: [] }, ["empty-array", "? (@ > 1)", "/a", "empty"]],
  ["an index past the end", "$[2]", [1], ["no-item", "[2]", "", "length 1"]],
  ["a swallowed error", "$ ? (@.n.double() > 1)", { n: "x" }, ["error", ".double()", "/n", "22036"]],
  ["a division by zero", "$.n / 0 > 1", { n: 1 }, ["error", "$.n / 0", "", "22012"]],
  ["an operand that is missing", "$.n + 1 > 1", {}, ["missing-member", ".n", "", '"n"']],
  ["an inherited member", "$.age > 1", new User(), ["inherited-member", ".age", "", "adapt"]],
  ["a Map's entry", "$.a > 1", new Map([["a", 2]]), ["inherited-member", ".a", "", "adapt"]],
  ["a value object", "$.n > 1", { n: new Decimal(2) }, ["value-object", "$.n > 1", "/n", "adapt"]],
  ["JSON text", "$.a == 1", '{"a":1}', ["json-text", ".a", "", "overJson"]],
  ["JSON bytes", "$ ? (@.a == 1)", Buffer.from('{"a":1}'), ["json-text", ".a", "", "overJson"]],
  ["every condition that fails, and no other", "$.a == 1 && $.b == 1 && ($.a == 2 || $.a == 3) && ($.b == 1 || $.a == 4)", { a: 0, b: 1 },
    ["comparison-false", "$.a == 1", "/a", ""], ["comparison-false", "$.a == 2", "/a", ""], ["comparison-false", "$.a == 3", "/a", ""]],
  ["a condition in a nested filter", "$ ? (exists(@.a ? (exists(@.b ? (@ > 1)))))", { a: [{ b: [1] }] }, ["comparison-false", "@ > 1", "/a/0/b/0", ""]],
  ["a missing variable that test does not reach", "$.a == 1 && $.a == $x", { a: 0 },
    ["comparison-false", "$.a == 1", "/a", ""], ["error", "$.a == $x", "", "42704"]],
];

onEveryEngine("trace", compile => {
  for (const [title, path, doc, ...expected] of CASES) {
    it(`names ${title}`, () => {
      for (const dialect of DIALECTS) {
        const { result, reasons } = trace(compile(path, { dialect }), doc, { variables: { ids: [1, 2] } });
        expect(result).to.equal(false);
        expect(reasons.map(({ code, span, pointer }) => [code, path.slice(span.start, span.end), pointer])).to.eql(
          expected.map(row => row.slice(0, 3)),
        );
        expected.forEach(([, , , words], i) => expect(reasons[i].message).to[words.test ? "match" : "include"](words));
      }
    });
  }

  it("writes a date in ISO form", () => {
    const [a, b] = ["2020-01-01T00:00:00.100Z", "2020-01-01T00:00:00.900Z"];
    expect(String(trace(compile("$.a > $.b"), { a: new Date(a), b: new Date(b) })))
      .to.include(a)
      .and.include(b);
  });

  it("has no reason for a match", () => {
    const traced = trace(compile("$.a == 1 || $.b == 1"), { b: 1 });
    expect([traced, String(traced)]).to.eql([{ result: true, reasons: [] }, "The document matches."]);
  });

  it("gives the first few of many, a count, and a later failure of another kind", () => {
    const { reasons } = trace(compile("$[*] ? (@ > 1)"), [...Array(100_000).fill(0), "x"]);
    expect(reasons.map(({ code, pointer, count }) => count ?? `${code} ${pointer}`)).to.eql([
      ...[0, 1, 2].map(i => `comparison-false /${i}`),
      99_997,
      "type-mismatch /100000",
    ]);
  });

  it("keeps to maxSteps", () => {
    const doc = { a: 0, list: Array(1000).fill(0) };
    expect(thrownBy(() => trace(compile("$.list[*] > 1", { maxSteps: 100 }), doc)).code).to.equal("54000");
    const { reasons } = trace(compile("$.a > 1 && $.list[*] > 1", { maxSteps: 100 }), doc);
    expect(reasons.map(({ code }) => code)).to.eql(["comparison-false", "limit"]);
  });

  it("can leave out the values of the document and the variables", () => {
    const statement = compile(
      "$.s == $v || $.s > 1 || $.s.double() > 1 || $.s.x == 1 || $.s + 1 > 1 || !exists($.s) || $.s[1] == 1",
    );
    const traced = values => trace(statement, { s: "secret" }, { variables: { v: "secret too" }, values });
    expect(traced(true).reasons.filter(({ message }) => message.includes("secret"))).to.have.length(7);
    expect(traced(false).reasons).to.have.length(7);
    expect(JSON.stringify(traced(false)) + traced(false)).not.to.include("secret");
  });

  it("keeps control characters out of its text", () => {
    expect(String(trace(compile("$.* > 1"), { "\x1b[2J\n": "\x9b" })).split("\n"))
      .to.have.length(2)
      .and.not.match(/\p{Cc}/u);
  });

  it("sees what adapt sees", () => {
    expect(trace(compile("$.age > 40", { adapt: true }), new User()).reasons[0]).to.include({
      pointer: "/age",
      value: 30,
    });
  });
});

for (const dialect of DIALECTS) {
  describe(`trace in the ${dialect} dialect`, () => {
    it("agrees with test, and has a reason just when the document does not match", () => {
      const docs = fc.array(oddDocument, { minLength: 5, maxLength: 5 });
      const property = fc.property(oddPathOf(dialect), docs, oddConfig, (text, docs, config) => {
        for (const compileWith of Object.values(COMPILERS)) {
          const statement = compileWith(text, { dialect });
          for (const doc of docs) {
            const { value: traced, error } = outcome(() => trace(statement, doc, config));
            expect(error ? { error } : { value: traced.result }).to.eql(outcome(() => statement.test(doc, config)));
            if (error) continue;
            expect(traced.reasons.length === 0).to.equal(traced.result === true);
            for (const { pointer, value, span } of traced.reasons) {
              const found = pointer
                .split("/")
                .slice(1)
                .reduce((inner, key) => inner[key], doc);
              expect(Object.is(found ?? null, value), pointer).to.equal(true);
              expect(text.slice(span.start, span.end)).not.to.equal("");
            }
          }
        }
      });
      fc.assert(property, slowRuns(300));
    });
  });
}
