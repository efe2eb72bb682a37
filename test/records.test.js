import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { compile } from "sqljsonpath";
import { filterRecords, readRecords, RecordError } from "sqljsonpath/records";
import { document, documentOf, joined, jsPath, pick, text, variables } from "./support/arbitraries.js";
import { collect } from "./support/collect.js";
import { onEveryEngine } from "./support/engines.js";
import { chunked } from "./support/records.js";
import { runs } from "./support/runs.js";

const ENCODINGS = [
  text => Buffer.from(text),
  text => Buffer.from(`\ufeff${text}`, "utf16le"),
  text => gzipSync(`\ufeff${text}`),
];
const awkward = documentOf(pick("", '"', "\\", '\\"', "},\n{", "[", "é😀", 1, -2.5, true, null));
const chunkSize = pick(1, 2, 3, 7, 64, 1e6);

describe("readRecords", () => {
  it("reads gzip files that were joined", async () => {
    expect(await collect(readRecords([Buffer.concat([gzipSync("1\n"), gzipSync("2\n")])]))).to.eql([1, 2]);
  });

  it("reads gzip on a host that has only DecompressionStream", async () => {
    const { getBuiltinModule } = process;
    const bytes = gzipSync("[1]\n".repeat(100_000));
    process.getBuiltinModule = undefined;
    try {
      expect(await collect(readRecords(chunked(bytes, 100)))).to.have.length(100_000);
      const error = await collect(readRecords([bytes.subarray(0, -4)])).catch(error => error);
      expect(error.message).to.include("gzip data is damaged");
    } finally {
      process.getBuiltinModule = getBuiltinModule;
    }
  });

  it("finds the same records however they are laid out, encoded and cut into chunks", async () => {
    const record = fc.tuple(awkward, pick(0, 0, 2, "\t"), pick("\n", "\r\n", "\n\n", " "));
    const property = fc.asyncProperty(
      fc.array(record, { maxLength: 6 }),
      pick(...ENCODINGS),
      chunkSize,
      async (records, encode, size) => {
        const expected = records.map(([doc]) => doc);
        const written = records.map(([doc, indent, after]) => JSON.stringify(doc, null, indent) + after);
        expect(await collect(readRecords(chunked(encode(written.join("")), size)))).to.eql(expected);
        expect(await collect(readRecords(chunked(encode(`[ ${written.join(",")}]`), size), { each: true }))).to.eql(
          expected,
        );
      },
    );
    await fc.assert(property, runs(100));
  });

  it("loses only the lines of JSON Lines that were cut short", async () => {
    const line = fc.tuple(awkward, fc.option(fc.nat(), { freq: 2 }));
    const property = fc.asyncProperty(fc.array(line, { maxLength: 8 }), chunkSize, async (lines, size) => {
      const written = lines.map(([doc, cut]) => {
        const json = Buffer.from(JSON.stringify({ doc }));
        return Buffer.concat([
          cut === null ? json : json.subarray(0, 1 + (cut % (json.length - 1))),
          Buffer.from("\n"),
        ]);
      });
      const badLines = [];
      const found = await collect(
        readRecords(chunked(Buffer.concat(written), size), { onError: ({ line }) => badLines.push(line) }),
      );
      expect(found).to.eql(lines.filter(([, cut]) => cut === null).map(([doc]) => ({ doc })));
      expect(badLines).to.eql(lines.flatMap(([, cut], i) => (cut === null ? [] : i + 1)));
    });
    await fc.assert(property, runs(300));
  });

  it("gives long integers as bigint, and throws a RecordError with the line", async () => {
    expect(await collect(readRecords(['{"__proto__":9007199254740993}'])).then(([doc]) => Object.values(doc))).to.eql([
      9007199254740993n,
    ]);
    const error = await collect(readRecords(["1\n\nx"])).catch(error => error);
    expect(error).to.be.instanceOf(RecordError).and.include({ code: "22P02", line: 3 });
  });

  it("reads a long line of small documents, whatever follows each", async () => {
    for (const next of ["1", "null", '"a"', "[]"]) {
      const source = chunked(Buffer.from(`{} ${next} `.repeat(1000)), 100);
      expect(await collect(readRecords(source, { maxRecordSize: 100 })), next).to.have.length(2000);
    }
  });

  it("passes over an element that is too large", async () => {
    const errors = [];
    const source = chunked(Buffer.from(`[1,\n"${"x".repeat(5000)}",\n2]`), 100);
    const options = { each: true, maxRecordSize: 10, onError: ({ code, line }) => errors.push([code, line]) };
    expect([await collect(readRecords(source, options)), errors]).to.eql([[1, 2], [["54000", 2]]]);
  });
});

onEveryEngine("filterRecords", compile => {
  it("is a stage of a pipeline", async () => {
    const source = Readable.from([Buffer.from('{"n": 1}\n{"n"'), Buffer.from(": 2}\n")]);
    const kept = await pipeline(source, filterRecords(compile("$.n > $n"), { variables: { n: 1 } }), collect);
    expect(String(Buffer.concat(kept))).to.equal('{"n": 2}\n');
  });

  it("does not parse lines that cannot match, when told not to validate", async () => {
    const filter = filterRecords(compile('$.level == "error"'), { validate: false });
    expect(String(Buffer.concat(await collect(filter(['not json\n{"level":"error"}\n']))))).to.equal(
      '{"level":"error"}\n',
    );
  });
});

describe("filtering without validation", () => {
  const words = pick("a", "ab", "a/b", 'a"b', "b\\", "A b", "é😀", "a\nb", "", "true", "key");
  const literal = words.map(word => JSON.stringify(word));
  const operand = text`@${pick("", ".a", ".a", ".b[*]", ".*", ".**", ".a.lower()", ".a.string()", ".keyvalue().key", '."é"')}`;
  const test = fc.oneof(
    text`${operand} ${pick("==", "==", "!=", "starts with")} ${fc.oneof(literal, pick("$s", "$v"))}`,
    text`${operand} like_regex ${pick('"b$"', '"^a"', '"a/"')}`,
    text`exists(${operand})`,
  );
  const condition = joined(fc.oneof(test, test, text`!(${test})`, text`(${test} || ${test})`), 1, 2, " && ");
  const path = fc.oneof(
    text`$ ? (${condition})`,
    text`$${pick(".a", ".*", ".keyvalue()", ".a.upper()")} ? (${condition})`,
    jsPath,
  );

  /** JSON with random spacing, and with characters written as escapes at random. */
  function disguised(doc, choices) {
    let turn = 0;
    const choose = () => choices[turn++ % choices.length];
    const spell = unit =>
      choose() === 0
        ? `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")[choose() % 2 ? "toUpperCase" : "toString"]()}`
        : undefined;
    const character = c =>
      c.length > 1
        ? spell(c[0])
          ? `\\ud83d\\ude00`
          : c
        : (spell(c) ?? (c === "/" ? "\\/" : JSON.stringify(c).slice(1, -1)));
    return JSON.stringify(doc).replace(/"(?:\\.|[^"\\])*"|[:,]/g, token =>
      token.length === 1
        ? ["", " ", "\n"][choose() % 3] + token + ["", " ", "\n"][choose() % 3]
        : `"${[...JSON.parse(token)].map(character).join("")}"`,
    );
  }

  it("never drops a record that matches, however it is escaped or spaced", async () => {
    const docs = fc.array(fc.oneof(documentOf(words), document), { minLength: 10, maxLength: 10 });
    let matches = 0;
    const property = fc.asyncProperty(
      path,
      docs,
      variables,
      fc.array(fc.nat(9), { minLength: 1 }),
      async (path, docs, variables, choices) => {
        const statement = compile(path);
        const input = [docs.map(doc => disguised(doc, choices)).join("\n")];
        const kept = validate =>
          collect(filterRecords(statement, { validate, variables, onError() {} })(input))
            .then(Buffer.concat)
            .then(String);
        const expected = await kept(true);
        if (expected) matches++;
        expect(await kept(false)).to.equal(expected);
      },
    );
    await fc.assert(property, runs(600));
    expect(matches).to.be.above(100);
  });
});
