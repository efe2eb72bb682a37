// Cases at the edge of a shortcut or a charge, which random paths and documents seldom reach.
import { expect } from "chai";
import { RE2JS } from "re2js";
import { compile, remove, RuleSet, trace, update } from "sqljsonpath";
import { filterRecords, overJson } from "sqljsonpath/records";
import { safeOptions } from "sqljsonpath/untrusted";
import { cli, succeeds } from "./support/cli.js";
import { collect } from "./support/collect.js";
import { onEveryEngine, thrownBy } from "./support/engines.js";
import { runModule } from "./support/node.js";
import { ENGINES, outcome } from "./support/outcome.js";

const times = (count, value) => Array.from({ length: count }, () => value);
const linesOf = docs => docs.map(doc => `${JSON.stringify(doc)}\n`).join("");
const TOO_MUCH = { error: "54000" };

/** The text that `filterRecords` keeps, and the codes of the errors that it reports. */
async function filtered(statement, text, options) {
  const errors = [];
  const filter = filterRecords(statement, { ...options, onError: ({ code }) => errors.push(code) });
  return { kept: String(Buffer.concat(await collect(filter([text])))), errors };
}

for (const engine of ENGINES) {
  describe(`a record that cannot match (${engine})`, () => {
    const NEEDS_ZONE = "$ ? (exists(@.t.timestamp_tz()) && @.k == 1)";
    const text = linesOf(times(3, { t: "2026-03-01 10:00:00", k: 2 }));
    const errorsOf = async (path, options) => (await filtered(compile(path, { ...options, engine }), text)).errors;
    const run = (...args) => cli(["--engine", engine, ...args], text);

    it("is still an error where it takes more than maxSteps", async () => {
      expect(await errorsOf("exists($.t.lower().upper()) && $.k == 1", { maxSteps: 2 })).to.eql(times(3, "54000"));
    });

    it("still meets an exception from the caller's regex engine", async () => {
      const failure = new Error("The engine gave up");
      const regex = () => ({
        test() {
          throw failure;
        },
      });
      const thrown = await errorsOf('$.t like_regex "a+b" && $.k == 1', { regex }).catch(error => error);
      expect(thrown).to.equal(failure);
    });

    it("still stops the command with an error in strict mode", () => {
      expect(run("strict $.k ? (@ == 1)").status).to.equal(0);
      expect(run("strict $.absent ? (@ == 1)").status).to.equal(2);
    });

    it("still stops the command where a conversion needs a time zone", () => {
      expect(run("--dialect", "postgres", "--time-zone", "UTC", NEEDS_ZONE).status).to.equal(0);
      expect(run("--dialect", "postgres", NEEDS_ZONE).status).to.equal(2);
    });

    it("still has the command print false for a predicate", () => {
      expect(run("--quiet", "$.k == 1")).to.eql(succeeds("false\n".repeat(3)));
    });
  });

  describe(`a rule (${engine})`, () => {
    const matches = (path, doc, variables) => new RuleSet({ engine }).add("id", path, { variables }).some(doc);

    it("may count items that are not there", () => {
      expect([{ a: 1 }, { a: 2 }, {}].map(doc => matches("$.a ? (@ == 1).count() == 0", doc))).to.eql([
        false,
        true,
        true,
      ]);
    });

    it("finds only element 0 in a variable that is not an array", () => {
      for (const x of [5, Infinity])
        expect(["$.a == $x[0]", "$.a == $x[1]"].map(path => matches(path, { a: x }, { x }))).to.eql([true, false]);
    });

    it("keeps a strict limit of Infinity beside an inclusive one", () => {
      const path = "$.a <= $x && $.a < $x";
      expect([1, Infinity].map(a => matches(path, { a }, { x: Infinity }))).to.eql([true, false]);
    });

    it("opens only one level of array, in each of its terms", () => {
      const docs = [[true], [[true]]].map(a => ({ k: "x", a }));
      expect(docs.map(doc => matches('$.k == "x" && $.a == true', doc))).to.eql([true, false]);
    });

    it("fails past maxSteps even if its terms are all simple", () => {
      const names = times(60, "f").map((name, i) => name + i);
      const errors = [];
      const rules = new RuleSet({ engine, maxSteps: 5, onError: ({ code }) => errors.push(code) });
      rules.add("id", names.map(name => `$.${name} == 1`).join(" && "));
      expect([rules.match(Object.fromEntries(names.map(name => [name, 1]))), errors]).to.eql([[], ["54000"]]);
    });
  });

  describe(`a function for adapt (${engine})`, () => {
    it("is not called again on what it made", () => {
      class Box {
        constructor(n) {
          this.n = n;
        }
      }
      expect(compile("$.n", { engine, adapt: box => new Box(box.n + 1) }).all(new Box(1))).to.eql([2]);
    });
  });

  describe(`trace (${engine})`, () => {
    it("names the variable in which a member is missing", () => {
      const { reasons } = trace(compile("$limits.most", { engine }), {}, { variables: { limits: { least: 1 } } });
      expect(reasons.map(({ code, variable }) => [code, variable])).to.eql([["missing-member", "limits"]]);
    });
  });

  describe(`an edit (${engine})`, () => {
    it("gives the same document back if nothing matches, also with adapt", () => {
      const doc = new Map([["a", 1]]);
      expect(remove(compile("$.b", { engine, adapt: true }), doc)).to.equal(doc);
    });

    it("gives its callback null for an undefined element", () => {
      expect(update(compile("$[*]", { engine }), [undefined, 1], value => [value])).to.eql([[null], [1]]);
    });
  });

  describe(`a pattern with safeOptions (${engine})`, () => {
    it("is charged in full for a repeat in a text of millions of characters", () => {
      const { match } = compile('$ like_regex "@[a-z]{1,255}"', { ...safeOptions(RE2JS), engine, maxSteps: 1e6 });
      expect(outcome(() => match(`@a${" ".repeat(2_200_000)}`))).to.eql(TOO_MUCH);
    });
  });
}

onEveryEngine("filtering without validation", compile => {
  const skimmed = (path, text) => filtered(compile(path), text, { validate: false });

  it("finds a pattern's text in the middle of a string", async () => {
    const kept = linesOf([{ a: "one two three" }]);
    expect(await skimmed('$.a like_regex "two"', kept + linesOf([{ a: "four" }]))).to.eql({ kept, errors: [] });
  });

  it("passes over bad lines after a match as it does before one", async () => {
    const kept = linesOf(times(3, { a: "wanted" }));
    expect(await skimmed('$.a == "wanted"', `${kept}{oops}\n${kept}`)).to.eql({ kept: kept + kept, errors: [] });
  });
});

describe("filtering without validation, on a host without Buffer", () => {
  it("keeps a record that matches a number in a list of strings and numbers", () => {
    const code = `delete globalThis.Buffer;
      const [{ compile }, { filterRecords }] = [await import("sqljsonpath"), await import("sqljsonpath/records")];
      const filter = filterRecords(compile("$.a == $list[*]"), { validate: false, variables: { list: ["wanted", 1] } });
      for await (const kept of filter('{"a":1}\\n{"a":2}\\n')) console.log(new TextDecoder().decode(kept));`;
    expect(runModule(code)).to.eql({ a: 1 });
  });
});

onEveryEngine("overJson", compile => {
  it("reads a member that only a subscript names", () => {
    expect(overJson(compile("$.list[$.at]")).all('{"list":["a","b"],"at":1}')).to.eql(["b"]);
  });

  it("gives a bigint for an integer past 2^53 that a double could hold", () => {
    expect(overJson(compile("$.n")).all('{"n":10000000000000000}')).to.eql([10n ** 16n]);
  });

  it("refuses an exponent that adds more than 1,000 digits", () => {
    const { test } = overJson(compile("$.n > 1"));
    expect([test('{"n":1e1000}'), thrownBy(() => test('{"n":1e1100}')).code]).to.eql([true, "22003"]);
  });
});

onEveryEngine("maxSteps", compile => {
  const within = (maxSteps, path, doc, config) => outcome(() => compile(path, { maxSteps }).all(doc, config));
  const BERLIN = { timeZone: "Europe/Berlin" };

  it("counts the work inside a subscript", () => {
    const [path, doc] = ["$.a[$.b[*] ? (@ == 0)]", { a: ["x"], b: [0, ...times(500, 1)] }];
    expect([within(5000, path, doc), within(100, path, doc)]).to.eql([{ value: ["x"] }, TOO_MUCH]);
  });

  it("counts a long string that comes to an operator through a filter", () => {
    const [path, doc] = ['strict $ ? (exists(@)) like_regex "b+c"', "a".repeat(64_000)];
    expect([within(5000, path, doc), within(500, path, doc)]).to.eql([{ value: [false] }, TOO_MUCH]);
  });

  it("counts one step for a method, and none for giving its number as a result", () => {
    expect(within(250, "strict $[*].abs()", times(100, -1))).to.eql({ value: times(100, 1) });
  });

  it("counts the digits of a bigint", () => {
    expect([10n, 10n ** 6400n].map(n => within(50, "$.n * 2 > 0", { n }))).to.eql([{ value: [true] }, TOO_MUCH]);
  });

  it("counts a long number on the right for each pair that it is in", () => {
    const run = n => within(3000, "$.a[*] > $.b[*]", { a: times(100, 1), b: [n] });
    expect([run(10n), run(10n ** 6400n)]).to.eql([{ value: [false] }, TOO_MUCH]);
  });

  it("counts no named zone for a pair of numbers", () => {
    expect(within(3000, "$.a[*] > $.b[*]", { a: times(30, 1), b: times(30, 2) }, BERLIN)).to.eql({ value: [false] });
  });

  it("counts only the length of a text that is too long to be a date", () => {
    expect(within(500, "exists($.datetime())", "x".repeat(6400))).to.eql({ value: [null] });
  });
});

onEveryEngine("adapt", compile => {
  const adapted = path => compile(path, { adapt: true });

  it("gives defaultOnError as it is, even one with a cycle", () => {
    const defaultOnError = {};
    defaultOnError.self = defaultOnError;
    expect(adapted("strict $.a").exists({}, { defaultOnError })).to.equal(defaultOnError);
  });

  it("lets exists read a Map as one document", () => {
    expect(adapted("$.a").exists(new Map([["a", 1]]))).to.equal(true);
  });

  it("finds a Map's numeric key only under its usual spelling", () => {
    const doc = new Map([[1, "one"]]);
    expect(['$."1"', '$."01"', '$."1.0"'].map(path => adapted(path).all(doc))).to.eql([["one"], [], []]);
  });

  it("gives in a result the value of a getter that the filter saw", () => {
    let reads = 0;
    const inner = {
      get list() {
        return new Set([++reads]);
      },
    };
    expect(adapted("$ ? (@.inner.list[0] == 1)").all({ inner })).to.eql([{ inner: { list: [1] } }]);
  });

  it("ends when toJSON always gives a new instance", () => {
    class Endless {
      n = 1;
      toJSON() {
        return new Endless();
      }
    }
    expect(adapted("$.n").all(new Endless())).to.eql([1]);
  });
});
