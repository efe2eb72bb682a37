// What the plan decides: that every engine skips, caches and reads the same things.
import { expect } from "chai";
import { RuleSet } from "sqljsonpath";
import { itGives, onEveryEngine } from "./support/engines.js";
import { ENGINES, outcome } from "./support/outcome.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

describe("an operand with an effect", () => {
  const badZone = { timeZone: "Europe/Berln" };
  const tooLong = `.replace("a", "${"a".repeat(5000)}")`.repeat(2);

  itGives("is evaluated after an unknown one, as in PostgreSQL", [
    [
      "$[*] ? (@.n > 0 && @.keyvalue().id == 0).k",
      [
        { n: "x", k: 1 },
        { n: 1, k: 2 },
      ],
      [],
    ],
    ["$ ? (@.n > 0 && @.d.timestamp_tz() > $.d.timestamp_tz())", { n: "x", d: "2021-01-01" }, "22023", badZone],
    [`$ ? (@.n > 0 && @.s${tooLong} == "")`, { n: "x", s: "a" }, "54000"],
    ["$ ? (@.n > 0 && @.n > $missing)", { n: "x" }, "42704"],
  ]);

  itGives("is not evaluated after a false one, or for no item", [
    ["$ ? (@.n > 0 && @.d.timestamp_tz() > $.d.timestamp_tz())", { n: 0, d: "2021-01-01" }, [], badZone],
    ["$.a[*] ? (@.t == $.d.datetime().type())", { a: [], d: "2021-01-01" }, [], badZone],
    [`$.a[*] ? (@ == $.s${tooLong})`, { a: [], s: "a" }, []],
  ]);

  itGives("is not merged with its like, since each .keyvalue() numbers for itself", [
    ["$[*] ? (@.keyvalue().id == 0 || @.keyvalue().id == 1).k", [{ k: 0 }, { k: 1 }, { k: 2 }], [0, 2]],
  ]);

  itGives("numbers new pairs each time that it is evaluated", [
    ["$.list[*] ? (@ == $.one.keyvalue().keyvalue().id)", { list: [0, 1, 1], one: { a: 1 } }, [0, 1]],
  ]);
});

onEveryEngine("an unknown time zone", compile => {
  it("is an error in test too, after an unknown operand", () => {
    const { test } = compile('$.n > 0 && $.d.datetime() > "2020-01-01".datetime()');
    expect(outcome(() => test({ n: "x", d: "2021-01-01" }, { timeZone: "Europe/Berln" }))).to.eql({ error: "22023" });
  });
});

describe("an inherited __proto__", () => {
  itGives("is not read through, since a prototype's getters may throw", [
    ["$.m.__proto__.size > 0", { m: new Map() }, [false]],
    ["exists($.m.__proto__ ? (@.size > 0))", { m: new Map() }, [false]],
    ['$.d.date() ? (@.__proto__.type == "x")', { d: "2020-01-01" }, []],
  ]);
});

describe("a Proxy", () => {
  const onlyGet = new Proxy({}, { get: (_, key) => (key === "n" ? 2 : undefined) });

  itGives("has the members that it says it has, not those that it only makes up", [
    ["$.n > 1", onlyGet, [false]],
    ["$.n", onlyGet, []],
    ["$.n", new Proxy({ n: 1 }, { get: (_, key) => (key === "n" ? 2 : undefined) }), [2]],
    ["$n", null, "42704", { variables: onlyGet }],
  ]);

  for (const engine of ["auto", ...ENGINES]) {
    it(`gets one answer from a RuleSet, however often a rule has run (${engine})`, () => {
      const rules = new RuleSet({ engine }).add("indexed", "$.n > 1").add("run", "$.n + 0 > 1");
      expect(times(1500, () => rules.match(onlyGet)).flat()).to.eql([]);
    });
  }
});

/** A copy of a document whose members are getters, and how often each name has been read. */
function counted(doc) {
  const reads = {};
  function copy(value) {
    if (Array.isArray(value)) return value.map(copy);
    if (typeof value !== "object" || value === null) return value;
    const object = {};
    for (const [key, member] of Object.entries(value)) {
      const copied = copy(member);
      const get = () => ((reads[key] = (reads[key] ?? 0) + 1), copied);
      Object.defineProperty(object, key, { get, enumerable: true });
    }
    return object;
  }
  return { doc: copy(doc), reads };
}

for (const options of [{}, { maxSteps: 1e7 }]) {
  onEveryEngine(`reads ${options.maxSteps ? "with" : "without"} maxSteps`, compile => {
    function readsOf(path, method, plain, config) {
      const { doc, reads } = counted(plain);
      compile(path, options)[method](doc, config);
      return reads;
    }

    it("evaluate once whatever in a filter does not depend on the item", () => {
      const items = times(1000, id => ({ id }));
      const users = times(1000, i => (i === 500 ? { owns: 7 } : {}));
      expect(readsOf("$.items[*] ? (@.id == $.users[*].owns).id", "all", { items, users })).to.include({
        users: 1,
        owns: 1,
      });
      expect(readsOf("$.items[*] ? (@.id > $.limit)", "all", { items, limit: 5 })).to.include({ limit: 1 });
      expect(readsOf("$.items ? (@.id == $.s.lower())", "all", { items, s: "A" })).to.include({ s: 1 });
      expect(readsOf("$.items[*] ? (exists($.users[*].owns))", "all", { items, users })).to.include({ owns: 1 });
      expect(readsOf("$.items[*] ? ($.on == true && @.id > 5)", "all", { items, on: true })).to.include({ on: 1 });
    });

    it("stop at the first term that is not true", () => {
      expect(readsOf("$.a > 1 && $.b > 1", "test", { a: 0, b: 2 })).to.eql({ a: 1 });
      expect(readsOf("$.a > 1 && $.b > 1", "test", { a: "x", b: 2 })).to.not.have.property("b");
      expect(readsOf("$.a > $n && $.b > $n", "test", { a: "x", b: 2 }, { variables: { n: 1 } })).to.not.have.property(
        "b",
      );
    });

    it("stop at the first item that settles the answer", () => {
      const list = times(100, a => ({ a }));
      expect(readsOf("$[*].a", "first", list)).to.eql({ a: 1 });
      expect(readsOf("$[*].a == 1", "test", list)).to.eql({ a: 2 });
      expect(readsOf("$.**{2} == 1", "test", list)).to.eql({ a: 2 });
      expect(readsOf("strict $[*] ? (@.a == 1)", "exists", [list[0], list[1]])).to.eql({ a: 2 });
    });

    it("take one look for many alternatives", () => {
      expect(readsOf(times(12, i => `$.a == ${i}`).join(" || "), "test", { a: 11 })).to.eql({ a: 1 });
    });

    it("ask whose a member is only once the whole test has passed", () => {
      const asked = [];
      const ask = name => (target, key) => (asked.push(key), Reflect[name](target, key));
      const watched = plain =>
        new Proxy(plain, { has: ask("has"), getOwnPropertyDescriptor: ask("getOwnPropertyDescriptor") });
      const filters = [
        "@.a > 1 && @.b == 1",
        "@.a * 2 + 1 > @.b && @.b == null",
        '@.s starts with "x" && @.list[0] == 1',
        '@.day.datetime() > "2000-01-01".datetime() && @.b == 1',
        "exists(@.a) && @.list.size() == 0",
      ];
      const doc = watched({ a: 2, b: 2, s: "x", list: [2], day: "2020-01-01" });
      for (const filter of filters) {
        expect(compile(`$ ? (${filter})`, options).test(doc), filter).to.equal(false);
        expect(compile(`$[*] ? (${filter})`, options).all([doc]), filter).to.eql([]);
        expect(asked, filter).to.eql([]);
      }
      expect(compile("$.a > 1 && $.b > 1", options).test(doc)).to.equal(true);
      expect(asked).to.eql(["a", "b"]);
    });
  });
}
