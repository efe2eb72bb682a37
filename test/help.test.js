import { expect } from "chai";
import { compile, lint, SqlJsonPathSyntaxError } from "sqljsonpath";
import { thrownBy } from "./support/engines.js";

describe("a syntax error", () => {
  const HINTS = {
    "$..a": "$.**.a",
    "$[?(@.a)]": "$[*] ? (",
    "$ ? (@.a == 'x')": "double quotes",
    "$['a']": "double quotes",
    "$ ? (@.a = 1)": "Write ==",
    "$ ? (@.a === 1)": "no ===",
    "$ ? (@.a !== 1)": "no ===",
    "$ ? (@.a == 1 and @.b == 2)": "&&",
    "$.a == 1 OR $.b == 2": "||",
    "$ ? (@.a in [1, 2])": "$list[*]",
    "$[0:2]": "0 to 1",
    "$.a.len()": ".size()",
    "$.first-name": '$."first-name"',
    "$ ? (@.first-name == 1)": '$."first-name"',
    "$.opt-in": '$."first-name"',
    "$ ? (@.a)": "exists(@.a)",
    "$.a.celing()": "Did you mean .ceiling()?",
    "$ ? (@ like_regex $pattern)": "string literal",
    '$.datetime("YYYY-MM-DD")': "Luxon",
    "a.b": "starts at $",
    "$ ? (name == 1)": "@.name",
    "$ ? (@.a > )": "expected a value",
    "$ ? (@.a > 1": "expected )",
    "$.": "expected a member name",
    '$.a == "x': "no closing quote",
    "$.price$": "Quote a member name",
    "$._id.$oid": "Quote a member name",
    "$.@timestamp": "Quote a member name",
    "$.user name": '$."user name"',
    "$.a, $.b": "one expression",
    "$**.x": "$.**.a",
    "$.a | length": ".size()",
    '$ ? (@.a has substring "x")': 'flag "q"',
  };
  for (const [path, hint] of Object.entries(HINTS)) {
    it(`in ${path} says what was meant`, () => {
      const error = thrownBy(() => compile(path));
      expect(error).to.be.instanceOf(SqlJsonPathSyntaxError);
      expect(error.reason).to.include(hint).and.have.length.below(200);
    });
  }

  it("shows only the neighbourhood of the fault, without control characters", () => {
    const { message } = thrownBy(() => compile(`$${".a".repeat(500)} \x1b[2J`));
    expect(message).to.have.length.below(300).and.not.include("\x1b");
  });
});

describe("lint", () => {
  const found = (path, options) =>
    lint(path, options).map(({ code, span }) => [code, path.slice(span.start, span.end)]);

  it("warns of the usual surprises, with their spans", () => {
    expect(found("$.**.a")).to.eql([["duplicate-descendants", ".**"]]);
    expect(found("$ ? (@.a != $list[*])")).to.eql([["not-in", "@.a != $list[*]"]]);
    expect(found("$.a ? (@.size() > 1)")).to.eql([["unwrapped-size", ".size()"]]);
    expect(found("$.a ? (@.count() > 1)")).to.eql([["unwrapped-size", ".count()"]]);
    expect(found("$.a.length > 1")).to.eql([["length-member", ".length"]]);
    expect(found('$ like_regex "\\\\bx"', { dialect: "postgres" })).to.eql([["backspace", '$ like_regex "\\\\bx"']]);
  });

  it("warns of spellings that mean something else than they seem to", () => {
    expect(found("$[-1]")).to.eql([["negative-index", "-1"]]);
    expect(found('$ like_regex "^\\d+$"')).to.eql([["lost-backslash", '$ like_regex "^\\d+$"']]);
    expect(found('$.a == "$name"')).to.eql([["quoted-variable", '"$name"']]);
    expect(found('$ like_regex "[😀]"')).to.eql([["astral-in-class", '$ like_regex "[😀]"']]);
    expect(found("$[*] ? (@ > 1).size()")).to.eql([["size-after-filter", ".size()"]]);
    for (const sound of ["$[last - 1]", '$ like_regex "^\\\\d+\\n"', '$.a == "$5"', '$ like_regex "[😀]" flag "u"'])
      expect(found(sound), sound).to.eql([]);
  });

  it("warns of two ways to select, and so delete, the wrong data", () => {
    expect(found('$[*] ? (@[0] == "x")')).to.eql([["unwrapped-subscript", "[0]"]]);
    expect(found("$.a[*] ? (@.n > 1)[last].b")).to.eql([["subscript-after-filter", "[last]"]]);
    for (const sound of [
      'strict $[*] ? (@[0] == "x")[1]',
      "$ ? (@.a[0] == 1).b[0]",
      '$ ? (@["a", "b"] == 1)["a", "c"]',
    ])
      expect(found(sound), sound).to.eql([]);
  });

  it("warns of a name that is read as a subscript", () => {
    expect(found('strict $.**["a", "b"]', { dialect: "postgres" })).to.eql([["name-as-subscript", '"a"']]);
    expect(found('$[0, "a"]')).to.eql([["name-as-subscript", '"a"']]);
  });

  it("warns of two conditions that may hold for different elements", () => {
    expect(found('$.l[*].sku == "a" && $.n == 1 && $.l [*].qty > 1')).to.eql([["separate-elements", "[*]"]]);
    expect(found("$ ? (@.n[*] > 1 && (5 > @.n[*]))")).to.eql([["separate-elements", "[*]"]]);
    for (const sound of [
      '$.t[*] == "a" && $.t[*] == "b"',
      "$.l[*].a == 1 || $.l[*].b == 1",
      "$.a == $v[*] && $.b == $v[*]",
      "$.l[*].a.sum() > 1 && $.l[*].b == 1",
      "$.l[*] ? (@.a == 1 && @.b == 1)",
    ])
      expect(found(sound), sound).to.eql([]);
  });

  it("warns of counting twice inside a predicate", () => {
    expect(found("$.**.price.sum() > 1")).to.eql([["duplicate-descendants", ".**"]]);
    expect(found("$ ? (@.**.id.count() > 1)")).to.eql([["duplicate-descendants", ".**"]]);
    for (const sound of ["strict $.**.price.sum() > 1", "$.**.price.max() > 1", "$.**.price > 1"])
      expect(found(sound), sound).to.eql([]);
  });

  it("warns of a bare member only in a filter", () => {
    expect(found("$.paid", { asFilter: true })).to.eql([["bare-member", ".paid"]]);
    expect(found("$.paid")).to.eql([]);
    for (const sound of ["$.paid == true", "exists($.paid)", "$ ? (@.paid == true).id"])
      expect(found(sound, { asFilter: true }), sound).to.eql([]);
  });

  it("warns of comparisons that can never be true", () => {
    for (const test of [
      "1 == 2",
      '@.type() == "int" || @.type() == "null"',
      '@.a.size() == "1"',
      '@.type() == "int"',
      "@ < null",
      '@.lower() == "A"',
      '@.abs() starts with "1"',
    ]) {
      expect(found(`$ ? (${test})`)).to.eql([["never-true", test]]);
    }
  });

  it("is silent about their sound counterparts", () => {
    const sound = [
      "strict $.**.a",
      "$.**.a == 1",
      "$.**",
      "$ ? (!(@.a == $list[*]))",
      "strict $ ? (@.size() > 1)",
      "$ ? (@.a.size() > 1)",
      '$."length"',
      '$ like_regex "\\\\bx"',
      '$.type() == "array"',
      "$.a != null",
      '$.a.datetime() < "2020-01-01".datetime()',
    ];
    expect(sound.flatMap(path => found(path))).to.eql([]);
  });
});
