import { expect } from "chai";
import { compile as compileAuto } from "sqljsonpath";
import { parse, print } from "sqljsonpath/ast";
import { onEveryEngine } from "./support/engines.js";
import { itLong } from "./support/long.js";
import { runModule } from "./support/node.js";
import { DIALECTS, ENGINES, outcome } from "./support/outcome.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const nested = (depth, wrap, core) => times(depth, () => 0).reduce(wrap, core);

onEveryEngine("within the limits", compile => {
  itLong("5,000 terms work", () => {
    expect(compile(`$ ? (${times(5000, i => `@.id == ${i}`).join(" || ")})`).test({ id: 4999 })).to.equal(true);
    expect(
      compile(times(5000, i => `$.k${i} > ${i}`).join(" || "), { methods: ["match"] }).match({ k4999: [5000] }),
    ).to.equal(true);
    expect(compile(times(5000, () => "$").join(" + "), { methods: ["first"] }).first(2)).to.equal(10_000);
  });

  itLong("1,000 accessors work, with an array to unwrap at each", () => {
    expect(compile(`$${".a".repeat(1000)}`).all(nested(1000, doc => ({ a: [doc] }), 7))).to.eql([[7]]);
    expect(compile(`strict $${"[0]".repeat(1000)}`).all(nested(1000, doc => [doc], 7))).to.eql([7]);
  });

  it("nesting works up to the limit, in every form", () => {
    const cases = [
      [nested(299, inner => `(${inner})`, "$"), 0],
      [nested(298, inner => `!(${inner})`, "$ == 0"), true],
      [nested(298, inner => `$[${inner}]`, "0"), 0],
      [nested(298, inner => `-(${inner})`, "$"), 0],
      [nested(148, inner => `$ * (1 - ${inner})`, "$"), 0],
      [nested(148, inner => `$ == 1 || ($ == 0 && (${inner}))`, "$ == 0"), true],
      [nested(148, inner => `$ ? (exists(${inner}))`, "$"), 0],
      [nested(148, inner => `$ ? (${inner} == @)`, "$"), 0],
    ];
    for (const [path, expected] of cases) expect(compile(path).all(0)).to.eql([expected]);
  });

  it(".** works on a document 5,000 deep, and a million items come from one document", () => {
    expect(compile("strict $.**.leaf").all(nested(5000, doc => ({ a: doc }), { leaf: 1 }))).to.eql([1]);
    expect(compile("$[*]").all(new Array(1e6).fill(0))).to.have.length(1e6);
  });
});

onEveryEngine("past a limit", compile => {
  const codeOf = (path, doc = null, options) => outcome(() => compile(path, options).all(doc, { silent: true })).error;

  it("a path is refused", () => {
    expect(codeOf(`$."${"a".repeat(1e6)}"`)).to.equal("54000");
    expect(codeOf(times(20, () => "1e131071").join("+"))).to.equal("54000");
    for (const path of ["(".repeat(1e5), `${"-".repeat(1e5)}$`, `$${".a".repeat(1e5)}`, `$${".**".repeat(100)}`]) {
      expect(codeOf(path)).to.equal("54001");
    }
  });

  it("a document that is too deep or cyclic is refused", () => {
    const cycle = { wide: new Array(1000).fill(0) };
    cycle.self = cycle.again = cycle;
    expect([codeOf("$.**", cycle), codeOf("$ ? (exists(@.**.x))", cycle)]).to.eql(["54001", "54001"]);
    expect(
      codeOf(
        "$.**",
        nested(20_000, doc => [doc], 0),
      ),
    ).to.equal("54001");
  });

  it("maxSteps ends the work, whatever would swallow an error", () => {
    const doc = nested(40, inner => ({ a: inner, b: [1, 2, 3] }), 0);
    const wide = times(1000, i => i);
    const cases = [
      ["$.**.**.**.**.x", doc],
      ["$ ? (exists(@.**.** ? (exists($.**.x))))", doc],
      ["$.**{99}", times(20_000, i => i)],
      ["$[*] < -$[*]", wide],
      ...[".*", ".**{1}", ".keyvalue()"].map(step => [
        `$[0 to 19] ? (exists(@${step}))`,
        times(20, () => ({ ...wide })),
      ]),
    ];
    for (const [path, input] of cases) expect(codeOf(path, input, { maxSteps: 10_000 }), path).to.equal("54000");
  });

  it("maxSteps counts long strings, long lists and wide filters", () => {
    const long = "a".repeat(100_000);
    const cases = [
      ['$.a like_regex "b+"', { a: long }],
      ['$.a like_regex "b"', { a: long }],
      ["$.a == $.b", { a: long, b: long }],
      ['$.a.upper() == "b"', { a: long }],
      ["$.a == $.b[*]", { a: -1, b: times(2000, i => i) }],
      [`strict $[*]${" ? (1 == 1)".repeat(280)}`, times(100, i => i)],
      [`$[*] ? (@ < 0.${"0".repeat(16_000)}1)`, times(10, i => i), "postgres"],
      [`$[*] ? (${times(200, i => `@.a > ${-i}`).join(" && ")})`, times(10, () => ({ a: 1 }))],
    ];
    for (const [path, input, dialect] of cases)
      expect(codeOf(path, input, { maxSteps: 1000, dialect }), path).to.equal("54000");
  });

  it("maxSteps is a budget for each document", () => {
    expect([...compile("$.a", { maxSteps: 5 }).values(times(100, a => ({ a })).values())]).to.have.length(100);
  });
});

describe("limits", () => {
  it("leave a long run of operators printable and parsable", () => {
    const text = String(compileAuto(times(5000, i => `$ == ${i}`).join(" || ")));
    expect(print(parse(text))).to.equal(text);
  });

  itLong("stop growth before it exhausts a small heap", () => {
    const code = `import { compile } from "sqljsonpath";
      const paths = ['$.string()' + '.replace("7", "7777")'.repeat(60), Array(3000).fill("($ * 1e300)").join(" * "), '"1e999999999".number()'];
      console.log(JSON.stringify(${JSON.stringify(ENGINES)}.flatMap(engine => ${JSON.stringify(DIALECTS)}.map(dialect => paths.map(path => {
        try { return compile(path, { engine, dialect }).all(7); } catch (error) { return error.code; }
      })))));`;
    expect(runModule(code, ["--max-old-space-size=192"])).to.eql(times(4, () => ["54000", "22003", "22036"]));
  });
});
