import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { filterRecords } from "sqljsonpath/records";
import { documentOf, pick } from "./support/arbitraries.js";
import { collect } from "./support/collect.js";
import { onEveryEngine } from "./support/engines.js";
import { runModule } from "./support/node.js";
import { chunked, readAll } from "./support/records.js";
import { runs } from "./support/runs.js";

/** Reads the text whole and byte by byte. */
async function reads(text, options, values, errorLines = []) {
  for (const size of [1, 1e6]) {
    const read = await readAll(chunked(Buffer.from(text), size), options);
    expect([read.values, read.errors.map(({ line }) => line), read.fatal]).to.eql([values, errorLines, undefined]);
  }
}

async function refusal(text, options) {
  const { errors, fatal } = await readAll(text, options);
  return errors[0] ?? fatal;
}

describe("a source of records", () => {
  const bytes = Uint8Array.from(Buffer.from("x[1]x"));

  it("may be one buffer or string, or chunks of any view", async () => {
    const part = bytes.slice(1, 4);
    for (const source of [Buffer.from(part), part.buffer, "[1]", [new DataView(bytes.buffer, 1, 3)], [part.buffer]])
      expect(await readAll(source)).to.eql({ values: [[1]], errors: [] });
    expect((await readAll([1])).fatal).to.be.instanceOf(TypeError);
  });

  it("may be strings that are cut inside a surrogate pair, but half of a pair is an error", async () => {
    expect((await readAll('"😀"'.split(""))).values).to.eql(["😀"]);
    expect(await refusal(['"\ud83d', '"'])).to.include({ code: "22021" });
  });

  it("is filtered when the global Buffer is npm's polyfill", () => {
    const code = `globalThis.Buffer = (await import("buffer/index.js")).Buffer;
      const [{ compile }, { filterRecords }] = [await import("sqljsonpath"), await import("sqljsonpath/records")];
      for await (const kept of filterRecords(compile('$.a == "bc"'), { validate: false })('{"a":"bc"}\\n{}')) console.log(new TextDecoder().decode(kept));`;
    expect(runModule(code)).to.eql({ a: "bc" });
  });

  it("is named as a tar file, gzipped or not", async () => {
    const tar = execFileSync("tar", ["-cf", "-", "package.json"]);
    for (const source of [tar, gzipSync(tar), chunked(tar, 100)])
      expect((await refusal(source)).message).to.include("tar archive");
  });
});

describe("the array of records", () => {
  it("may follow a byte-order mark in each of several joined files", () =>
    reads("\ufeff[1]\r\n\ufeff[]\ufeff[2]", { each: true }, [1, 2]));

  it("is found at a chain of members, whatever is around it", async () => {
    const other = documentOf(pick("a b", '"a b":[', "\\", "]}", 1, null));
    const property = fc.asyncProperty(other, fc.array(other), pick(0, 2), async (around, records, indent) => {
      const doc = { x: around, da: [1], data: { y: { "a b": [0] }, "a b": records, z: around }, w: around };
      const text = JSON.stringify(doc, null, indent).replace('"data"', '"d\\u0061ta"');
      await reads(text + text, { each: '$.data."a b"[*]' }, [...records, ...records]);
    });
    await fc.assert(property, runs(50));
  });

  it("may be far larger than a record", () =>
    reads(
      `{"z":"${"x".repeat(3000)}","a":[${Array(999).fill(1)}]}`,
      { each: "$.a", maxRecordSize: 9 },
      Array(999).fill(1),
    ));

  it("is never missed without a word", async () => {
    await reads('{"a":[1]}\n{"b":[2]}\n{"a":null}\n{}\n{"a":[3]}', { each: "$.a" }, [1, 3], [2, 3, 4]);
    for (const text of ['{"a":[1],"a":[2]}', '{"a":[1],"b":[', '{"a":[1]', '{"a" [1]}', "[1]"])
      expect((await readAll(text, { each: "$.a" })).fatal, text).to.include({ code: "22P02" });
    for (const each of ["$.a[0]", "$.*", "$x.a"]) expect(await refusal("{}", { each })).to.include({ code: "22023" });
  });
});

describe("text that is not quite JSON", () => {
  it("is refused with the name of the option that reads it", async () => {
    const cases = [
      ["\x1e{}\n", "sequence"],
      ['{"a":-Infinity}', "nonFinite"],
      ['{"a":1,}', "relaxed"],
      ["// c\n{}", "relaxed"],
      ["{ /* c */ }", "relaxed"],
      ['2026-03-04T10:00:00Z {"msg":"a"}', "embedded"],
      ['[INFO] {"msg":"a"}', "embedded"],
      [Buffer.from('"\xe9"', "latin1"), "encoding"],
    ];
    for (const [text, option] of cases) expect((await refusal(text)).message).to.include(`see the option ${option}`);
  });

  it("may be an RFC 7464 sequence", async () => {
    await reads('\x1e{"a":1}\n\x1e\x1e[\n1\n]\n\x1e2\n', { sequence: true }, [{ a: 1 }, [1], 2]);
    await reads('\x1e{"a":\x1e{"b":1}\n\x1e12\x1e3\n\x1e[1,\n\x1e4\n', { sequence: true }, [{ b: 1 }, 3, 4], [1, 2, 3]);
  });

  it("has no record between the separators of a broken one", () =>
    reads('\x1e{"a":\n{"b":1}\n\x1e{"a":2}\n', { sequence: true }, [{ a: 2 }], [1]));

  it("may have NaN and the infinities, as values only", async () => {
    const text = '[NaN,"NaN",Infinity,-Infinity,9007199254740993]\n{NaN:1}\n[1NaN]\n[-NaN]\n["NaN';
    await reads(text, { nonFinite: true }, [[NaN, "NaN", Infinity, -Infinity, 9007199254740993n]], [2, 3, 4, 5]);
  });

  it("may have comments and trailing commas", async () => {
    const text = '// "[\n{"a": /* } é\n **/ [1, 2, ], "b": "//,]\\"/*", // c\n}\n[,]\n[1,,]\n[1/2]';
    await reads(text, { relaxed: true }, [{ a: [1, 2], b: '//,]"/*' }], [5, 6, 7]);
    await reads("1\nGET /api/* failed\n2 // c\r3", { relaxed: true }, [1, 2, 3], [2]);
    for (const [text, each] of [
      ["[1,]", true],
      ["// c\n[1]", true],
      ['{"a":[],}', "$.a"],
    ])
      expect((await refusal(text, { each })).option).to.equal("relaxed");
    await reads("[1, /* , */ 2, ]", { relaxed: true, each: true }, [1, 2]);
    expect((await refusal("1\n/* 2", { relaxed: true })).message).to.include("does not end");
  });

  it("may follow a prefix on each line", async () => {
    const text = [
      '2026-03-04T10:00:00Z {"a":1}',
      '\x1b[32m[INFO] 5" {main} sshd[812]: {"a":2}\r',
      "",
      "10:00 [3]",
      "no JSON here",
      '10:00 {"cut":{"a":4}',
      '{"a":5}',
    ].join("\n");
    await reads(text, { embedded: true }, [{ a: 1 }, { a: 2 }, [3], { a: 5 }], [5, 6]);
    await reads('10:00 {\n  "a": {"b":1}\n}\n10:00 {u: {"b":2}\nsshd[812]', { embedded: true }, [], [1, 2, 3, 4, 5]);
    await reads('http://a {"a":1,} // c', { embedded: true, relaxed: true }, [{ a: 1 }]);
  });

  it("may be in a named encoding, unless it shows another", async () => {
    await reads(Buffer.from('"\x80\xe9"', "latin1"), { encoding: "windows-1252" }, ["€é"]);
    await reads(Buffer.from('"\x83\x5c"\n"\xff"', "latin1"), { encoding: "shift_jis" }, ["ソ"], [2]);
    await reads('\ufeff"é"', { encoding: "windows-1252" }, ["é"]);
    expect((await readAll(['"é"'], { encoding: "windows-1252" })).values).to.eql(["é"]);
    expect(await refusal("1", { encoding: "klingon" })).to.include({ code: "22023" });
  });
});

onEveryEngine("filterRecords over other formats", compile => {
  const kept = async (text, options) =>
    String(Buffer.concat(await collect(filterRecords(compile("$.n > 1"), options)(text))));

  it("keeps an embedded record's whole line, and gives plain JSON for the others", async () => {
    expect(await kept('a {"n":1}\nb {"n":2}\n', { embedded: true })).to.equal('b {"n":2}\n');
    expect(await kept('\x1e{"n":1}\n\x1e{"n":2}\n', { sequence: true })).to.equal('{"n":2}\n');
    expect(await kept('{"n":2, // c\n}', { relaxed: true })).to.equal('{"n":2}\n');
    expect(await kept('{"n":NaN}\n{"n":Infinity}\n', { nonFinite: true })).to.equal('{"n":Infinity}\n');
  });
});
