// What PostgreSQL can check is in differential/tables.js.
import { expect } from "chai";
import fc from "fast-check";
import { jsonQuery, jsonTable, jsonValue } from "sqljsonpath";
import * as evalFree from "sqljsonpath/interpreter";
import { overJson } from "sqljsonpath/records";
import { table, tableDocument, VARIABLES } from "./differential/tables.js";
import { scratchFolder } from "./support/cli.js";
import { thrownBy } from "./support/engines.js";
import { ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";
import { typeErrors } from "./support/typescript.js";

const COLUMNS = {
  n: { ordinality: true },
  id: "$.id",
  total: { path: "$.total", returning: "numeric", onEmpty: { default: 0 }, onError: "error" },
  tags: { query: "$.tags[*]", wrapper: "unconditional" },
  gift: { exists: "$.gift" },
  lines: { nested: "$.lines[*]", columns: { sku: "$.sku" } },
};
const SHOP = {
  orders: [{ id: 7, total: "1.5", tags: ["a"], gift: false, lines: [{ sku: "x" }, { sku: "y" }] }, { id: 8 }],
};
const ROWS = [
  { n: 1, id: 7, total: 1.5, tags: ["a"], gift: true, sku: "x" },
  { n: 1, id: 7, total: 1.5, tags: ["a"], gift: true, sku: "y" },
  { n: 2, id: 8, total: 0, tags: null, gift: false, sku: null },
];

for (const engine of ENGINES) {
  describe(`jsonTable (${engine})`, () => {
    const tableOf = (path, columns, options) => jsonTable(path, columns, { ...options, engine });

    it("joins nested rows to their outer row, and keeps one that has none", () => {
      const lines = tableOf("$.orders[*]", COLUMNS);
      expect([SHOP].map(lines.all)).to.eql([ROWS]);
      expect([lines.columns, Object.keys(lines.all(SHOP)[2])]).to.eql(
        Array(2).fill(["n", "id", "total", "tags", "gift", "sku"]),
      );
    });

    it("gives rows on demand, from a document or a stream", async () => {
      const { values } = tableOf("$.orders[*]", COLUMNS);
      const rows = values({ orders: [{ id: 1 }, { total: "x" }] });
      expect(rows.next().value.id).to.equal(1);
      expect(thrownBy(() => rows.next()))
        .to.include({ code: "22P02" })
        .and.have.property("message")
        .that.includes('Column "total"');
      expect([...values([SHOP, {}, SHOP].values())]).to.eql([...ROWS, ...ROWS]);

      let isClosed = false;
      async function* endless() {
        try {
          for (;;) yield SHOP;
        } finally {
          isClosed = true;
        }
      }
      for await (const row of values(endless())) if (row.n === 2) break;
      expect(isClosed).to.equal(true);
    });

    it("takes any name for a column", () => {
      const columns = JSON.parse('{"__proto__":"$","a\\"; throw 1 //":"$.a","constructor":"$.b"}');
      expect(JSON.stringify(tableOf("$", columns).all({ a: 1 }))).to.equal(
        '[{"__proto__":{"a":1},"a\\"; throw 1 //":1,"constructor":null}]',
      );
    });

    it("follows the options of compile", () => {
      const sums = tableOf(
        "$.a[*]",
        { sum: "$ + $n", at: { path: '"2026-01-01"', returning: "timestamptz" } },
        { variables: { n: 1 }, timeZone: "Asia/Tokyo", adapt: true },
      );
      const doc = new Map([["a", new Set([1])]]);
      expect(JSON.stringify([sums.all(doc), [...sums.values(doc, { variables: { n: 2 } })]])).to.equal(
        '[[{"sum":2,"at":"2026-01-01T00:00:00+09:00"}],[{"sum":3,"at":"2026-01-01T00:00:00+09:00"}]]',
      );
      expect(thrownBy(() => sums.all(doc, { timeZone: "Asia/Tokio" })).code).to.equal("22023");
    });

    it("has one budget of steps for all the paths of a document", () => {
      const { all } = tableOf("$[*]", { inner: { nested: "$[*]", columns: { v: "$" } } }, { maxSteps: 500 });
      expect([1, 2].map(() => all(Array(10).fill(Array(10).fill(0))).length)).to.eql([100, 100]);
      expect(thrownBy(() => all(Array(30).fill(Array(30).fill(0)))).code).to.equal("54000");
    });

    it("refuses a mistake in the spec, and names the column", () => {
      for (const [column, code, words] of [
        [7, "22023", "must be a path"],
        ["$.", "42601", "member name"],
        [{}, "22023", "exactly one of"],
        [{ path: "$", query: "$" }, "22023", "exactly one of"],
        [{ path: 1 }, "22023", "must be a path"],
        [{ path: "$", returnin: "text" }, "22023", 'Did you mean "returning"'],
        [{ path: "$", wrapper: "without" }, "22023", 'cannot have "wrapper"'],
        [{ path: "$", returning: "constructor" }, "22023", '"double precision"'],
        [{ path: "$", onEmpty: 0 }, "22023", '{ "default": value }'],
        [{ path: "$", returning: "integer", onError: { default: "x" } }, "22P02", "The default"],
        [{ ordinality: false }, "22023", "must be true"],
        [{ ordinality: true }, "42601", "only one"],
        [{ nested: "$" }, "22023", "at least one"],
        [{ nested: "$", columns: { bad: "$", n: "$" } }, "42712", "same name"],
      ]) {
        const error = thrownBy(() => tableOf("$", { n: { ordinality: true }, bad: column }));
        expect([error.code, error.message.includes(words)], error.message).to.eql([code, true]);
        expect(error.message).to.match(code === "42712" ? /^Column "n": [^:]*$/ : /^Column "bad": /);
      }
      const cycle = { a: { nested: "$" } };
      cycle.a.columns = cycle;
      expect(thrownBy(() => tableOf("$", cycle)).code).to.equal("54001");
    });

    it("gives the same rows from JSON text", () => {
      const property = fc.property(
        table,
        fc.array(tableDocument, { minLength: 4, maxLength: 4 }),
        ({ path, columns, onError }, docs) => {
          const compiled = tableOf(path, columns, { onError, dialect: "postgres", variables: VARIABLES });
          const { all } = overJson(compiled);
          for (const doc of docs)
            expect(outcome(() => all(JSON.stringify(doc)))).to.eql(outcome(() => compiled.all(doc)));
        },
      );
      fc.assert(property, slowRuns(300));
      expect(overJson(tableOf("$.orders[*]", COLUMNS)).route).to.equal(engine === "codegen" ? "wasm" : "parse");
    });
  });

  describe(`jsonValue and jsonQuery (${engine})`, () => {
    it("keep JavaScript's own values", () => {
      const [date, id] = [new Date("2026-03-01T23:00:00Z"), 2n ** 60n + 1n];
      const value = (doc, returning) => jsonValue("$", { returning, engine, timeZone: "Asia/Tokyo" })(doc);
      expect([value(date), value(date, "text"), String(value(date, "date"))]).to.eql([
        date,
        "2026-03-01T23:00:00.000Z",
        "2026-03-02",
      ]);
      expect([value(id, "numeric"), value(String(id), "bigint"), value(5n, "bigint"), value(-0, "integer")]).to.eql([
        id,
        id,
        5,
        0,
      ]);
    });

    it("see a computed row as JSON would hold it", () => {
      const options = { engine, dialect: "postgres" };
      const columns = { a: "$", b: { query: "$", wrapper: "unconditional" } };
      expect(jsonTable("$ % 7", columns, options).all(0.2)).to.eql([{ a: 0.2, b: [0.2] }]);
      expect(jsonTable("$.date()", { a: "$.type()" }, options).all("2020-01-02")).to.eql([{ a: "string" }]);
    });

    it("refuse each other's clauses", () => {
      expect(thrownBy(() => jsonValue("$", { wrapper: "conditional", engine })).message).to.include("is for jsonQuery");
      expect(thrownBy(() => jsonQuery("$", { returning: "text", engine })).message).to.include("is for jsonValue");
    });
  });
}

describe("tables", () => {
  const file = scratchFolder();

  it("are in the interpreter's entry too", () => {
    expect(evalFree.jsonTable("$.orders[*]", COLUMNS).all(SHOP)).to.eql(ROWS);
  });

  it("have rows that are typed from the spec", () => {
    const code = `import { jsonQuery, jsonTable, jsonValue, type SqlDateTime } from "sqljsonpath";
      import { overJson } from "sqljsonpath/records";
      const is = <Expected,>() => <Actual,>(_: Actual, ..._same: [Actual, Expected] extends [Expected, Actual] ? [] : [never]) => {};
      const lines = jsonTable("$", { ...${JSON.stringify(COLUMNS)}, more: { nested: "$", columns: { i: { ordinality: true }, day: { path: "$", returning: "date" } } } });
      interface Row { n: number; id: unknown; total: number | bigint | null; tags: unknown[] | null; gift: boolean; sku: unknown; i: number | null; day: SqlDateTime | null }
      is<Row[]>()(lines.all({}));
      is<Row[]>()([...lines.values({})]);
      is<Row[]>()(overJson(lines).all("{}"));
      is<number | null>()(jsonValue("$", { returning: "integer", onError: { default: 0 }, dialect: "postgres" })({}));
      is<unknown>()(jsonQuery("$")({}));
      // @ts-expect-error
      jsonTable("$", { a: { path: "$", returning: "int" } });`;
    expect(typeErrors([file("rows.ts", code)])).to.eql([]);
  });
});
