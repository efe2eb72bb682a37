// The scanner learns the layout of earlier records, and searches for names. Neither may change an answer.
import { expect } from "chai";
import fc from "fast-check";
import { compile, jsonTable, RuleSet } from "sqljsonpath";
import { filterRecords, overJson } from "sqljsonpath/records";
import { joined, pick, text, weighted } from "./support/arbitraries.js";
import { collect } from "./support/collect.js";
import { COMPILERS, onEveryEngine } from "./support/engines.js";
import { runModule } from "./support/node.js";
import { slowRuns } from "./support/runs.js";

const LONG = "n".repeat(30);
// prettier-ignore
const SCALARS = [
  "0", "1", "-1", "12345678", "123456789", "-0", "1.5", "0.25", "1e2", "123456789012345", "1234567890123456", "0.1234567890123456",
  "9007199254740993", "true", "false", "null", '""', '"a"', '"é"', '"a\\n"', `"${"x".repeat(40)}"`,
];

/** JSON text with few names, so that many are repeated. */
const { value: json, object } = fc.letrec(tie => ({
  value: fc.oneof({ maxDepth: 4, depthSize: "small" }, pick(...SCALARS), pick(...SCALARS), tie("object"), tie("array")),
  array: text`[${joined(tie("value"), 0, 3, ",")}]`,
  member: text`${pick("", "", "", " ")}"${pick(..."aabbcd", "é", "\\u0061", "2", "1", "__proto__", LONG)}"${pick(":", ":", ": ", " :")}${tie("value")}`,
  object: text`{${joined(tie("member"), 0, 5, ",")}}`,
}));

const junk = pick("", ...'{}[]:,"\\0-.e \n\t\0', '"a":', "1", "null", '"b":1,');
const edit = fc.tuple(fc.nat(), fc.nat(2), junk);
const edited = (record, [where, cut, more]) =>
  record.slice(0, where % record.length) + more + record.slice((where % record.length) + cut);

/** A few records, each time again or with a small change. */
const stream = fc
  .tuple(
    fc.array(object, { minLength: 1, maxLength: 3 }),
    fc.array(fc.tuple(fc.nat(), fc.option(edit, { freq: 2 })), { minLength: 25, maxLength: 25 }),
  )
  .map(([records, turns]) =>
    turns.map(([n, change]) => (change ? edited(records[n % records.length], change) : records[n % records.length])),
  );

const field = text`$${joined(pick(".a", ".b", '."é"', `.${LONG}`, "[*]"), 1, 2)}`;
const test = text`${field} ${pick("==", ">", "<=")} ${pick("0", "1", "1.5", "12345678", '"a"', "null", "true")}`;
const range = field.map(one => `${one} >= 1 && ${one} <= 1.5`);

function answerOf(run) {
  try {
    return { value: JSON.stringify(run(), (_, value) => (typeof value === "bigint" ? `${value}n` : value)) };
  } catch (error) {
    return { error: error.message };
  }
}

describe("a layout that the scanner has learnt", () => {
  const path = weighted({}, [2, field], [3, joined(test, 1, 2, " && ")], [1, range], [1, text`${test} || ${test}`]);

  it("changes no answer for a message, as others vary, break, and are read by other paths", () => {
    const property = fc.property(fc.array(path, { minLength: 1, maxLength: 2 }), stream, (paths, messages) => {
      const pairs = paths.map(one => [overJson(compile(one)), overJson(compile(one, { engine: "interpreter" }))]);
      for (const message of messages) {
        for (const [scanning, parsing] of pairs) {
          for (const method of ["test", "all"])
            expect(
              answerOf(() => scanning[method](message)),
              message,
            ).to.eql(answerOf(() => parsing[method](message)));
        }
      }
    });
    fc.assert(property, slowRuns(600));
  });

  it("changes no line that is kept, and no error", async () => {
    const property = fc.asyncProperty(path, stream, async (path, lines) => {
      async function told(engine) {
        const errors = [];
        const filter = filterRecords(compile(path, { engine }), { onError: ({ message }) => errors.push(message) });
        return [String(Buffer.concat(await collect(filter([`${lines.join("\n")}\n`])))), errors];
      }
      expect(await told("codegen")).to.eql(await told("interpreter"));
    });
    await fc.assert(property, slowRuns(600));
  });

  it("from indented messages does not hide the line feeds in a stream", async () => {
    const [statement, indented] = [compile("$.a == 1"), '{\n"a":1,\n"b":2}'];
    for (let i = 0; i < 3; i++) expect(overJson(statement).test(indented)).to.equal(true);
    const lines = [];
    const kept = await collect(
      filterRecords(statement, { onError: ({ line }) => lines.push(line) })(`${indented}\nx\n`),
    );
    expect([String(Buffer.concat(kept)), lines]).to.eql(['{"a":1,"b":2}\n', [4]]);
  });

  it("is not mistaken for another path's, however many paths take turns", () => {
    // Each of these is 2^16 bytes or so to the scanner, which therefore runs out of stamps for them several times.
    const wide = name =>
      compile(
        [name, ...Array.from({ length: 200 }, (_, i) => "x".repeat(300) + i)].map(one => `$.${one} == 1`).join(" || "),
      );
    const [a, b] = ["a", "b"].map(name => overJson(wide(name)).match);
    for (let i = 0; i < 600; i++)
      expect([a('{"a":1,"b":2}'), b('{"a":1,"b":2}'), b('{"a":2,"b":1}')]).to.eql([true, false, true]);
  });

  it("takes no more memory when names never repeat, and is learnt again afterwards", () => {
    const code = `import { compile } from "sqljsonpath"; import { overJson } from "sqljsonpath/records";
      let memory;
      WebAssembly.Instance = class extends WebAssembly.Instance { constructor(module) { super(module); ({ memory } = this.exports); } };
      const { first } = overJson(compile("$.a"));
      const pad = "x".repeat(200);
      const size = first(\`{"a":1,"name that is new":"\${pad}"}\`) && memory.buffer.byteLength;
      let sum = 0;
      for (let i = 0; i < 100000; i++) sum += first(\`{"k\${i}":1,"l\${i}":1,"m\${i}":1,"a":2\${i < 30000 ? "" : \`,"p":"\${pad}"\`}}\`);
      console.log(JSON.stringify([sum, memory.buffer.byteLength - size]));`;
    expect(runModule(code)).to.eql([200_000, 0]);
  });
});

describe("a search for a name", () => {
  const wildcard = pick(".*", ".**", ".**", ".**{1 to 2}", ".**{last}", ".*.*", ".*[*]", ".**.*");
  const sought = pick(
    ".a",
    ".b",
    ".a.b",
    ".a.size()",
    ".a[0]",
    ".a.*",
    " ? (@.a == 1).b",
    " ? (@.a == 1 || exists(@.b)).c",
    " ? (@.a == 1 && @.size() == 1).type()",
    " ? (!exists(@.a)).type()",
    " ? (@.a == $x).b",
    ".keyvalue().key",
  );
  const search = text`$${pick("", "", ".a", ".b[1]")}${wildcard}${sought}`;
  const path = text`${pick("", "", "strict ")}${fc.oneof(search, search, text`${search} == 1 && ${test}`, text`${search} == ${search}`)}`;

  it("gives what the statement does on the parsed text, in the same order, where names are repeated too", () => {
    let scanned = 0;
    const options = fc.record({ dialect: pick("js", "postgres"), maxSteps: pick(undefined, undefined, undefined, 15) });
    const property = fc.property(
      path,
      fc.array(json, { minLength: 8, maxLength: 8 }),
      options,
      (path, texts, options) => {
        const parsing = overJson(compile(path, { ...options, engine: "interpreter" }));
        for (const scanning of [overJson(compile(path, options)), overJson(COMPILERS.precompiled(path, options))]) {
          if (scanning.route === "wasm") scanned++;
          for (const one of texts.flatMap(one => [one, `{"c":${one},"d":[${texts}]}`])) {
            for (const method of ["test", "all"])
              expect(
                answerOf(() => scanning[method](one)),
                one,
              ).to.eql(answerOf(() => parsing[method](one)));
          }
        }
      },
    );
    fc.assert(property, slowRuns(400));
    expect(scanned).to.be.above(15);
  });

  it("is left to the scanner where nothing else that the wildcard gives can matter", () => {
    const routeOf = (path, options) => overJson(compile(path, options)).route;
    for (const path of ["$.**.id", "strict $.**.id", "$.*.id == 1", '$.** ? (@.type == "User").id'])
      expect([routeOf(path), routeOf(path, { maxSteps: 1000 })], path).to.eql(["wasm", "parse"]);
    for (const path of ["strict $.*.id", "$.** ? (@ == 1)", "$.*.type()"])
      expect(routeOf(path), path).to.equal("parse");
  });

  it("serves rules and tables", () => {
    const message = '{"a":{"id":1,"b":[{"id":2,"n":"x"}]},"c":3}';
    const rules = new RuleSet().add("deep", "$.**.id == 2").add("near", "$.*.id == 2").add("plain", "$.c == 3");
    expect([overJson(rules).route, overJson(rules).match(message)]).to.eql(["wasm", ["deep", "plain"]]);
    const table = overJson(jsonTable("strict $.** ? (@.id == 2)", { n: "$.n" }));
    expect([table.route, table.all(message)]).to.eql(["wasm", [{ n: "x" }]]);
  });
});

onEveryEngine("a search for a name", compile => {
  const allOf = (path, text) => overJson(compile(path), { wasm: true }).all(text);

  it("finds nothing in a member that a later one of that name replaces", () => {
    expect(allOf("strict $.**.id", '{"x":{"id":1},"x":2}')).to.eql([]);
    expect(allOf("strict $.**.id", '{"x":{"id":1},"\\u0078":{}}')).to.eql([]);
    expect(allOf("$.*.id", '{"x":0,"y":{"id":1},"x":{"id":2}}')).to.eql([2, 1]);
  });

  it("looks through wide objects and long arrays", () => {
    const members = Array.from({ length: 10_000 }, (_, i) => `"k${i}":${i}`);
    expect(allOf("strict $.**.id", `{"a":{"id":1},${members},"a":{},"z":{"id":2}}`)).to.eql([2]);
    expect(
      allOf("strict $.**.id", `{"a":[${Array(5000).fill(1)},[{"b":{"id":3}}]],"b":[${Array(5000).fill("[1]")}]}`),
    ).to.eql([3]);
  });

  it("copes with many wildcards together", () => {
    const rules = Array.from({ length: 12 }, (_, i) => `$.**.a${".*".repeat(i)}.b${i}.**.c == 1`).join(" || ");
    expect(allOf(rules, '{"a":{"x":{"y":{"b2":{"c":1}}}}}')).to.eql([true]);
  });
});
