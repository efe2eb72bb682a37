import { expect } from "chai";
import { readRecords } from "sqljsonpath/records";
import { collect } from "./support/collect.js";
import { itGives, onEveryEngine } from "./support/engines.js";

describe("JavaScript values as documents", () => {
  itGives("have own properties as their only members", [
    ["$.constructor", {}, []],
    ["$.__proto__", {}, []],
    ["$.__proto__", JSON.parse('{"__proto__":1}'), [1]],
    ["$.length", ["abc", [1]], []],
    ["$.a", Object.create({ a: 1 }), []],
    ["$.*", Object.create({ a: 1 }), []],
    ["$.a", Object.assign(Object.create(null), { a: 1 }), [1]],
    ["$toString", null, "42704", { variables: {} }],
  ]);

  itGives("treat undefined as absent in an object, and as null elsewhere", [
    ["$.a", { a: undefined }, []],
    ["strict $.a", { a: undefined }, "2203A"],
    ["$.**{1}", { a: undefined }, []],
    ["$.keyvalue()", { a: undefined }, []],
    ["$[*]", [undefined], [null]],
    ["$.a == null", { a: [undefined] }, [true]],
    ["$", undefined, [null]],
  ]);

  itGives("compare a bigint exactly", [
    ["$ == 9007199254740993", 9007199254740993n, [true]],
    ["$ == 9007199254740992", 9007199254740993n, [false]],
    ["$ == 9007199254740993", 9007199254740992, [false]],
    ["$ == 1234567890123456800", 1234567890123456800n, [true]],
    ["$ == 1 || $ == 2", 2n, [true]],
    ["$.type()", 1n, ["number"]],
  ]);

  itGives("take a Date for an instant, and NaN or an invalid Date for unknown", [
    ["$[0] == $[1]", [new Date(5), new Date(5)], [true]],
    ["$[0] != $[1]", [new Date(NaN), new Date(5)], [null]],
    ["$.a != 1", { a: NaN }, [null]],
    ["$ ? (!(@.a > 1))", { a: NaN }, []],
    ["strict $.*", new Date(0), "2203C"],
  ]);
});

onEveryEngine("documents", compile => {
  it("are returned as they are, never copied", () => {
    const doc = Object.freeze({ a: Object.freeze({ b: 1 }) });
    expect(compile("$.a ? (@.b == 1)").first(doc)).to.equal(doc.a);
  });

  it("have no __proto__ in an exact number or a date", async () => {
    const [exact] = await collect(readRecords(["0.10000000000000001"]));
    const doc = { a: exact, at: new (class extends Date {})(0) };
    for (const path of ["-$.a.__proto__ < 1", "$.a.__proto__.abs() < 1", "$.at.__proto__ < $.at.datetime()"])
      expect(compile(path).match(doc)).to.equal(false);
  });

  it("gain no members from a polluted Object.prototype, even in code that is already hot", () => {
    const filter = compile("$ ? (@.admin == true || @.user.age > 1)");
    const others = ["$.admin", "$.*", "$.**{1}", "$.keyvalue()"].map(path => compile(path));
    for (let i = 0; i < 50_000; i++) filter.test({ admin: true });
    let found;
    Object.assign(Object.prototype, { admin: true, age: 1 });
    try {
      found = [filter.test({}), filter.test({ user: [{ age: 5 }] }), ...others.map(statement => statement.all({}))];
    } finally {
      delete Object.prototype.admin;
      delete Object.prototype.age;
    }
    expect(found).to.eql([false, true, [], [], [], []]);
  });
});
