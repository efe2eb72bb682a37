import { createRequire } from "node:module";
import Ajv from "ajv/dist/2020.js";
import { expect } from "chai";
import fc from "fast-check";
import { compile, lint, locate, RuleSet, schemaOf } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import { z } from "zod";
import { document } from "./support/arbitraries.js";
import { cli, scratchFolder } from "./support/cli.js";
import { thrownBy } from "./support/engines.js";
import { ORDER_SCHEMA } from "./support/order-schema.js";
import { DIALECTS } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

const CODES = ["unknown-member", "type-mismatch", "impossible-value"];
const warningsOf = (path, schema, options) =>
  lint(path, { schema, ...options }).filter(({ code }) => CODES.includes(code));
const codesOf = (...args) => warningsOf(...args).map(({ code }) => code);

describe("lint with a schema", () => {
  // prettier-ignore
  const MISTAKES = [
    ["$.totl > 100", "unknown-member", ".totl", 'Did you mean "total"?'],
    ["$.lines[*] ? (@.parts.parts.qyt > 1)", "unknown-member", ".qyt", '"qty"'],
    ["$.payment.last5", "unknown-member", ".last5", '"last4"'],
    ["$.total.amount", "unknown-member", ".amount", "a number"],
    ["strict $.lines.sku", "unknown-member", ".sku", "Add [*]"],
    ["$.lines.**.skew", "unknown-member", ".skew", '"sku"'],
    ["$.lines.keyvalue().valeu", "unknown-member", ".valeu", '"value"'],
    ['$.total > "100"', "type-mismatch", '$.total > "100"', "Write 100 without quotes"],
    ["100 < $.code", "type-mismatch", "100 < $.code", "$.code.number()"],
    ['$.at > "2026-01-01".datetime()', "type-mismatch", '$.at > "2026-01-01".datetime()', "$.at.datetime()"],
    ['$.at.datetime() > "2026-01-01"', "type-mismatch", '$.at.datetime() > "2026-01-01"', '"2026-01-01".datetime()'],
    ['$.paid == "true"', "type-mismatch", '$.paid == "true"', "without quotes"],
    ["$.total == null", "type-mismatch", "$.total == null", "!exists($.total)"],
    ['strict $.tags == "a"', "type-mismatch", '$.tags == "a"', "$.tags[*]"],
    ['$.total like_regex "1"', "type-mismatch", '$.total like_regex "1"', ".string()"],
    ['$.total starts with "1"', "type-mismatch", '$.total starts with "1"', ".string()"],
    ["$.code.floor()", "type-mismatch", ".floor()", ".number()"],
    ["$.code * 2 > 1", "type-mismatch", "$.code", ".number()"],
    ["$.point[1] > 1", "type-mismatch", "$.point[1] > 1", "a string with a number"],
    ['$.stock.tea == "a"', "type-mismatch", '$.stock.tea == "a"', "a number with a string"],
    ["$.total > $object.s", "type-mismatch", "$.total > $object.s", "$object.s.number()"],
    ["$.total > $text", "type-mismatch", "$.total > $text", "$text.number()"],
    ['$.type == "order.payed"', "impossible-value", '"order.payed"', 'Did you mean "order.paid"?'],
    ['$.type == "order.paid" || $.type == "x"', "impossible-value", '"x"', '"order.paid" or "order.sent"'],
    ['$.payment ? (@.kind != "crad")', "impossible-value", '"crad"', '"card"'],
    ["$.type == $list[*]", "impossible-value", "$list[*]", '"a"'],
  ];
  const variables = { text: "1", list: ["a", "b"], some: ["a", "order.paid"], date: new Date(0), object: { s: "1" } };

  it("names the very part that is wrong, and the cure", () => {
    for (const dialect of DIALECTS) {
      for (const [path, code, part, advice] of MISTAKES) {
        const [warning, another] = warningsOf(path, ORDER_SCHEMA, { dialect, variables });
        expect([warning?.code, path.slice(warning?.span.start, warning?.span.end), another], path).to.eql([
          code,
          part,
          undefined,
        ]);
        expect(warning.message, path).to.include(advice);
      }
    }
    expect(codesOf("$.tags.sum()", ORDER_SCHEMA)).to.eql(["type-mismatch"]);
    expect(codesOf('$["total", "totl"]', ORDER_SCHEMA)).to.eql(["unknown-member"]);
  });

  it("gives no cure that cannot work", () => {
    for (const path of ["$.paid.number()", "$.total.datetime()", "$.type == $.total", '$.total > "abc"'])
      expect(warningsOf(path, ORDER_SCHEMA)[0].message, path).not.to.match(/Write|Add/);
  });

  it("says nothing of a path that can match", () => {
    // prettier-ignore
    const SOUND = [
      '$.code == null || $.code == ""', "($.code > 1) is unknown", "$.total > $object.other",
      "$.lines.qty > 1", '$.tags == "a"', "$.total[0] > 1", "$.note == null", "$.total != null", "$.type != null", "$.extra.a.b > 1",
      "$.code.number() > 1", "$.at.datetime() > $date", '$.at > "2026"', "$.total > $unknown", "$.type == $some[*]", "$.**.anything",
      "$.payment.change > 1 || $.payment.last4 == $text", '$.point[last] == "a"', "$.lines.count() > 1", '$.tags.max() > "a"',
      '$.type.upper() == "ORDER.PAID"', '$.type > "a"', '$.at.datetime("yyyy").string() == "a"', "$.total.decimal(1, 5) == 0",
    ];
    for (const path of SOUND) expect(warningsOf(path, ORDER_SCHEMA, { variables }), path).to.eql([]);
  });

  it("says nothing where the schema is open, or is not understood", () => {
    const closed = { type: "object", properties: { a: { type: "number" } } };
    const OPEN = [
      true,
      {},
      { type: "object", properties: {} },
      { ...closed, additionalProperties: true },
      { ...closed, patternProperties: { "^(b+)+$": {} } },
      { ...closed, required: ["b"] },
      { ...closed, dependentRequired: { a: ["b"] } },
      { ...closed, if: { required: ["a"] }, then: { properties: { b: { type: "string" } } } },
      { ...closed, dependentSchemas: { a: { properties: { b: {} } } } },
      { anyOf: [closed, { type: "object" }] },
      { allOf: [closed, { $ref: "https://example.com/more.json" }] },
      { ...closed, $ref: "#anchor" },
      { ...closed, $dynamicRef: "#meta" },
      { $ref: "#" },
      { type: "document" },
      {
        $schema: "http://json-schema.org/draft-07/schema#",
        $ref: "#/definitions/x",
        type: "number",
        definitions: { x: {} },
      },
    ];
    for (const schema of OPEN) expect(warningsOf('$.b == "x"', schema), JSON.stringify(schema)).to.eql([]);
    expect(codesOf('$.b == "x"', closed)).to.eql(["unknown-member"]);
  });

  it("follows references with escapes, and from a schema with an $id of its own", () => {
    const inner = { $id: "inner", $ref: "#/$defs/a~1b%20c", $defs: { "a/b c": { type: "string" } } };
    const schema = {
      properties: { a: inner, b: { $ref: "#/$defs/a~1b%20c" } },
      $defs: { "a/b c": { type: "number" } },
    };
    expect([codesOf("$.a > 1", schema), codesOf("$.b > 1", schema)]).to.eql([["type-mismatch"], []]);
  });

  it("reads a Zod schema, both as it comes in and as it goes out", () => {
    const schema = z.object({ kind: z.enum(["a"]), at: z.date(), n: z.string().pipe(z.coerce.number()) });
    expect(codesOf('$.knd == 1 || $.kind == "b" || $.kind > 1', schema)).to.eql([
      "unknown-member",
      "impossible-value",
      "type-mismatch",
    ]);
    expect(codesOf('$.n > 1 && $.n == "1" && $.at > "2026-01-01".datetime()', schema)).to.eql([]);
  });

  it("refuses what is no schema", () => {
    for (const schema of ["{}", null, [], { "~standard": { version: 1 } }])
      expect(thrownBy(() => lint("$", { schema })).code).to.equal("22023");
  });

  it("stops at a limit for a hostile schema or path", () => {
    const chain = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [i, { $ref: `#/$defs/${i + 1}` }]));
    expect(thrownBy(() => lint("$.a", { schema: { $ref: "#/$defs/0", $defs: chain } })).code).to.equal("54001");
    // Each subset of these is another shape, as when a nondeterministic automaton is made deterministic.
    const next = i => ({ $ref: `#/$defs/${i + 1}` });
    const $defs = Array.from({ length: 40 }, (_, i) => ({ properties: { a: next(i), b: next(i) } }));
    $defs[0] = { properties: { a: { allOf: [next(-1), next(0)] }, b: next(-1) } };
    const schema = { $ref: "#/$defs/0", $defs };
    expect(thrownBy(() => lint("$.**.c", { schema })).code).to.equal("54000");
    expect(new RuleSet({ schema }).check("$.**.c").errors.map(({ code }) => code)).to.eql(["54000"]);
    expect(codesOf("$.a.c", schema)).to.eql(["unknown-member"]);
    const choices = {
      allOf: Array.from({ length: 60 }, (_, i) => ({
        anyOf: ["a", "b"].map(name => ({ properties: { [name + i]: {} } })),
      })),
    };
    expect(codesOf("$.a0 == $.b59 || $.c == 1", choices)).to.eql(["unknown-member"]);
  });

  it("reports a path as never matching only if it matches no document of the schema", () => {
    const NAMES = ["a", "b"];
    const SCALARS = [null, true, 0, 1, "1", "a", "2026-01-02"];
    const scalar = fc.constantFrom(...SCALARS);
    const object = properties => ({ type: "object", properties, additionalProperties: false });
    // Each is a schema, with values that are likely to meet it.
    const { typed } = fc.letrec(tie => ({
      typed: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("null", "boolean", "number", "string").map(type => [{ type }, SCALARS]),
        fc.uniqueArray(scalar, { minLength: 1, maxLength: 2 }).map(values => [{ enum: values }, values]),
        ...Array(3).fill(
          fc.dictionary(fc.constantFrom(...NAMES), tie("typed"), { minKeys: 1 }).map(members => {
            const each = pick => Object.fromEntries(Object.entries(members).map(([name, one]) => [name, pick(one)]));
            return [
              object(each(([schema]) => schema)),
              SCALARS.map((_, i) => each(([, values]) => values[i % values.length])),
            ];
          }),
        ),
        tie("typed").map(([items, values]) => [{ type: "array", items }, values.map(value => [value])]),
        tie("typed").map(([schema, values]) => [
          { type: "object", additionalProperties: schema },
          values.map(a => ({ a, b: a })),
        ]),
        fc
          .tuple(tie("typed"), tie("typed"))
          .map(([[a, as], [b, bs]]) => [
            { type: "array", prefixItems: [a], items: b },
            as.flatMap(x => bs.map(y => [x, y])),
          ]),
        fc
          .tuple(fc.constantFrom("anyOf", "oneOf", "allOf"), tie("typed"), tie("typed"))
          .map(([keyword, [a, as], [b, bs]]) => [{ [keyword]: [a, b] }, [...as, ...bs]]),
      ),
    }));
    const steps = fc
      .array(fc.constantFrom(".a", ".a", ".b", "[*]", "[0]", "[1]", "[last]", ".*", ".**", ".keyvalue().value"), {
        maxLength: 2,
      })
      .map(all => all.join(""));
    const method = fc.constantFrom(
      "",
      "",
      "",
      ".number()",
      ".floor()",
      ".string()",
      ".boolean()",
      ".size()",
      ".lower()",
      ".date()",
      ".max()",
      ".length()",
      " + 1",
    );
    const ending = fc.oneof(
      fc
        .tuple(fc.constantFrom("==", "==", "<", ">="), scalar)
        .map(([operator, value]) => `${operator} ${JSON.stringify(value)}`),
      fc.constantFrom('like_regex ""', 'starts with ""', "== $v", '> "2020-01-01".date()', "== $.b"),
    );
    const path = fc
      .tuple(
        fc.constantFrom("", "", "strict "),
        fc.oneof(fc.constantFrom("", ".a", ".*", ".**"), steps),
        fc.oneof(fc.constant(""), steps),
        method,
        ending,
      )
      .map(([mode, outer, inner, method, ending]) => `${mode}$${outer} ? (@${inner}${method} ${ending})`);
    const ajv = new Ajv({ strict: false });
    const seen = { warned: 0, matched: 0 };
    const property = fc.property(
      typed,
      fc.array(path, { minLength: 20, maxLength: 20 }),
      scalar,
      ([schema, values], paths, v) => {
        const docs = values.filter(ajv.compile(schema));
        for (const text of paths) {
          const isWarned = warningsOf(text, schema, { variables: { v } }).length > 0;
          const isMatched = docs.some(compile(text, { variables: { v }, engine: "interpreter" }).test);
          expect(isWarned && isMatched, text).to.equal(false);
          seen.warned += isWarned;
          seen.matched += isMatched;
        }
      },
    );
    fc.assert(property, slowRuns(1000));
    expect(Math.min(seen.warned, seen.matched)).to.be.above(50);
  });
});

describe("lint with the schema of GitHub's webhooks", () => {
  const require = createRequire(import.meta.url);
  const schema = require("@octokit/webhooks-schemas");

  it("accepts a test of every value in the examples that meet it", () => {
    const AjvForDraft7 = require("ajv").default;
    const meets = new AjvForDraft7({ strict: false, validateFormats: false, code: { optimize: false } }).compile(
      schema,
    );
    const examples = require("@octokit/webhooks-examples")
      .flatMap(({ examples }) => examples)
      .filter(doc => meets(doc));
    const tests = new Map();
    for (const { keys, value } of examples.flatMap(doc => locate(compile("$.**{last}"), doc))) {
      const path = `$${keys.map(key => (typeof key === "number" ? "[*]" : `.${JSON.stringify(key)}`)).join("")}`;
      // A long text is free text, of which one is enough.
      tests.set(
        path + (String(value).length > 16 || typeof value === "number" ? typeof value : value),
        `strict ${path} == ${JSON.stringify(value)}`,
      );
    }
    expect([examples.length > 100, tests.size > 3000]).to.eql([true, true]);
    expect([...tests.values()].filter(path => warningsOf(path, schema).length > 0)).to.eql([]);
  });

  it("finds mistakes", () => {
    const path = '$.repository.ful_name == "a" || $.sender.id == "1" || $.pull_request.state == "opne"';
    expect(codesOf(path, schema)).to.eql(["unknown-member", "type-mismatch", "impossible-value"]);
  });
});

describe("schemaOf", () => {
  it("lists the members, their types, and which are always there", () => {
    const docs = [
      { id: 1, at: "2026-03-01T10:00:00Z", level: "info", tags: [] },
      { id: 2.5, at: "2026-03-02T10:00:00Z", level: "info", tags: ["a", 1n], note: null, when: new Date() },
    ];
    expect(schemaOf(docs)).to.eql({
      $schema: "https://json-schema.org/draft/2020-12/schema",
      type: "object",
      properties: {
        id: { type: "number" },
        at: { type: "string", format: "date-time" },
        level: { type: "string", examples: ["info"] },
        tags: { type: "array", items: { type: ["string", "integer"] } },
        note: { type: "null" },
        when: {},
      },
      required: ["id", "at", "level", "tags"],
    });
  });

  it("gives a schema that the documents meet, and that warns of no path which matches one", () => {
    const ajv = new Ajv({ strict: false, validateFormats: false, ownProperties: true });
    const property = fc.property(fc.array(document, { maxLength: 4 }), values => {
      const docs = JSON.parse(JSON.stringify(values));
      const schema = schemaOf(docs);
      expect(docs.every(doc => ajv.validate(schema, doc))).to.equal(true);
      for (const { keys } of docs.flatMap(doc => locate(compile("$.**"), doc))) {
        const path = `strict $${keys.map(key => (typeof key === "number" ? `[${key}]` : `.${JSON.stringify(key)}`)).join("")}`;
        expect(warningsOf(path, schema), path).to.eql([]);
      }
    });
    fc.assert(property, slowRuns(500));
  });

  it("stays small for a map of ids or a cycle, and takes __proto__ for a member", () => {
    const map = schemaOf(Array.from({ length: 5000 }, (_, i) => ({ [`id${i}`]: i })));
    expect([Object.keys(map.properties).length, map.additionalProperties]).to.eql([500, { type: "integer" }]);
    const cyclic = {};
    cyclic.a = cyclic.b = cyclic;
    expect(JSON.stringify(schemaOf([cyclic])).length).to.be.below(5e6);
    expect(Object.keys(schemaOf([JSON.parse('{"__proto__":1}')]).properties)).to.eql(["__proto__"]);
    expect([{ a: 1 }, "[]"].map(one => thrownBy(() => schemaOf(one)).code)).to.eql(["22023", "22023"]);
  });
});

describe("the schema option elsewhere", () => {
  const file = scratchFolder();

  it("is used by a RuleSet's check, with the rule's variables", () => {
    const rules = new RuleSet({ schema: ORDER_SCHEMA, variables: { min: 1 } });
    const found = (...args) => rules.check(...args).warnings.map(({ code }) => code);
    expect([
      found("$.totl > 100"),
      found("$.total > $min"),
      found("$.total > $min", { variables: { min: "1" } }),
    ]).to.eql([["unknown-member"], [], ["type-mismatch"]]);
    expect(rules.add(1, "$.totl > 100").match({ totl: 101 })).to.eql([1]);
  });

  it("fails a build", () => {
    const error = thrownBy(() => precompile({ big: "$.totl > 100" }, { schema: ORDER_SCHEMA }));
    expect([error.code, error.span]).to.eql(["42703", { start: 1, end: 6 }]);
    expect(precompile({ a: "$.**.sku" }, { schema: ORDER_SCHEMA })).to.eql(precompile({ a: "$.**.sku" }));
    const args = [
      "compile",
      file("q.json", '{"a": "$.total > \\"1\\""}'),
      "--schema",
      file("s.json", JSON.stringify(ORDER_SCHEMA)),
    ];
    expect(cli(args)).to.include({ status: 2, stdout: "" });
  });

  it("is made and used by the command", () => {
    const log = '{"user": "ada", "l": [{"n": 12345678901234567890}]}\n{"user": "bo"}\n';
    const made = cli(["schema"], log);
    expect(JSON.parse(made.stdout)).to.eql(schemaOf([{ user: "ada", l: [{ n: 1 }] }, { user: "bo" }]));
    const schema = ["--schema", file("log.json", made.stdout)];
    const run = cli([...schema, "--filter", '$.user == "bo" || $.usr == 1'], log);
    expect([run.stdout, run.stderr.includes("[unknown-member]")]).to.eql(['{"user": "bo"}\n', true]);
    expect(cli([...schema, "$.l[*]", "--column", "n=$.n"], log).stderr).to.equal("");
    expect(cli(["explain", ...schema, "$.user > 1"]).stdout).to.include("[type-mismatch]");
    expect(cli(["schema"], "{}\n{oops}\n")).to.include({ status: 2, stdout: "" });
    expect(cli(["schema", "--on-error", "skip"], "{}\n{oops}\n")).to.include({
      status: 0,
      stderr: "sqljsonpath: skipped 1 record\n",
    });
  });
});
