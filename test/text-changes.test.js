import { expect } from "chai";
import fc from "fast-check";
import { compile, locate, pick, remove, set, update } from "sqljsonpath";
import { overJson, RecordError, stringify } from "sqljsonpath/records";
import { document, jsPath, variables } from "./support/arbitraries.js";
import { onEveryChanger } from "./support/changes.js";
import { cli, succeeds } from "./support/cli.js";
import { thrownBy } from "./support/engines.js";
import { ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

const mask = () => "***";

onEveryChanger("changes to JSON text", compile => {
  /** The result, which must be the same from a string and from bytes, with the scanner and without. */
  function changed(paths, name, text, ...args) {
    const results = [true, false].flatMap(wasm => {
      const over = overJson(Array.isArray(paths) ? paths.map(path => compile(path)) : compile(paths), { wasm });
      return [over[name](text, ...args), over[name](Buffer.from(text), ...args).toString()];
    });
    expect(new Set(results), results.join("\n")).to.have.length(1);
    return results[0];
  }

  it("leave every other byte as it was", () => {
    const around = value => ` { "id" : 12345678901234567890,\n "é\\u00e9😀": [1.50, -0, 1E3], "k\\"" :\t${value} }\n`;
    for (const value of ["1.0", '"é\\n"', "null", "[ 1, { } ]", "1e400"])
      expect(changed('$."k\\""', "update", around(value), mask)).to.equal(around('"***"'));
    expect(changed("$.**", "update", around("[1.0]"), value => value)).to.equal(around("[1.0]"));
    expect(changed("$.a.*", "update", '{"a":{"é":"😀","b":1.0}}', value => (value === 1 ? "ü" : value))).to.equal(
      '{"a":{"é":"😀","b":"ü"}}',
    );
    expect(overJson(compile("$.b")).remove('{"a":"\ud800","b":1}')).to.equal('{"a":"\ud800"}');
  });

  it("remove one comma with each member or element", () => {
    const text = '{\n  "a": 1,\n  "b": [1, 2 , 3],\n  "c": {}\n}';
    expect(changed("$.a", "remove", text)).to.equal('{\n  "b": [1, 2 , 3],\n  "c": {}\n}');
    expect(changed(["$.b", "$.c"], "remove", text)).to.equal('{\n  "a": 1\n}');
    expect(changed(["$.b[0, 2]", "$.c"], "remove", text)).to.equal('{\n  "a": 1,\n  "b": [2 ]\n}');
    expect(changed("$.*", "remove", '{"a":1,"\\\\":2}')).to.equal("{}");
    expect(changed(["$.a", "$.b[1]"], "update", '{"a":1,"b":[1,2]}', () => {})).to.equal('{"b":[1,null]}');
  });

  it("give a callback the whole value, and see what it does to it in place", () => {
    const text = '{"u":{"id":12345678901234567890,"n":1.50,"s":1}}';
    expect(changed("$.u", "update", text, u => (delete u.s, u))).to.equal('{"u":{"id":12345678901234567890,"n":1.5}}');
    expect(changed(["$.u", "$.u.s"], "update", text, value => (value === 1 ? 2 : value))).to.equal(
      text.replace("1}", "2}"),
    );
    expect(changed("$.u.id", "update", text, (id, { pointer }) => [id + 1n, pointer])).to.include(
      '[12345678901234567891,"/u/id"]',
    );
  });

  it("create and pick members", () => {
    expect(changed(["$.a.b", "$.n.b", "$.x.y"], "set", '{"a":{ },"n":null, "k":1.0 }', 2n)).to.equal(
      '{"a":{"b":2 },"n":{"b":2}, "k":1.0,"x":{"y":2} }',
    );
    expect(changed("$.*.n", "set", '{"a":{},"b":{"n":1}}', 0)).to.equal('{"a":{"n":0},"b":{"n":0}}');
    expect(changed(["$.l[2, 0].n", "$.k"], "pick", '{"k":1.50,"s":1,"l":[{"n":1},2,{"s":1,"n":3}],"s":2}')).to.equal(
      '{"k":1.50,"l":[{"n":1},{"n":3}]}',
    );
    expect(['{"a":1}', "[1]", "1"].map(text => changed("$.x", "pick", text))).to.eql(["{}", "[]", "null"]);
  });

  it("leave no copy of a secret under a repeated name", () => {
    const cases = [
      ["$.p", '{"p":"S","n":1,"\\u0070":"S"}', '{"n":1,"\\u0070":"***"}'],
      ["$.u.p", '{"u":{"p":"S"},"u":{"n":1}}', '{"u":{"n":1}}'],
      ["$.**.p", '{"u":[{"p":"S"}],"u":0}', '{"u":0}'],
      ["$.u.v.p", '{"u":{"v":{"p":"S"},"v":1},"u":1}', '{"u":{"v":1},"u":1}'],
      ['$.p ? (@ == "S")', '{"p":"S","p":1}', '{"p":1}'],
      ["$.u ? (@.k == 1).p", '{"u":{"p":"S"},"u":{"k":1,"p":"S"}}', '{"u":{"k":1,"p":"***"}}'],
      ["$.**.p", '{"a":1,"a":{"b":1,"b":2},"a":3,"p":"S"}', '{"a":1,"a":{"b":1,"b":2},"a":3,"p":"***"}'],
      ["$.u.p", `{${'"u":{"p":"S"},'.repeat(5000)}"u":1}`, '{"u":1}'],
    ];
    for (const [path, text, masked] of cases) {
      expect(changed(path, "update", text, mask)).to.equal(masked);
      expect(changed(path, "remove", text)).not.to.include("S");
    }
  });

  it("give the kind of value that they took, and the same one if nothing changes", () => {
    const { remove, locate } = overJson(compile("$.a"));
    const padded = new TextEncoder().encode('xx{"a":1,"b":2}').subarray(2);
    expect([remove(padded).constructor, remove(Buffer.from(padded)).constructor]).to.eql([Uint8Array, Buffer]);
    const same = Buffer.from("{}");
    expect([Buffer.from(remove(padded)).toString(), remove(same) === same]).to.eql(['{"b":2}', true]);
    expect(locate('{"a":{"b":[1]}}')).to.eql([{ value: { b: [1] }, pointer: "/a", keys: ["a"] }]);
  });

  it("reach any depth, and may be used from their own callback", () => {
    const deep = inner => "[".repeat(5000) + inner + "]".repeat(5000);
    expect(changed("$.**", "update", deep("1"), value => (value === 1 ? 2 : value))).to.equal(deep("2"));
    const over = overJson(compile("$[*].a"), { wasm: true });
    const nested = over.update('[{"a":"{\\"a\\":1}"},{"a":"[]"}]', inner => over.remove(inner));
    expect(nested).to.equal('[{"a":"{}"},{"a":"[]"}]');
  });

  it("refuse what is not JSON text, and follow the statement's limits", () => {
    const over = overJson(compile("$.a"), { maxRecordSize: 20 });
    expect(thrownBy(() => over.remove('{"a":1,"b":x}'))).to.be.instanceOf(RecordError);
    const calls = [
      () => over.remove({ a: 1 }),
      () => over.set("{}", undefined),
      () => overJson(compile("$")).remove("1"),
      () => overJson([{ source: "$" }]),
      () => over.remove(`"${"a".repeat(20)}"`),
      () => overJson(compile("$[*]", { maxSteps: 2 })).remove("[1,2,3,4]"),
    ];
    expect(calls.map(call => thrownBy(call).code)).to.eql(["22023", "22023", "22023", "22023", "54000", "54000"]);
  });
});

describe("properties of changes to JSON text", () => {
  const statements = (paths, engine) => paths.map(path => compile(path, { engine }));
  const simplePath = fc
    .array(fc.constantFrom(".a", ".b", ".c", ".a", ".b", "[*]", ".*", ".**", "[0]", '["a", "b"]', " ? (@.a > 0)"), {
      minLength: 1,
      maxLength: 3,
    })
    .map(steps => `$${steps.join("")}`);
  const paths = fc.array(fc.oneof(simplePath, simplePath, jsPath), { minLength: 1, maxLength: 3 });
  const engine = fc.constantFrom(...ENGINES);

  it("they give what the changes to the parsed document give", () => {
    const wrap = (value, { pointer }) => (pointer.length % 3 ? [pointer, value] : value);
    const property = fc.property(
      paths,
      engine,
      document,
      variables,
      fc.constantFrom(0, 1),
      (texts, engine, value, variables, indent) => {
        const [list, text, config] = [statements(texts, engine), JSON.stringify(value, null, indent), { variables }];
        const [over, doc] = [overJson(list, { numbers: "double" }), JSON.parse(text)];
        fc.pre(typeof doc !== "string");
        for (const [name, onObject, ...args] of [
          ["update", update, wrap],
          ["remove", remove],
          ["set", set, { é: 1 }],
          ["pick", pick],
        ]) {
          const expected = outcome(() => JSON.stringify(onObject(list, doc, ...args, config)));
          expect(
            outcome(() => JSON.stringify(JSON.parse(over[name](Buffer.from(text), ...args, config)))),
            name,
          ).to.eql(expected);
        }
        expect(outcome(() => over.locate(text, config))).to.eql(outcome(() => locate(list, doc, config)));
      },
    );
    fc.assert(property, slowRuns(3000));
  });

  it("a list removes just the places that its statements locate one by one", () => {
    const without = (value, gone, pointer) => {
      if (typeof value !== "object" || value === null) return value;
      const kept = Object.entries(value)
        .filter(([key]) => !gone.has(`${pointer}/${key}`))
        .map(([key, inner]) => [key, without(inner, gone, `${pointer}/${key}`)]);
      return Array.isArray(value) ? kept.map(([, inner]) => inner) : Object.fromEntries(kept);
    };
    const property = fc.property(
      simplePath,
      fc.subarray([".a", ".b", ".c"]),
      engine,
      document,
      (start, ends, engine, doc) => {
        const list = statements(
          ends.map(end => start + end),
          engine,
        );
        const gone = new Set(list.flatMap(one => locate(one, doc)).map(({ keys }) => `/${keys.join("/")}`));
        expect(remove(list, doc)).to.eql(without(doc, gone, ""));
      },
    );
    fc.assert(property, slowRuns(2000));
  });

  it("no parser finds a secret under repeated names, and the last of each is as it should be", () => {
    const { text } = fc.letrec(tie => ({
      text: fc.oneof({ depthSize: "small", maxDepth: 4 }, fc.constantFrom("1", '"é"'), tie("object"), tie("array")),
      array: fc.array(tie("text"), { maxLength: 2 }).map(elements => `[${elements}]`),
      object: fc
        .array(
          fc.oneof(
            fc.constant('"p": "SECRET"'),
            fc.tuple(fc.constantFrom('"a"', '"\\u0061"', '"b"'), tie("text")).map(pair => pair.join(":")),
          ),
          { maxLength: 4 },
        )
        .map(members => `{${members}}`),
    }));
    const path = fc.constantFrom("$.**.p", '$.** ? (@ == "SECRET")', '$.**["p", "q"]');
    const property = fc.property(text, path, fc.boolean(), (json, path, wasm) => {
      const over = overJson(compile(path), { wasm });
      for (const [result, expected] of [
        [over.remove(json), remove(compile(path), JSON.parse(json))],
        [over.update(json, mask), update(compile(path), JSON.parse(json), mask)],
      ]) {
        expect(result).not.to.include("SECRET");
        expect(JSON.parse(result)).to.eql(expected);
      }
    });
    fc.assert(property, slowRuns(2000));
  });
});

describe("stringify", () => {
  const { first } = overJson(compile("$"));

  it("writes every digit", () => {
    const text = '{"id":12345678901234567890,"l":[0.12345678901234567890,1e400],"__proto__":{}}';
    expect([first(text)].map(stringify)).to.eql([text]);
    expect(stringify([1n, NaN], { pretty: true, nonFinite: true })).to.equal("[\n  1,\n  NaN\n]");
  });

  it("treats all else as JSON.stringify does", () => {
    const odd = {
      u: undefined,
      f() {},
      l: [undefined, ...Array(1), NaN],
      d: new Date(0),
      s: Object("s"),
      j: { toJSON: key => key },
    };
    expect(stringify([odd, 1n])).to.equal(JSON.stringify([odd, 1]));
    odd.self = odd;
    expect(thrownBy(() => stringify(odd)).code).to.equal("54001");
  });
});

for (const engine of ENGINES) {
  describe(`--remove and --mask (${engine})`, () => {
    const LOG =
      '{"id": 12345678901234567890, "k": "a", "p": "S", "l": [1.50, 2]}\n{"k": "b", "p": {"q": "S"}, "n": NaN}\n';
    const run = (args, input = LOG) => cli([...args, "--engine", engine], input);

    it("print the changed records, with every path run on the record as it was read", () => {
      expect(run(["--mask", "$.k", "--remove", '$ ? (@.k == "a").p', "--mask", "$.l[1]", "--remove", "$.**.q"])).to.eql(
        succeeds('{"id": 12345678901234567890, "k": "***", "l": [1.50, "***"]}\n{"k": "***", "p": {}, "n": NaN}\n'),
      );
      expect(
        run(["--filter", "$.k == $k", "--var", "k=b", "--mask", "$.k", "--mask-with", "[0]", "--remove", "$.p"]),
      ).to.eql(succeeds('{"k": [0], "n": NaN}\n'));
    });

    it("hide the value in every layout", () => {
      for (const flags of [
        ["--pretty"],
        ["--raw"],
        ["--line-number"],
        ["--first"],
        ["--why", '$.p == "x" || $.k == "b"'],
      ]) {
        const { stdout, stderr } = run([...flags, "--mask", "$.p"]);
        expect([stdout.includes("***"), (stdout + stderr).includes('"S"')], flags[0]).to.eql([true, false]);
      }
      expect(run(["--embedded", "--remove", "$.p"], 'at 10 {"p":1,"n":2}\n')).to.eql(succeeds('at 10 {"n":2}\n'));
      expect(run(["--remove", "$[*].p"], '[{"p":1},\n {"p":2}]')).to.eql(succeeds("[{},{}]\n"));
    });

    it("say when a name is nearly one that the records have", () => {
      expect(run(["--mask", "$.k", "--remove", "$.P"]).stderr).to.match(/--remove found nothing.*Did you mean "p"/);
      expect(run(["--mask", "$.password"]).stderr).to.equal("");
    });

    it("never print a record that could not be changed", () => {
      const args = ["--remove", "strict $.p.q"];
      expect(run(args)).to.include({ stdout: "", status: 2 });
      expect(run([...args, "--on-error", "skip"])).to.include({ stdout: '{"k": "b", "p": {}, "n": NaN}\n', status: 0 });
    });

    it("refuse flags and paths whose output they would not change", () => {
      const misuses = [["--column", "p=$.p"], ["--locations"], ["$.p"], ["--mask-with", "1"], ["--remove", "$[$i]"]];
      for (const flags of misuses)
        expect(run(["--remove", "$.p", ...flags]), flags[0]).to.include({ stdout: "", status: 2 });
    });
  });
}
