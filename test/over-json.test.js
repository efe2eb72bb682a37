import { runInNewContext } from "node:vm";
import { expect } from "chai";
import fc from "fast-check";
import { compile as compileAuto, RuleSet } from "sqljsonpath";
import { filterRecords, overJson, readRecords, RecordError } from "sqljsonpath/records";
import { documentOf, joined, jsPath, path, pick, scalar, text, variables, weighted } from "./support/arbitraries.js";
import { collect } from "./support/collect.js";
import { COMPILERS, onEveryEngine, thrownBy } from "./support/engines.js";
import { runModule } from "./support/node.js";
import { ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";
import { chooser, respelt } from "./support/spellings.js";

const METHODS = ["test", "exists", "all", "first", "match"];

const rare = pick(2n ** 53n + 1n, 0.1 + 0.2, 123456789.012345, -0.000001, "a/b\n", "x".repeat(40), "\ud800", "\ufeffa");
const document = documentOf(weighted({}, [6, scalar], [1, rare]));
const choices = fc.array(fc.nat(9), { minLength: 5, maxLength: 30, size: "max" });
const spelt = spaces => fc.tuple(document, choices).map(([doc, list]) => respelt(doc, chooser(list), spaces));
const texts = spaces => fc.array(spelt(spaces), { minLength: 5, maxLength: 5 });
const parsed = async text => (await collect(readRecords([`[${text}]`])))[0][0];

/** Error messages quote the document, so they must be the same too. */
function answerOf(run) {
  try {
    return { value: run() };
  } catch (error) {
    return { error: error.message };
  }
}

/** What `filterRecords` keeps, and the errors that it reports. */
async function filtered(path, engine, chunks, variables) {
  const errors = [];
  const filter = filterRecords(compileAuto(path, { engine }), {
    variables,
    onError: ({ message }) => errors.push(message),
  });
  return [String(Buffer.concat(await collect(filter(chunks)))), errors];
}

/** The start of a module in which `made` is the number of WebAssembly instances so far. */
const COUNTING_INSTANCES = `import { compile } from "sqljsonpath"; import { filterRecords, overJson } from "sqljsonpath/records";
  let made = 0;
  WebAssembly.Instance = class extends WebAssembly.Instance { number = ++made; };`;

describe("overJson", () => {
  for (const [dialect, paths] of Object.entries({ js: jsPath, postgres: path })) {
    it(`answers as the statement does on the parsed value, however the text is spelt (${dialect})`, async () => {
      let scanned = 0;
      const options = fc.record({ dialect: pick(dialect), maxSteps: pick(undefined, undefined, 20) });
      const property = fc.asyncProperty(paths, texts(), variables, options, async (path, texts, variables, options) => {
        const docs = await Promise.all(texts.map(parsed));
        for (const engine of ENGINES) {
          const statement = COMPILERS[engine](path, options);
          const wrapped = overJson(statement);
          if (wrapped.route === "wasm") scanned++;
          for (const method of METHODS) {
            const expected = docs.map(doc => answerOf(() => statement[method](doc, { variables })));
            for (const form of [String, Buffer.from]) {
              expect(
                texts.map(text => answerOf(() => wrapped[method](form(text), { variables }))),
                method,
              ).to.eql(expected);
            }
          }
        }
      });
      await fc.assert(property, slowRuns(300));
      expect(scanned).to.be.above(slowRuns(150).numRuns);
    });
  }

  it("lets filterRecords keep the same lines, in chunks of any size", async () => {
    const property = fc.asyncProperty(
      jsPath,
      texts([" ", "\t"]),
      variables,
      fc.integer({ min: 1, max: 300 }),
      async (path, lines, variables, size) => {
        const bytes = Buffer.from(lines.join("\n"));
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
          bytes.subarray(i * size, (i + 1) * size),
        );
        const [scanning, parsing] = await Promise.all(ENGINES.map(engine => filtered(path, engine, chunks, variables)));
        expect(scanning).to.eql(parsing);
      },
    );
    await fc.assert(property, slowRuns(300));
  });

  it("lets a RuleSet match as it does on the parsed value, through additions and deletions", async () => {
    const change = fc.tuple(fc.nat(4), fc.option(jsPath), variables);
    const property = fc.asyncProperty(
      fc.array(change, { minLength: 4, maxLength: 8 }),
      texts(),
      async (changes, texts) => {
        const docs = await Promise.all(texts.map(parsed));
        const rules = new RuleSet({ onError() {} });
        const { match, some } = overJson(rules);
        for (const [id, path, variables] of changes) {
          if (path === null) rules.delete(id);
          else rules.add(id, path, { variables });
          expect(texts.map(text => [match(text), some(Buffer.from(text))])).to.eql(
            docs.map(doc => [rules.match(doc), rules.some(doc)]),
          );
        }
      },
    );
    await fc.assert(property, slowRuns(100));
  });

  it("says which route is in use", () => {
    const routeOf = (...args) => overJson(compileAuto(...args)).route;
    expect([routeOf("$.a"), routeOf("$.a.*"), routeOf("$.*"), routeOf("$.a", { engine: "interpreter" })]).to.eql([
      "wasm",
      "wasm",
      "parse",
      "parse",
    ]);
    expect(overJson(COMPILERS.precompiled("$.a")).route).to.equal("wasm");
    const rules = new RuleSet().add("all", "$.** == 1");
    const wrapped = overJson(rules);
    expect([wrapped.route, rules.delete("all") && wrapped.route]).to.eql(["parse", "wasm"]);
    expect(overJson(new RuleSet({ engine: "interpreter" })).route).to.equal("parse");
  });

  it("parses for a while after a large RuleSet comes to read something else", () => {
    const rules = new RuleSet();
    for (let i = 0; i < 100; i++) rules.add(i, `$.f${i} == 1`);
    const [wrapped, other] = [overJson(rules), overJson(rules)];
    const text = '{"f1":2,"f2":1,"g":1,"h":1}';
    const state = () => [wrapped.route, wrapped.match(text)];
    expect([other.route, ...state()]).to.eql(["wasm", "wasm", [2]]);
    rules.add(1, "$.f1 == 2");
    expect(state()).to.eql(["wasm", [1, 2]]);
    rules.add("g", "$.g == 1");
    expect(state()).to.eql(["parse", [1, 2, "g"]]);
    rules.delete("g");
    expect(state()).to.eql(["wasm", [1, 2]]);

    rules.add(2, "$.h == 1");
    expect(Array.from({ length: 1000 }, () => wrapped.route)).not.to.include("wasm");
    for (let i = 0; i < 700; i++) expect(state()).to.eql(["parse", [1, 2]]);
    for (let i = 0; i < 100; i++) expect(wrapped.some(text)).to.equal(true);
    expect([...state(), other.route, other.match(text)]).to.eql(["wasm", [1, 2], "wasm", [1, 2]]);
    rules.add("g", "$.g == 1");
    expect(state()).to.eql(["parse", [1, 2, "g"]]);
  });

  it("lets filterRecords rule out only the lines that cannot match, and still count them", async () => {
    const values = [0, 1, 1, 2.5, -1, "a", "ab", "", "é😀", true, false, null];
    const literal = pick(...values.map(value => JSON.stringify(value)), "9007199254740993");
    const test = fc.oneof(
      text`$${pick(".a", ".b", ".a.b", ".a[0]", "")} ${pick("==", "==", "<", ">=")} ${literal}`,
      text`$${pick(".a", ".b")} starts with ${pick('"a"', '""', '"é"')}`,
    );
    const condition = joined(fc.oneof(test, test, text`(${test} || ${test})`), 1, 2, " && ");
    const value = pick(...values, 2n ** 53n + 1n);
    const record = fc.oneof(
      fc.record({ a: value, b: value }),
      fc.record({ a: fc.record({ b: value }) }),
      documentOf(value),
    );
    const line = fc.tuple(record, choices).map(([doc, list]) => respelt(doc, chooser(list), [" "]));
    const lines = fc.array(weighted({}, [12, line], [1, pick("", "oops")]), { minLength: 20, maxLength: 20 });
    const property = fc.asyncProperty(text`${pick("", "strict ")}${condition}`, lines, async (path, lines) => {
      const [scanning, parsing] = await Promise.all(
        ENGINES.map(engine => filtered(path, engine, [`${lines.join("\n")}\n`])),
      );
      expect(scanning).to.eql(parsing);
    });
    await fc.assert(property, slowRuns(300));
  });

  it("works without WebAssembly, which it asks for once, on first use, and never for the interpreter", () => {
    const code = `import { compile } from "sqljsonpath"; import { overJson } from "sqljsonpath/records";
      let asked = 0;
      WebAssembly.Module = function () { asked++; throw new Error("refused"); };
      const [quiet, eager] = ["interpreter", "auto"].map(engine => overJson(compile("$.a", { engine })));
      console.log(JSON.stringify([quiet.first('{"a":1}'), asked, eager.first('{"a":2}'), overJson(compile("$.b")).route, asked]));`;
    expect(runModule(code)).to.eql([1, 0, 2, "parse", 1]);
    const jitless = `import { compile } from "sqljsonpath"; import { overJson } from "sqljsonpath/records";
      const { first, route } = overJson(compile("$.a"));
      console.log(JSON.stringify([first('{"a":1}'), route]));`;
    expect(runModule(jitless, ["--jitless"])).to.eql([1, "parse"]);
  });

  it("uses the same two instances for all the batches of a stream of indented records", () => {
    const code = `${COUNTING_INSTANCES}
      let kept = "";
      for await (const bytes of filterRecords(compile("$.a == 1"))(Array(50).fill('{\\n "a": 1\\n}\\n'))) kept += Buffer.from(bytes);
      console.log(JSON.stringify([kept, made]));`;
    expect(runModule(code)).to.eql(['{"a":1}\n'.repeat(50), 2]);
  });

  it("uses one more instance for a run of large messages, and does without WeakRef", () => {
    const code = `${COUNTING_INSTANCES}
      const [a, b] = ["$.a", "$.b"].map(path => overJson(compile(path)).first);
      const texts = [2e6, 0, 3e6, 2e6, 0].map((size, i) => JSON.stringify({ pad: "x".repeat(size), a: i, b: -i - 1 }));
      console.log(JSON.stringify([texts.flatMap(text => [a(text), b(text), a(text)]), made]));`;
    const values = [0, 1, 2, 3, 4].flatMap(i => [i, -i - 1, i]);
    expect(runModule(code)).to.eql([values, 2]);
    expect(runModule(`delete globalThis.WeakRef; ${code}`)[0]).to.eql(values);
  });

  it("gives back the memory that one huge message took", () => {
    const code = `import { compile } from "sqljsonpath"; import { overJson } from "sqljsonpath/records";
      const { first } = overJson(compile("$.a"));
      const external = async () => { for (let i = 0; i < 3; i++) { gc(); await new Promise(done => setTimeout(done, 20)); } return process.memoryUsage().external; };
      const huge = Buffer.from(JSON.stringify({ pad: "x".repeat(50e6), a: 1 }));
      const before = first("{}") ?? await external();
      console.log(JSON.stringify([first(huge), (await external()) - before < 1e6, huge.length > 0]));`;
    expect(runModule(code, ["--expose-gc"])).to.eql([1, true, true]);
  });
});

onEveryEngine("overJson", compile => {
  const allOf = (path, text) => overJson(compile(path)).all(text);

  it("reads names as JSON.parse does", () => {
    expect(allOf("$.a.b", '{"a":{"b":1},"a":{"c":2}}')).to.eql([]);
    expect(allOf("$.a", '{"a":1,"\\u0061":2}')).to.eql([2]);
    expect(allOf('$."😀/é"', '{"\\ud83d\\ude00\\/\\u00e9":1}')).to.eql([1]);
    expect(allOf('$."\ufffd"', '{"\\ud800":1}')).to.eql([]);
    expect(allOf("$.x.__proto__.a", '{"x":{"__proto__":{"a":1}}}')).to.eql([1]);
    expect(allOf("$.a", '{"__proto__":{"a":1}}')).to.eql([]);
  });

  it("keeps numbers exact, and a string's half of a surrogate pair", () => {
    expect(allOf("$.a[*]", '{"a":[9007199254740993,0.1,-0,1e2,123456789012.345]}')).to.eql([
      9007199254740993n,
      0.1,
      -0,
      100,
      123456789012.345,
    ]);
    expect(allOf("$.a > 0.1", '{"a":0.10000000000000000001}')).to.eql([true]);
    expect(allOf("$.a", '{"a":"\ud800"}')).to.eql(["\ud800"]);
  });

  it("gives whole objects as results", () => {
    expect(allOf("$ ? (@.a == 1)", '[{"a":1,"b":2},{"a":2}]')).to.eql([{ a: 1, b: 2 }]);
    expect(allOf("$.x ? (@.a == $.y)", '{"x":{"a":1,"b":2},"y":1}')).to.eql([{ a: 1, b: 2 }]);
  });

  it("reads text of any depth, and more values than fit on the tape", () => {
    const deep = "[".repeat(5000) + "]".repeat(5000);
    expect([allOf("$.a", `{"b":${deep},"a":1}`), allOf("$.a.size()", `{"a":${deep}}`)]).to.eql([[1], [1]]);
    expect(allOf("$.a[last] + 1", `{"a":[${"123456,".repeat(100_000)}7]}`)).to.eql([8]);
  });

  it("reads arrays and objects of many small values", async () => {
    for (const length of [3, 30, 3000]) {
      const values = Array.from({ length }, (_, i) => [Math.sin(i), `a\n${i}`, `é${i}`, { b: i }][i % 4]);
      const text = `{"a":[${JSON.stringify(values)},[9007199254740993]],"b":1}`;
      expect(allOf("$.a[*][*]", text)).to.eql([...values, 9007199254740993n]);
      expect(allOf("$ ? (@.a[0][0] == 0).b", text)).to.eql([1]);
    }
    const names = Array.from({ length: 20 }, (_, i) => `f${i}`);
    const lineOf = value => `${JSON.stringify({ a: Object.fromEntries(names.map(name => [name, value])) })}\n`;
    const filter = filterRecords(compile(names.map(name => `$.a.${name} == "é"`).join(" && ")));
    const kept = await collect(filter([["è", "é", 1, "é"].map(lineOf).join("")]));
    expect(String(Buffer.concat(kept))).to.equal(lineOf("é").repeat(2));
  });

  it("refuses what is not JSON, also where the path does not look", () => {
    const { test } = overJson(compile("$.a == 1"), { maxRecordSize: 100 });
    const codeOf = text => outcome(() => test(text)).error;
    expect(thrownBy(() => test('{"a":1,\n"b":01}')))
      .to.be.instanceOf(RecordError)
      .and.include({ code: "22P02", line: 2 });
    expect(["", "\ufeff{}", '{"a":1}{}', '{"a":1}\0'].map(codeOf)).to.eql(new Array(4).fill("22P02"));
    expect(codeOf(Buffer.from('{"a":1,"b":"\xe9"}', "latin1"))).to.equal("22021");
    expect([codeOf('{"a":1,"b":1e999999}'), codeOf(`"${"x".repeat(100)}"`), codeOf({ a: 1 })]).to.eql([
      "22003",
      "54000",
      "22023",
    ]);
  });

  it("takes bytes from another realm, and works detached and from inside another call", () => {
    const { test, first } = overJson(compile("$.a == $n"));
    expect(test(runInNewContext(`new Uint8Array([${[...Buffer.from('{"a":1}')]}])`), { variables: { n: 1 } })).to.equal(
      true,
    );
    const variables = {
      get n() {
        return allOf("$.b", '{"b":2}')[0];
      },
    };
    expect(first('{"a":2}', { variables })).to.equal(true);
    expect(['{"a":1}', "{}"].filter(overJson(compile("$.a")).exists)).to.eql(['{"a":1}']);
  });
});
