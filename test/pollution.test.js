import { expect } from "chai";
import { compile as compileNow, lint, RuleSet } from "sqljsonpath";
import { parse, print } from "sqljsonpath/ast";
import { onEveryEngine } from "./support/engines.js";
import { ENGINES } from "./support/outcome.js";

function polluted(members, run) {
  Object.assign(Object.prototype, members);
  try {
    return run();
  } finally {
    for (const name of Object.keys(members)) delete Object.prototype[name];
  }
}

onEveryEngine("a polluted Object.prototype", compile => {
  it("changes no config", () => {
    const paths = ["strict $.a", "$.a", "$x", '"2026-03-01T23:00:00".timestamp_tz().string()'];
    const [strict, lax, variable, zoned] = paths.map(path => compile(path));
    const settings = { defaultOnError: true, defaultOnEmpty: 1, silent: true, variables: { x: 1 }, timeZone: "+09:00" };
    const codeOf = run => {
      try {
        return run();
      } catch (error) {
        return error.code;
      }
    };
    for (const config of [undefined, {}, 0]) {
      const runs = [strict.test, strict.all, lax.first, variable.all, zoned.first];
      expect(polluted(settings, () => runs.map(run => codeOf(() => run({}, config))))).to.eql(
        runs.map(run => codeOf(() => run({}, config))),
      );
      expect(polluted(settings, () => codeOf(() => strict.test({}, config)))).to.not.equal(true);
    }
  });

  it("makes no instance pass for a library's value", () => {
    const { first } = compile("$.a", { adapt: true });
    const marks = { isLuxonDateTime: true, _isAMomentObject: true, __isLong__: true, _bsontype: "Long" };
    expect(polluted(marks, () => first(Object.assign(new (class {})(), { a: 1 })))).to.equal(1);
  });

  it("leaves alone what a config inherits from the caller's own objects", () => {
    const { first } = compile("$.a");
    expect(polluted({ defaultOnEmpty: 1 }, () => first({}, Object.create({ defaultOnEmpty: 2 })))).to.equal(2);
  });
});

describe("a polluted Object.prototype", () => {
  const DOC = { n: 2, list: [{ x: 1 }, { x: [5] }], day: "2026-01-02", time: "10:00:00" };
  const CASES = {
    "$.list[0].x + 1": [2],
    "$.list[*] ? (@.x >= $.n).x[*]": [5],
    "strict exists($.n) && !($.n == 1 || $.n == 3)": [true],
    '$.day.datetime() < "2027-01-01".datetime()': [true],
    "$.time.time().string()": ["10:00:00"],
    "$.n.decimal()": [2],
  };
  const NAMES = `next span left right operand operands kind head terms test index children dialect engine maxSteps regex
    adapt asFilter literals cacheSlot isNotArray isNotNull stopped exhausted reads field zone millis`.split(/\s+/);

  function answersFor(path) {
    const stored = JSON.parse(JSON.stringify(parse(path)));
    const all = ENGINES.map(engine => compileNow(stored, { engine }).all(DOC));
    return [...all, lint(path), print(stored), new RuleSet().add(1, path).some(DOC)];
  }

  for (const name of NAMES) {
    it(`changes nothing that is compiled, with the name ${name}`, () => {
      for (const [path, items] of Object.entries(CASES)) {
        const answers = polluted({ [name]: { kind: "key", name: "q" } }, () => answersFor(path));
        expect(answers, path).to.eql([items, items, [], print(parse(path)), true]);
      }
    });
  }
});
