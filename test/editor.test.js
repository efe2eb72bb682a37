import { readFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { compile } from "sqljsonpath";
import { complete, tokens, typeAt } from "sqljsonpath/editor";
import { jsPath } from "./support/arbitraries.js";
import { thrownBy } from "./support/engines.js";
import { ORDER_SCHEMA } from "./support/order-schema.js";
import { slowRuns } from "./support/runs.js";

const OPTIONS = { schema: ORDER_SCHEMA, variables: { min: 1, "a b": ["x"] } };

/** `¦` marks the cursor, which is otherwise at the end. */
const at = (run, marked, options) =>
  run(marked.replace("¦", ""), (marked + "¦").indexOf("¦"), { ...OPTIONS, ...options });
const labels = (marked, kind, options) =>
  at(complete, marked, options).options.flatMap(option => (!kind || option.kind === kind ? option.label : []));

describe("complete", () => {
  it("offers the members that are there, however the text came to them", () => {
    const LINE = ["sku", "qty", "parts"];
    for (const text of [
      "$.lines.",
      "$.lines[0].parts[*].",
      "$.lines ? (@.",
      '$.lines[*] ? (@.qty > 1 && exists(@.parts ? (@.sku == "a)" || @.',
      "$.lines[*] ? (@.qty >).",
      "$.total > 1 && ($.lines[$.total - 1]). /* c */ ",
      "strict $.lines[*] ? (@.¦ > 1).sku",
    ])
      expect(labels(text, "member"), text).to.eql(LINE);
    expect([labels("strict $.lines.", "member"), labels("$.extra.", "member")]).to.eql([[], []]);
    expect(labels("$.payment.", "member")).to.eql(["kind", "last4", "change"]);
  });

  it("replaces the word that is being typed, and quotes a name that needs it", () => {
    expect(at(complete, "$.TO¦x > 1")).to.eql({
      from: 2,
      to: 5,
      options: [{ label: "total", kind: "member", description: "number: In euros" }],
    });
    expect([labels("$.fi", "member"), labels('$."first'), labels('$["co')]).to.eql([
      ['"first name"'],
      ['"first name"'],
      ['"code"'],
    ]);
    expect(at(complete, '$.type == "or¦ && $.paid')).to.include({ from: 10, to: 13 });
  });

  it("offers the methods that fit the type and the dialect", () => {
    expect(labels("$.total.", "method"))
      .to.include.members(["floor()", "string()", "sum()"])
      .and.not.include("lower()");
    expect(labels("$.code.", "method"))
      .to.include.members(['replace("", "")', "datetime()"])
      .and.not.include("floor()");
    expect(labels("$.code.number().fl")).to.eql(["floor()"]);
    expect(labels("$.total.su", "method", { dialect: "postgres" })).to.eql([]);
    expect(labels("$.code.lo¦()")).to.eql(["lower"]);
  });

  it("offers values, variables and keywords where they can stand", () => {
    expect(labels("$.type == ", "value")).to.eql(['"order.paid"', '"order.sent"']);
    expect([labels('$.payment ? (@.kind != "ca'), labels('$.tags == "')]).to.eql([['"card"', '"cash"'], ['"gift"']]);
    expect([labels("$.total > $"), labels("$.total > $m", "variable", { variables: ["max"] })]).to.eql([
      ["$min", '$"a b"', "$"],
      ["$max"],
    ]);
    expect([
      labels("st"),
      labels("$.code st"),
      labels("$.tags[la"),
      labels("$.total > la"),
      labels("($.paid == true) i"),
    ]).to.eql([["strict"], ["starts with"], ["last"], [], ["is unknown"]]);
    expect([labels("$ ? (").includes("@"), labels("").includes("@"), labels("$ /* $.")]).to.eql([true, false, []]);
  });

  it("offers every comparison, the rest of a keyword, and a variable's members", () => {
    expect(labels("$.total ")).to.include.members(["==", "<", ">", ">=", "&&"]);
    expect([labels("$.code starts "), labels("$o.", "member", { variables: { o: { a: 1 } } })]).to.eql([
      ["with"],
      ["a"],
    ]);
  });

  it("knows every keyword of the grammar", () => {
    const keywords = [...readFileSync("grammar.pegjs", "utf8").matchAll(/word === "(\w+)"/g)].map(([, word]) => word);
    expect(keywords.length).to.be.above(10);
    expect(keywords.filter(word => tokens(word)[0].kind === "invalid")).to.eql([]);
  });

  it("offers members and methods that parse, at any place in any text", () => {
    const schema = {
      properties: Object.fromEntries(["a", "é", "1", "", 'q"\n', "$", "last", "\0", "size"].map(name => [name, {}])),
    };
    const { options } = complete("$.", 2, { schema });
    expect(options.filter(({ kind }) => kind === "member")).to.have.length(8);
    for (const { label, description } of options)
      expect([compile(`$.${label}`).mode, description !== ""]).to.eql(["lax", true]);
    const text = fc.oneof(jsPath, fc.string({ unit: fc.constantFrom(...'$@.[]()?"\\*/ a1=&{') }));
    const property = fc.property(text, fc.nat(), (text, n) => {
      const offset = n % (text.length + 1);
      for (const typed of [text, text.slice(0, offset)]) {
        const { from, to } = complete(typed, offset, OPTIONS);
        expect(0 <= from && from <= offset && offset <= to && to <= typed.length).to.equal(true);
        typeAt(typed, offset, OPTIONS);
        expect(
          tokens(typed)
            .map(({ from, to }) => typed.slice(from, to))
            .join("")
            .replace(/\s/g, ""),
        ).to.equal(typed.replace(/\s/g, ""));
      }
    });
    fc.assert(property, slowRuns(1000));
  });

  it("refuses an offset outside the text", () => {
    expect([-1, 2, undefined].map(offset => thrownBy(() => complete("$", offset)).code)).to.eql([
      "22023",
      "22023",
      "22023",
    ]);
  });
});

describe("typeAt", () => {
  it("describes the part under the cursor", () => {
    const described = marked => at(typeAt, marked)?.description;
    expect(
      ["$.ta¦gs", "$.no¦te", "$.a¦t", "$.ty¦pe ==", "$.tags ? (¦@", "$.at.da¦te()", "$m¦in", "$.extra.a¦"].map(
        described,
      ),
    ).to.eql([
      "array of string",
      "string | null",
      "string (date-time)",
      '"order.paid" | "order.sent"',
      "string",
      "date",
      "1",
      undefined,
    ]);
  });
});

describe("tokens", () => {
  it("names each part of a path, finished or not", () => {
    const text = 'STRICT $.last."a b".*.size() /* c */ ? (@ >= $"v" || 1.5e3 != null oops like_regex "x';
    expect(
      tokens(text).flatMap(({ kind, from, to }) => (kind === "punctuation" ? [] : `${kind} ${text.slice(from, to)}`)),
    ).to.eql([
      ...[
        "keyword STRICT",
        "root $",
        "member last",
        'member "a b"',
        "member *",
        "method size",
        "comment /* c */",
        "operator ?",
      ],
      ...[
        "root @",
        "operator >=",
        'variable $"v"',
        "operator ||",
        "number 1.5e3",
        "operator !=",
        "constant null",
        "invalid oops",
      ],
      ...["keyword like_regex", 'string "x'],
    ]);
  });
});
