// How JSON text is read: its numbers, its depth, its buffers, and whether by WebAssembly.
import { expect } from "chai";
import fc from "fast-check";
import { compile, RuleSet } from "sqljsonpath";
import { filterRecords, overJson } from "sqljsonpath/records";
import { joined, pick, text } from "./support/arbitraries.js";
import { cli, succeeds } from "./support/cli.js";
import { collect } from "./support/collect.js";
import { onEveryEngine, thrownBy } from "./support/engines.js";
import { runModule } from "./support/node.js";
import { ENGINES } from "./support/outcome.js";
import { readAll } from "./support/records.js";
import { runs } from "./support/runs.js";

const DOUBLE = { numbers: "double" };
const PRICE = '{"p":19.989999999999998}';
const kept = async (filter, input) => String(Buffer.concat(await collect(filter(input))));

onEveryEngine('numbers: "double"', compile => {
  it("reads a number that was written with 17 digits as the double that it stands for", async () => {
    const statement = compile("$.p >= 19.99");
    expect([overJson(statement).test(PRICE), overJson(statement, DOUBLE).test(PRICE)]).to.eql([false, true]);
    for (const input of [`${PRICE}\n`, PRICE.replace(":", ":\n")]) {
      expect(await kept(filterRecords(statement), input)).to.equal("");
      expect(await kept(filterRecords(statement, DOUBLE), input)).to.equal(`${PRICE}\n`);
    }
  });

  it("reads every number as JSON.parse does", () => {
    const digits = joined(pick(..."0123456789"), 1, 22);
    const number = text`${pick("", "-")}${pick("0", "1", "9007199254740")}${pick("", ".")}${digits}${pick("", "", "e-7", "e400", "e-999999")}`;
    const readers = ["$.a", "$.b[0]", "$.*[0]"].map(path => overJson(compile(path), DOUBLE).first);
    const property = fc.property(number, written => {
      const one = written.replace(/^(-?)0+(?=\d)/, "$1");
      for (const first of readers) expect(first(`{"a":${one},"b":[${one}]}`)).to.equal(JSON.parse(one));
    });
    fc.assert(property, runs(200));
  });
});

describe('numbers: "double"', () => {
  it("applies to readRecords, beside NaN too, and to rules", async () => {
    const { values } = await readAll("9007199254740993\n[NaN,9007199254740993]", { ...DOUBLE, nonFinite: true });
    expect(values).to.eql([9007199254740992, [NaN, 9007199254740992]]);
    expect(overJson(new RuleSet().add("dear", "$.p >= 19.99"), DOUBLE).match(PRICE)).to.eql(["dear"]);
    expect(thrownBy(() => overJson(compile("$"), { numbers: "float" })).message).to.include('"exact", "double"');
  });

  for (const engine of ENGINES) {
    it(`is --numbers double in the command (${engine})`, () => {
      const run = (input, ...args) => cli(["--engine", engine, "--numbers", "double", ...args], input);
      expect(run(PRICE, "--filter", "$.p >= 19.99")).to.eql(succeeds(`${PRICE}\n`));
      expect(run(PRICE, "$ ? (@.p >= 19.99)")).to.eql(succeeds('{"p":19.99}\n'));
      expect(run("[1e400]", "$")).to.eql(succeeds("[Infinity]\n"));
    });
  }
});

describe("the wasm option", () => {
  it("gives the scanner to the interpreter, or takes it from generated code", () => {
    const routeOf = (target, wasm) => overJson(target, { wasm }).route;
    const interpreted = { engine: "interpreter" };
    expect([routeOf(compile("$.a", interpreted), true), routeOf(new RuleSet(interpreted), true)]).to.eql([
      "wasm",
      "wasm",
    ]);
    expect([routeOf(compile("$.a"), false), routeOf({ ...compile("$.a") }, true)]).to.eql(["parse", "parse"]);
    expect(thrownBy(() => routeOf(compile("$.a"), "yes")).code).to.equal("22023");
  });

  it("works where eval is forbidden", () => {
    const code = `import { compile } from "sqljsonpath/interpreter"; import { filterRecords } from "sqljsonpath/records";
      const { parse } = JSON;
      let [parsed, kept] = [0, ""];
      JSON.parse = text => (parsed++, parse(text));
      for await (const bytes of filterRecords(compile("$.a > 1"), { wasm: true })('{"a":1}\\n{"a":2}\\n')) kept += Buffer.from(bytes);
      console.log(JSON.stringify([kept, parsed]));`;
    expect(runModule(code, ["--disallow-code-generation-from-strings"])).to.eql(['{"a":2}\n', 0]);
  });
});

onEveryEngine("overJson", compile => {
  const { test } = overJson(compile("$.a == 1"));

  it("says what is wrong with no text at all, and with bytes that are gone", () => {
    for (const nothing of [null, undefined])
      expect(thrownBy(() => test(nothing)))
        .to.include({ code: "22023" })
        .and.to.have.property("message")
        .that.includes("no body");
    const bytes = new TextEncoder().encode('{"a":1}');
    structuredClone(bytes, { transfer: [bytes.buffer] });
    expect(thrownBy(() => test(bytes)))
      .to.include({ code: "22023" })
      .and.to.have.property("message")
      .that.includes("detached");
  });
});

describe("nesting", () => {
  const nested = depth => "[".repeat(depth) + "]".repeat(depth);

  it("is refused before the rest of the record has come", async () => {
    async function* endless() {
      yield "[".repeat(2_100_000);
      throw new Error("The reader has asked for more");
    }
    expect((await readAll(endless())).errors[0]).to.include({ code: "54001" });
  });

  it("is refused past two million levels, and the next record is read", async () => {
    const text = `{"a":1,"b":${nested(2_000_000)}}`;
    for (const given of [text, Buffer.from(text)])
      expect(thrownBy(() => overJson(compile("$.a")).first(given))).to.include({ code: "54001" });
    const { values, errors } = await readAll(`${text}\n"${"[".repeat(2_100_000)}"\n`);
    expect([values[0].length, errors.map(({ code, line }) => [code, line])]).to.eql([2_100_000, [["54001", 1]]]);
  });
});
