import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { compile } from "sqljsonpath";
import { filterRecords, readRecords, RecordError } from "sqljsonpath/records";
import { pick, weighted } from "./support/arbitraries.js";
import { chunked, readAll } from "./support/records.js";
import { runs, slowRuns } from "./support/runs.js";

const FEATURES = [1, 2, 3].map(id => ({ type: "Feature", properties: { id, tags: ["a"] } }));
const lines = FEATURES.map(feature => JSON.stringify(feature));

describe("a broken record", () => {
  const DOCUMENTS = {
    "an array with an element on each line": `[\n${lines.join(",\n")}\n]`,
    "an array with leading commas": `[${lines.join("\n,")}\n]`,
    "GeoJSON as ogr2ogr writes it": `{\n"type": "FeatureCollection",\n"features": [\n${lines.join(",\n")}\n]\n}`,
    "an indented document": JSON.stringify({ features: FEATURES }, null, 2),
    "indented elements in a flat array": `[\n${FEATURES.map(one => JSON.stringify(one, null, 1)).join(",\n")}\n]`,
  };
  for (const [name, text] of Object.entries(DOCUMENTS)) {
    it(`is one error and no record, wherever ${name} is cut`, async () => {
      for (let end = 1; end < text.length; end++) {
        const { values, errors } = await readAll(`{"before":1}\n${text.slice(0, end)}\n`);
        expect([values, errors.length], text.slice(0, end)).to.eql([[{ before: 1 }], 1]);
      }
    });
  }

  const CASES = [
    ['{"features":[\n{"a":1},\n{"a":2}\n{"b":1}', [{ b: 1 }], [1]],
    ['[\n{"a":1},\n{"a":"x\n{"a":3},\n{"a":4},\n{"a":5}\n{"b":1}', [{ b: 1 }], [1, 4]],
    ['{"features":[\n{\n  "a": 1\n},\n{\n  "a": 2\n}\n{"b":1}', [{ b: 1 }], [1]],
    ['[INFO] loading [\n{"b":1}', [{ b: 1 }], [1]],
    ['{"a":\n\ufeff{"b":1}', [{ b: 1 }], [1]],
    ['{\n  "a": "x\n  "b": [\n    {"c":1}\n  ]\n}\n{"b":1}', [{ b: 1 }], [2]],
    ['{\n  "a":\n{\n  "b": 1\n}', [{ b: 1 }], [1]],
    ['[INFO] starting\n[12] starting\n[INFO] {"a":1}\n10:00 {"a":1}\n{"b":1}', [{ b: 1 }], [1, 2, 3, 4]],
    ['":1,"b":{"c":2}}\n{"c":2}}\n{"b":1}', [{ b: 1 }], [1, 2]],
    ['Body: {\n  "a": [\n    1\n  ]\n}\n{"b":1}', [{ b: 1 }], [1]],
    ['{"a":1},\n{"b":1}\n{"b":2}', [{ b: 1 }, { b: 2 }], [1]],
    ['hello,\n{"b":1}', [{ b: 1 }], [1]],
    ['  {"a":\n  {"b":1}\n  {"b":2}', [{ b: 1 }, { b: 2 }], [1]],
    ['[\n  {"x":1},\n[nodemon] restarting\n  {"x":2}\n]\n{"b":1}', [{ b: 1 }], [3]],
    ['{\n  "a": 1\nWARN a\nWARN b\n  "c": [\n    {"x":2}\n  ]\n}\n{"b":1}', [{ b: 1 }], [3]],
    ['{\n  "a": [\n    {"x":1},\n{"g":0}\n    {"x":2}\n  ]\n}\n{"b":1}', [{ b: 1 }], [5]],
    ['{"list":[\n{"x":1}\n{"x":2}\n{"x":3}\n]}\n{"b":1}', [{ b: 1 }], [3]],
    ['[\n{"x":1}\nWARN a\n{"x":2}\n{"x":3}\n]\n{"b":1}', [{ b: 1 }], [3]],
    ['{"b":1}{"a":\n[1]\0\0', [{ b: 1 }, [1]], [1, 2]],
  ];
  for (const [text, values, errorLines] of CASES) {
    it(`keeps its pieces, and spares its neighbours, in ${JSON.stringify(text)}`, async () => {
      for (const size of [1, 5, 1000]) {
        const read = await readAll(chunked(Buffer.from(text), size));
        expect([read.values, read.errors.map(({ line }) => line)]).to.eql([values, errorLines]);
      }
    });
  }

  it("takes in the rest of a damaged list, up to its closing bracket, and names the line at fault", async () => {
    for (const middle of ['{"a":"x},', '{"a":"5" pipe"},', '{"a":2}']) {
      const { values, errors } = await readAll(`{"list":[\n{"a":1},\n${middle}\n{"a":3}\n]}\n{"b":1}\n`);
      expect([values, errors.map(({ line }) => line)]).to.eql([[{ b: 1 }], [middle === '{"a":2}' ? 4 : 3]]);
    }
  });

  it("is read in the same way however the input is cut into chunks", async () => {
    const token = pick(
      "{",
      "}",
      "[",
      "]",
      ",",
      ":",
      '"',
      '"a"',
      "1",
      "x",
      " ",
      "\n",
      "\n",
      "\n  ",
      '{"a":1}',
      "\\",
      "é",
    );
    const property = fc.asyncProperty(
      fc.array(token, { maxLength: 25, size: "max" }),
      pick(1, 2, 5),
      async (tokens, size) => {
        const bytes = Buffer.from(tokens.join(""));
        const told = ({ values, errors }) => [values, errors.map(({ message }) => message)];
        expect(told(await readAll(chunked(bytes, size)))).to.eql(told(await readAll(bytes)));
      },
    );
    await fc.assert(property, runs(2000));
  });

  it("is read in the same way in every mode, also where it is too large", async () => {
    const short = [...'{}[],:"1x \n\n\\é\x1e\ufeff\r/*', '"a"', "\n  ", '{"a":', '\n{"a":1}', '\n{"a":1}\n', "[\n"];
    const long = ["x", " ", "\n", "1 ", '{"b":2}\n'].map(piece => piece.repeat(600 / piece.length));
    const token = weighted({}, [9, pick(...short)], [1, pick(...long, `"${long[0]}"`)]);
    const mode = pick(
      {},
      {},
      { sequence: true },
      { relaxed: true },
      { each: true },
      { each: "$.a" },
      { embedded: true },
    );
    const keepAll = compile("!exists($.absent)");
    async function told(source, options) {
      let all = "";
      const onError = ({ message }) => (all += message);
      try {
        for await (const kept of filterRecords(keepAll, { ...options, onError })(source)) all += Buffer.from(kept);
      } catch (fatal) {
        expect(fatal).to.be.instanceOf(RecordError);
        onError(fatal);
      }
      return all;
    }
    const property = fc.asyncProperty(
      fc.array(token, { maxLength: 22, size: "max" }),
      mode,
      pick(undefined, 8, 300),
      pick(3, 7, 40),
      async (tokens, mode, maxRecordSize, size) => {
        const [bytes, options] = [Buffer.from(tokens.join("")), { ...mode, maxRecordSize }];
        expect(await told(chunked(bytes, size), options)).to.equal(await told(bytes, options));
      },
    );
    await fc.assert(property, slowRuns(1000));
  });

  it("gives no element of a list that lacks commas, however many, and whenever its end comes", async () => {
    const elements = ['{"a":1}', '{\n  "a": 1\n}', '{\n"a": 1\n}', "[1]", "12", '"a"'];
    for (const element of elements) {
      for (const count of [1, 2, 500]) {
        for (const [open, close] of [
          ["[", "]"],
          ['{"list":[', "]}"],
        ]) {
          const text = `${open}\n${element},\n${element}\n${`${element}\n`.repeat(count)}${close}\n{"b":1}\n`;
          for (const size of [count === 1 ? 1 : 11, 1e6]) {
            const { values, errors } = await readAll(chunked(Buffer.from(text), size));
            expect([values, errors.length], text.slice(0, 80)).to.eql([[{ b: 1 }], 1]);
          }
        }
      }
    }
  });

  it("gives no piece of a document that has lost any one byte of its structure", async () => {
    for (const text of Object.values(DOCUMENTS)) {
      // Without its first byte, a document is not broken, but a run of others.
      for (let at = 1; at < text.length; at++) {
        if (!'{}[],:"'.includes(text[at])) continue;
        const damaged = text.slice(0, at) + text.slice(at + 1);
        const { values, errors } = await readAll(`${damaged}\n{"b":1}\n`);
        expect([values, errors.length > 0], damaged).to.eql([[{ b: 1 }], true]);
      }
    }
  });

  it("does not take in good lines for the sake of other damage far after them", async () => {
    const good = Array.from({ length: 50 }, (_, g) => ({ g }));
    for (const first of [
      '{"a":1,"b":\n"GET /" 200',
      "[1,2",
      '{"a":\n404',
      '{"a":1,\n"b',
      '{\n"a": 1,',
      '{"a":1\n, text',
    ]) {
      for (const last of ['"x"}', ',"b":2}', "}", '{"x":1},{"x":2}]}', ": keepalive", "]"]) {
        const { values } = await readAll([first, ...good.map(one => JSON.stringify(one)), last].join("\n"));
        expect(values, `${first} ${last}`).to.eql(good);
      }
    }
  });

  it("does not hold back the records of a live stream after a cut line or a line of text", async () => {
    const [atOnce, withNextLine] = [
      ['{"a":"cut', '{"a":12', '{"a":{"b":1}', "404 not found"],
      ["text {", "[1,2", '{"a":\n404', '{\n"a": 1,'],
    ];
    for (const bad of [...atOnce, ...withNextLine]) {
      async function* live() {
        yield `${bad}\n{"n":1}\n${atOnce.includes(bad) ? "" : "{"}`;
        throw new Error("The reader has asked for more");
      }
      expect((await readRecords(live(), { onError() {} }).next()).value, bad).to.eql({ n: 1 });
    }
  });

  it("is named with its column and an excerpt", async () => {
    const reason = async (text, options) => (await readAll(chunked(Buffer.from(text), 3), options)).errors[0].message;
    expect(await reason('{"é😀": oops}')).to.equal('Line 1: Invalid JSON: Expected a value at column 8: {"é😀": oops}');
    expect(await reason('{"a":"\x1b[1m\0\x1e"}')).to.include('column 7: {"a":"\\u001b[1m\\u0000\\u001e"}');
    expect(await reason('{\n "a": 1\n "b": 2\n}'))
      .to.include("Line 3")
      .and.include("comma or } at column 2");
    expect(await reason('{} {"a":x}')).to.include("column 9");
    expect(await reason('["é", 2, {"a":x}]', { each: true })).to.include("column 15");
    expect(await reason(`{"${"a".repeat(500)}":x,"${"b".repeat(500)}":1}`)).to.have.length.below(150);
  });
});

describe("the work of reading", () => {
  it("grows in step with damaged input", () => {
    const shapes = [
      { head: "{}\n", piece: "\n" },
      { head: "{}\n", piece: " \r\n", tail: "{}" },
      { piece: '{"level":"info","msg":\n' },
      { piece: "{\n" },
      { piece: '{\n  "a": 1\n}{\n  "a":\n' },
      { piece: '{"a":\n{"b":1}}{"a":\n' },
      { piece: "[\n1\n{}\n{}\n" },
      { piece: "[\n" },
      { piece: " [[],\n" },
      { piece: '{"a":1},\n' },
      { piece: '{"a":x}' },
      { head: '{"a":\n', piece: "{}" },
      { piece: '{"a":"cut\n' },
      { piece: "text [,\n" },
      { piece: '\x1e{"a":', options: { sequence: true } },
      { head: "[", piece: "x,", tail: "1]", options: { each: true } },
      { piece: "[1] [", options: { embedded: true } },
      { head: "[1,", piece: "/**/ ", tail: "]", options: { relaxed: true } },
    ];
    const ratios = JSON.parse(execFileSync(process.execPath, ["test/support/work.js", JSON.stringify(shapes)]));
    shapes.forEach((shape, i) => expect(ratios[i], JSON.stringify(shape)).to.be.within(2, 12));
  });
});

describe("gzip", () => {
  const [one, two] = [gzipSync("1\n"), gzipSync("2\n")];

  it("may have zeros after any member", async () => {
    for (const size of [1, 1000]) {
      const bytes = Buffer.concat([one, Buffer.alloc(9), two, Buffer.alloc(9)]);
      expect(await readAll(chunked(bytes, size))).to.eql({ values: [1, 2], errors: [] });
    }
  });

  it("gives the good records before trailing junk or a wrong checksum, and then an error", async () => {
    const wrong = Buffer.from(two).fill(0, two.length - 8, two.length - 4);
    for (const parts of [
      [one, two, Buffer.from("junk")],
      [one, wrong],
    ]) {
      const { values, fatal } = await readAll(Buffer.concat(parts));
      expect([values, fatal.code, fatal.line]).to.eql([[1, 2], "22021", 3]);
    }
  });

  it("gives a last record that has no line feed before trailing junk", async () => {
    const { values, fatal } = await readAll([gzipSync("[1]"), Buffer.from("junk")]);
    expect([values, fatal.code]).to.eql([[[1]], "22021"]);
  });

  it("does not wait for a quiet stream, to leave a loop or to throw", async () => {
    let closed = 0;
    async function* quiet(text) {
      try {
        yield gzipSync(text).subarray(0, -8);
        await new Promise(() => {});
      } finally {
        closed++;
      }
    }
    for await (const value of readRecords(quiet("1\n"))) if (value === 1) break;
    const error = await readRecords(quiet("oops\n"))
      .next()
      .catch(error => error);
    expect([closed, error.code]).to.eql([2, "22P02"]);
  });
});

describe("a large gzip member", () => {
  // Text that compresses badly, so that the member is large enough for Node's zlib.
  const values = Array.from({ length: 20_000 }, (_, i) => Math.imul(i, 2654435761) >>> 0);
  const member = gzipSync(`${values.join("\n")}\n`);
  const named = Buffer.concat([
    member.subarray(0, 10),
    Buffer.from("\x01\0xlog\0a comment\0"),
    member.subarray(10),
  ]).fill(28, 3, 4);

  for (const host of ["Node", "a host without zlib"]) {
    const { getBuiltinModule } = process;
    async function read(parts, size) {
      let streams = 0;
      const zlib = getBuiltinModule("node:zlib");
      const counting = { ...zlib, createInflateRaw: options => (streams++, zlib.createInflateRaw(options)) };
      process.getBuiltinModule = host === "Node" ? () => counting : undefined;
      try {
        return await readAll(chunked(Buffer.concat(parts), size));
      } finally {
        process.getBuiltinModule = getBuiltinModule;
        expect(streams > 0).to.equal(host === "Node");
      }
    }

    it(`may have a name, and zeros or other members after it, on ${host}`, async () => {
      for (const size of [20_000, member.length - 8, member.length - 3, 1e6]) {
        const parts = [member, Buffer.alloc(3), named, gzipSync("7\n"), member];
        expect(await read(parts, size)).to.eql({ values: [...values, ...values, 7, ...values], errors: [] });
      }
    });

    it(`gives its records before junk, a wrong checksum or a missing end, on ${host}`, async () => {
      const flipped = at => Buffer.from(member).fill(member.at(at) ^ 1, member.length + at, member.length + at + 1);
      for (const parts of [[member, Buffer.from("junk")], [flipped(-7)], [flipped(-1)], [member.subarray(0, -8)]]) {
        const { values: found, fatal } = await read(parts, 30_000);
        expect([found, fatal.code, fatal.line]).to.eql([values, "22021", values.length + 1]);
      }
      const cut = await read([member.subarray(0, 50_000)], 30_000);
      expect(cut.values).to.have.length.above(5000).and.eql(values.slice(0, cut.values.length));
      expect(cut.fatal.message).to.include("cut short");
      // No kind of block has the number 3.
      expect((await read([Buffer.from(member).fill(0xff, 10, 11)], 30_000)).fatal.message).to.include("damaged");
    });
  }
});

describe("input that is not text", () => {
  const log = lines
    .map(line => `${line}\n`)
    .join("")
    .repeat(20);
  const start = hex => Buffer.concat([Buffer.from(hex, "hex"), gzipSync(log).subarray(10)]);
  const cases = [
    [deflateSync(JSON.stringify(FEATURES[0]), { level: 4 }), "compressed with zlib"],
    [readFileSync("docs/playground.png").subarray(0, 200), "binary"],
    ...[1, 4, 6, 9].map(level => [deflateSync(log, { level }), "compressed with zlib"]),
    [gzipSync(gzipSync(log)), "gzipped twice"],
    [start("502a4d1804000000"), "compressed with zstd"],
    [start("04224d18"), "compressed with lz4"],
    [brotliCompressSync(log), "binary"],
    [start("89504e4700"), "binary"],
    [Buffer.from("0896011207", "hex"), "binary"],
    [Buffer.from("08011203616263", "hex"), "binary"],
  ];
  for (const [i, [bytes, name]] of cases.entries()) {
    it(`is called ${name}, with no advice to try an option (${i})`, async () => {
      for (const size of [1, 1e6]) {
        const { errors, fatal } = await readAll(chunked(bytes, size));
        expect(errors[0] ?? fatal)
          .to.include({ option: undefined })
          .and.to.have.property("message")
          .that.includes(name);
      }
    });
  }

  it("is not seen in text that begins as zlib's header does", async () => {
    for (const text of ["x^2 is a square", "x\u0698"]) expect((await readAll(`${text}\n1\n`)).values).to.eql([1]);
  });
});
