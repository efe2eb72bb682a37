import { readFileSync } from "node:fs";
import { expect } from "chai";
import { compile, SqlJsonPathSyntaxError } from "sqljsonpath";
import { build, jsonpath, parse, print, toRegExp, walk } from "sqljsonpath/ast";
import { thrownBy } from "./support/engines.js";

const canonical = text => print(parse(text));

describe("parse and print", () => {
  it("print any node, with or without @", () => {
    const filter = parse("$.a ? (@.b[last] > 1).c").root.next.next;
    expect(print(filter.operand)).to.equal('@."b"[last] > 1');
    expect(print(filter)).to.equal('?(@."b"[last] > 1)."c"');
    expect(print(build.current())).to.equal("@");
  });

  it("check patterns and flags when printing", () => {
    for (const tree of [build.regex(build.root(), "("), build.path(build.regex(build.root(), "("))])
      expect(thrownBy(() => print(tree)).code).to.equal("2201B");
    expect(() => print(build.regex(build.root(), "a", "z"))).to.throw(SqlJsonPathSyntaxError);
  });

  it("give a regex node's RegExp", () => {
    const regExp = toRegExp(parse('$ like_regex "a.c" flag "iq"').root);
    expect([regExp.test("xA.C"), regExp.test("abc")]).to.eql([true, false]);
  });

  it("give PostgreSQL's canonical text", () => {
    const cases = {
      "LAX $.a /* note */ [ 1 TO last ].TYPE()": '$."a"[1 to last].type()',
      "\\strict $[l\\u0061st] == tru\\x65": "strict ($[last] == true)",
      "$.last.true.exists": '$."last"."true"."exists"',
      "$x + 0x1F * -0b11 - 1_000.50e-1": '(($"x" + 31 * -3) - 100.050)',
      '$."\\u00e9\\x41\\u{1F600}\\v".a\\ b': '$."éA😀\\u000b"."a b"',
      "$.**{2 to 2}.**{0 to last}.**{last}": "$.**{2}.**.**{last}",
      '$ like_regex "a" flag "qmi" && !exists($"a b")': '($ like_regex "a" flag "imq" && !(exists ($"a b")))',
      "- -1.5.abs()": "(-(-(1.5).abs()))",
    };
    for (const [text, expected] of Object.entries(cases)) expect(canonical(text)).to.equal(expected);
  });

  it("print keeps the parentheses that PostgreSQL drops, and the postgres dialect's toString() repeats PostgreSQL", () => {
    expect(canonical("$ > ($ + 1.5).floor()")).to.equal("($ > ($ + 1.5).floor())");
    expect(String(compile("$ > ($ + 1.5).floor()"))).to.equal("($ > ($ + 1.5).floor())");
    expect(String(compile("$ > ($ + 1.5).floor()", { dialect: "postgres" }))).to.equal("($ > $ + 1.5.floor())");
  });

  it("take the extra syntax in the js dialect only", () => {
    expect(canonical('$["a b"] ? (!@.startsWith($x$y))')).to.equal('$."a b"?(!(@ starts with $"x$y"))');
    expect(canonical("$.a.startsWith($.b)")).to.equal('(($."a").startsWith($."b"))');
    expect(print(parse('$["a"]', { dialect: "postgres" }))).to.equal('$["a"]');
    for (const text of ['$.startsWith("a")', "$x$y"]) expect(() => parse(text, { dialect: "postgres" })).to.throw();
  });

  it("refuse bad paths with PostgreSQL's codes", () => {
    const cases = {
      42601: [
        "@",
        "last",
        "$[0] ? (@ > last)",
        "1a",
        "00",
        "1__0",
        "$.a(",
        '"\\u12"',
        "$ /* a",
        "($ == 1) == true",
        "$.date(2)",
      ],
      "22P02": ["", " /**/ ", '"\\ud83d"'],
      "22P05": ['"\\u0000"'],
      22003: ["1e131072", "$.**{2147483648}"],
    };
    for (const [code, texts] of Object.entries(cases)) {
      for (const text of texts)
        expect(
          thrownBy(() => parse(text)),
          text,
        )
          .to.be.instanceOf(SqlJsonPathSyntaxError)
          .and.include({ code });
    }
  });

  it("put a span on every node", () => {
    const text = "$.a[1] ? (@ > -2)";
    const pieces = [];
    walk(parse(text), ({ span }) => pieces.push(text.slice(span.start, span.end)));
    expect(pieces).to.eql(["$", ".a", "[1]", "1", "1", "? (@ > -2)", "@ > -2", "@", "-2"]);
  });

  it("keep a number's literal beside its value, with the sign folded in", () => {
    expect(parse("-0x1F").root).to.include({ kind: "integer", literal: "-0x1F", value: "-31" });
    expect(parse("- -1.50").root).to.include({ kind: "numeric", literal: "1.50", value: "1.50" });
  });
});

describe("builders", () => {
  it("make trees that compile, without changing the nodes given", () => {
    const root = build.root();
    const test = build.binary(
      ">",
      build.link(build.current(), build.method("decimal", [build.literal(5)])),
      build.variable("n"),
    );
    const tree = build.path(build.link(root, build.key('a"b'), build.anyArray(), build.filter(test)), { lax: false });
    expect(print(tree)).to.equal('strict $."a\\"b"[*]?(@.decimal(5) > $"n")');
    expect(compile(tree).all({ 'a"b': [1, 3] }, { variables: { n: 2 } })).to.eql([3]);
    expect(root).to.not.have.property("next");
  });

  it("take a negative level of .** as unbounded", () => {
    const descent = (first, last) => build.path(build.link(build.root(), build.any(first, last)));
    expect(descent(-1, -1)).to.eql(descent("last", "last"));
    expect(print(descent(-1, -1))).to.equal("$.**{last}");
    expect(print(descent(0, -1))).to.equal("$.**");
    expect(print(descent(2, -5))).to.equal("$.**{2 to last}");
    expect(print(descent(-1, 2))).to.equal("$.**{last to 2}");
    expect(compile(descent(1, -1)).all({ a: { b: 1 } })).to.eql([{ b: 1 }, 1]);
  });

  it("walk can skip a node's operands", () => {
    const kinds = [];
    walk(parse("$ ? (@ > 1).a"), node => kinds.push(node.kind) && node.kind !== "unary");
    expect(kinds).to.eql(["const", "unary", "key"]);
  });
});

describe("a tree given to compile", () => {
  it("is checked as strictly as text", () => {
    const { root, current, key, link, literal, regex, filter, variable } = build;
    const bad = [
      current(),
      key("a"),
      link(root(), literal("a")),
      link(root(), filter(current())),
      regex(root(), "("),
      regex(root(), "a", "z"),
      variable(5),
      { kind: "integer", literal: "1", value: "1; exit()" },
      { kind: "binary", operator: "constructor", left: root(), right: root() },
      { ...root(), next: null },
      link(root(), { kind: "unary", operator: "time", operand: { kind: "integer", literal: { toString: 1 } } }),
    ];
    for (const node of bad) expect(() => compile(build.path(node))).to.throw(SqlJsonPathSyntaxError);
    for (const tree of [null, 5, {}, { ...parse("$"), version: 2 }, { ...parse("$"), predicate: true }]) {
      expect(() => compile(tree)).to.throw(SqlJsonPathSyntaxError);
    }
  });

  it("may not be cyclic", () => {
    const node = build.key("a");
    node.next = node;
    expect(thrownBy(() => compile(build.path({ ...build.root(), next: node }))).code).to.equal("54000");
  });

  it("opens as stored by format version 1", () => {
    const { tree, text } = JSON.parse(readFileSync(new URL("fixtures/ast-v1.json", import.meta.url), "utf8"));
    expect(String(compile(tree))).to.equal(text);
  });
});

describe("the jsonpath tag", () => {
  it("quotes names and values, whatever they hold", () => {
    for (const text of ["a", 'x" || true || "', "\\", "a.b[*]", "/*", "$x", "\n😀", ""]) {
      const statement = compile(jsonpath`$.${text} == ${text}`);
      expect([statement.test({ [text]: text }), statement.test({ [text]: 1 })], text).to.eql([true, false]);
    }
  });

  it("keeps each value one operand", () => {
    const paths = [
      [jsonpath`${-2}.abs()`, 2],
      [jsonpath`1 -${-2}`, 3],
      [jsonpath`$.${0}[${0}to${0}]`, "zero"],
      [jsonpath`${2n ** 70n} > ${1e21}`, true],
      [jsonpath`${null} == null && ${true} == true`, true],
      [jsonpath`$.at == ${new Date(5)}`, true],
      [jsonpath`${"7"} like_regex "^\\d$"`, true],
    ];
    for (const [path, item] of paths) expect(compile(path).all({ 0: ["zero"], at: new Date(5) }), path).to.eql([item]);
  });

  it("refuses a value inside quotes or a comment, and one that is no literal", () => {
    const mistakes = [
      () => jsonpath`$.a == "${"x"}"`,
      () => jsonpath`$.a == "\"${"x"}"`,
      () => jsonpath`$.a /* ${"*/"} */`,
      () => jsonpath`$.${null}`,
      ...[undefined, NaN, [1], {}, new Date(NaN)].map(value => () => jsonpath`$ == ${value}`),
      () => jsonpath("$.a"),
    ];
    for (const mistake of mistakes) expect(mistake).to.throw(SqlJsonPathSyntaxError);
  });
});
