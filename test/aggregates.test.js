import { expect } from "chai";
import { compile } from "sqljsonpath";
import { parse } from "sqljsonpath/ast";
import { overJson } from "sqljsonpath/records";
import { itGives, onEveryEngine, thrownBy } from "./support/engines.js";

const ORDERS = [
  { id: 1, lines: [{ price: 120 }, { price: 101 }, { price: 300 }, { price: 5 }] },
  { id: 2, lines: [{ price: 120 }, {}] },
  { id: 3 },
];
const inJs = (title, rows) => itGives(title, rows, ["js"]);

describe("aggregates", () => {
  inJs("take all the items before them", [
    ["$.lines.price.count()", ORDERS, [5]],
    ["$[*].lines[*].price.sum()", ORDERS, [646]],
    ["$[0].lines.price.avg()", ORDERS, [131.5]],
    ["$.lines.price.min()", ORDERS, [5]],
    ["$.lines.price.max().string()", ORDERS, ["300"]],
    ["$.id.sum() / $.id.count()", ORDERS, [2]],
    ["(-$.id).max()", ORDERS, [-1]],
    ["$[$.id.min()].id", ORDERS, [2]],
    ["$.count().count()", ORDERS, [1]],
  ]);

  inJs("work inside filters", [
    ["$ ? (@.lines[*] ? (@.price > 100).count() > 2).id", ORDERS, [1]],
    ["$ ? (@.lines.count() == 0).id", ORDERS, [3]],
    ["$.lines ? (@.price == $.lines.price.max()).price", ORDERS, [300]],
    ["$ ? (!exists(@.lines.price.avg())).id", ORDERS, [3]],
    ["($.sum() > 0) is unknown", [1, "2"], [true]],
  ]);

  inJs("open arrays first in lax mode, one level deep", [
    ["$.count()", [[1, 2], [3], null], [3]],
    ["$[*].count()", [[1, 2], [3], null], [4]],
    ["strict $.count()", [1, 2], [1]],
    ["strict $[*].count()", [[1, 2], [3]], [2]],
    ["strict $.sum()", [1, 2], "22036"],
    ["strict $[*].a.count()", [{ a: 1 }, {}], "2203A"],
  ]);

  inJs("give 0 or nothing for no items", [
    ...["count", "sum"].map(name => [`$.a.${name}()`, {}, [0]]),
    ...["avg", "min", "max"].map(name => [`strict $[*].${name}()`, [], []]),
  ]);

  inJs("order strings by code point, and dates by time", [
    ["$.max()", ["b", "😀", "￮"], ["😀"]],
    ["$.datetime().min()", ["2026-01-01T01:00:00Z", "2026-01-01T02:00:00+02:00"], ["2026-01-01T00:00:00.000Z"]],
    ["$.date().max()", ["2026-01-02", "2026-01-10"], ["2026-01-10"]],
  ]);

  inJs("keep integers exact", [
    ["$.sum()", [2n ** 53n, 1], [2n ** 53n + 1n]],
    ["$.max()", [2n ** 53n + 1n, 2 ** 53], [2n ** 53n + 1n]],
    ["$.bigint().max()", ["7"], [7]],
    ["$.sum()", [1e308, 1e308], "22003"],
  ]);

  inJs("refuse a wrong type", [
    ...[[1, "2"], [1, null], [null], [true], [{}], [1, NaN], [NaN]].flatMap(doc =>
      ["sum", "avg", "min", "max"].map(name => [`$.${name}()`, doc, "22036"]),
    ),
    ["$.min()", ["a", new Date(0)], "22036"],
  ]);

  inJs(".length() is a string's code points or an array's elements", [
    ["$.length()", "é😀", [2]],
    ["$.length()", ["ab", "c", "d"], [3]],
    ["$[*].length()", ["ab", [1]], [2, 1]],
    ["$ ? (@.s.length() > 1).s", [{ s: "ab" }, { s: ["ab"] }, { s: 10 }], ["ab"]],
    ["$.length()", { length: 1 }, "22036"],
  ]);

  it("are refused by the postgres dialect, from text or from a tree", () => {
    for (const name of ["count", "sum", "avg", "min", "max", "length"]) {
      for (const path of [`$.${name}()`, parse(`$.${name}()`)]) {
        const { code, message } = thrownBy(() => compile(path, { dialect: "postgres" }));
        expect([code, message.includes(`PostgreSQL has no .${name}()`)]).to.eql(["42601", true]);
      }
    }
  });

  it("see every record and element of JSON text", () => {
    const isEmpty = overJson(compile("$.lines.price.count() == 0 && $.tags.length() == 2"));
    expect(['{"tags":[{"a":1},2]}', '{"lines":[{"price":{}}],"tags":"ab"}'].map(isEmpty.test)).to.eql([true, false]);
  });
});

onEveryEngine("the limits on aggregates", compile => {
  it("count each as a level of nesting", () => {
    expect(compile(`$${".sum()".repeat(290)}`).all([1, 2])).to.eql([3]);
    expect(thrownBy(() => compile(`$${".sum()".repeat(301)}`)).code).to.equal("54001");
  });

  it("charge maxSteps for each item, and for the length of a string", () => {
    expect(thrownBy(() => compile("$.count()", { maxSteps: 50 }).all(Array(100).fill(0))).code).to.equal("54000");
    expect(thrownBy(() => compile("$ ? (@.length() > 1)", { maxSteps: 50 }).all("a".repeat(1e4))).code).to.equal(
      "54000",
    );
  });
});
