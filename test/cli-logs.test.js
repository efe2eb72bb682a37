// The daily questions about logs, and the misses that the command must not pass over in silence.
import { closeSync, openSync, readFileSync } from "node:fs";
import { expect } from "chai";
import { cli, scratchFolder, spawnCli, succeeds } from "./support/cli.js";
import { DIALECTS, ENGINES } from "./support/outcome.js";

const lines = (...records) =>
  records.map(record => `${typeof record === "string" ? record : JSON.stringify(record)}\n`).join("");

for (const engine of ENGINES) {
  const run = (args, input) => cli([...args, "--engine", engine], input);

  describe(`the command's last words (${engine})`, () => {
    const file = scratchFolder();

    it("count the records that could not be compared, and explain the first", () => {
      const log = lines(
        { s: 500 },
        { s: 200 },
        { s: "503" },
        { s: null },
        {},
        { s: true },
        { s: { n: 1 } },
        { s: [1] },
      );
      for (const args of [["--filter", "$.s >= 500"], ["--filter", "strict $ ? (@.s >= 500)"], ["$ ? (@.s == 500)"]]) {
        const { status, stdout, stderr } = run(args, log);
        expect([status, stdout]).to.eql([0, '{"s":500}\n']);
        expect(stderr).to.match(
          /^sqljsonpath: 3 records could not be compared, the first at \(standard input\):3: .*"503".*\n$/,
        );
        expect(run([...args, "--quiet"], log).stderr).to.equal("");
      }
    });

    it("count an unreadable date, a failed sum and one bad element", () => {
      const cases = [
        [["--filter", '$.t.datetime() > "2026-01-01".datetime()'], lines({ t: "2026-02-01" }, { t: "soon" }), '"soon"'],
        [["--filter", "$.l.sum() > 1"], lines({ l: [2] }, { l: [2, null] }), "null"],
        [["$.l[*] ? (@ > 1)"], lines({ l: [2] }, { l: [2, "3"] }), '"3"'],
      ];
      for (const [args, log, cause] of cases)
        expect(run(args, log).stderr)
          .to.include("1 record could not be compared, at (standard input):2")
          .and.include(cause);
      const noMatter = lines({ k: "a", s: 1 }, { k: "b", s: "1" });
      expect(run(["--filter", '$.k == "a" && $.s > 0'], noMatter).stderr).to.equal("");
    });

    it("count them inside exists, in rules and under --mask, but not under .**", () => {
      const log = lines({ s: 500 }, { s: "503" });
      const rules = file("doubted.json", '{"a": "$.s >= 500"}');
      for (const args of [
        ["--filter", "exists($.s ? (@ >= 500))"],
        ["--rules", rules],
        ["--mask", "$.s ? (@ >= 500)"],
      ])
        expect(run(args, log).stderr, args[1]).to.include("1 record could not be compared, at (standard input):2");
      expect(run(["--filter", "$.** == 500"], log).stderr).to.equal("");
    });

    it("name a column, a table or a rule that finds nothing", () => {
      const log = lines({ msg: "a", u: {}, n: null }, { msg: "b", u: {}, n: null });
      const said = (...args) => run(args, log).stderr;
      expect(said("--column", "a=$.mesg", "--column", "b=$.msg", "--column", "n=$.n")).to.match(
        /^sqljsonpath: Column "a" is empty in every row.*Did you mean "msg"\?\n$/,
      );
      expect(said("--column", "a=$.msg + 1")).to.include("+ does not join text");
      expect(said("--table", file("t.json", '{"path": "$.mesg", "columns": {"a": "$"}}'))).to.include(
        'Did you mean "msg"',
      );
      expect(said("--table", file("t.json", '{"path": "$", "columns": {"a": {"path": "$.mesg"}}}'))).to.include(
        '"msg"',
      );
      const rules = file(
        "r.json",
        JSON.stringify({ good: '$.msg == "a"', rare: '$.msg == "z"', typo: '$.mesg == "a"' }),
      );
      expect(said("--rules", rules)).to.match(/^sqljsonpath: Rule "typo" finds nothing.*"msg"\?\n$/);
      for (const columns of [[], ["--column", "a=$.a"]])
        expect(run(["--csv", ...columns], '[{"a":1},{"a":2}]').stderr).to.include("Add --each");
    });

    it("point to --total, and from jq's habits", () => {
      expect(run(["$.ms.sum()"], lines({ ms: 1 }, { ms: 2 }, {})).stderr).to.include("Add --total");
      expect(run(["$.ms.sum()"], lines({ ms: 1 }, { ms: [2, 3] }, { ms: 1 }))).to.eql(succeeds("1\n5\n1\n"));
      const hints = { "--slurp": "--total", "del(.a)": "--remove", "{m: .msg}": "--column", '$.a + " "': ".join()" };
      for (const [habit, hint] of Object.entries(hints))
        expect(run([habit], '{"a":"x"}').stderr, habit).to.include(hint);
    });
  });

  describe(`--total (${engine})`, () => {
    const LOG = lines({ ms: 0.1, k: "a", t: "2026-01-02" }, { ms: [0.2, 3], t: "2026-01-01" }, { k: "b" });
    const total = (path, log = LOG, ...more) => run(["--total", path, ...more], log);

    it("runs each aggregate over all the records, and then the rest of the path", () => {
      const expected = {
        "$.ms.sum()": "3.3",
        "strict $.count()": "3",
        "$.ms ? (@ < $n).max()": "0.2",
        "$.ms.ceiling().avg()": String(5 / 3),
        "$.t.date().min()": '"2026-01-01"',
        '$.k.join("+").upper()': '"A+B"',
        "$.ms.size().sum() / $.count() == 1": "true",
        "$.ms.count().max()": "2",
      };
      for (const [path, result] of Object.entries(expected))
        expect(total(path, LOG, "--json-var", "n=1"), path).to.eql(succeeds(`${result}\n`));
      expect([total("$.ms ? (@ > 9).avg()"), total("$.count()", "")]).to.eql([succeeds(""), succeeds("0\n")]);
      const misspelt = total("$.mss.sum()");
      expect([misspelt.stdout, misspelt.stderr.includes('Did you mean "ms"')]).to.eql(["0\n", true]);
    });

    it("prints no total that a bad record has cut short", () => {
      const log = lines({ n: 1 }, { n: null }, { n: 2 });
      expect(total("$.n.sum()", log)).to.include({ status: 2, stdout: "" });
      expect(total("$.n.sum()", log, "--on-error", "skip")).to.include({ status: 0, stdout: "3\n" });
      for (const path of ["$.n", "$.n.sum() + $.n", "$ ? (@.n > $.n.avg()).count()"])
        expect(total(path, log).stderr).to.include("--total");
    });
  });

  describe(`the command's numbers (${engine})`, () => {
    it("keep every digit in both dialects", () => {
      const log = '{"e":"1772323200123456789"}\n';
      for (const dialect of DIALECTS) {
        expect(run(["--dialect", dialect, "$.e.number() + 1"], log)).to.eql(succeeds("1772323200123456790\n"));
        expect(run(["--dialect", dialect, "--column", "e=$.e.number()"], log)).to.eql(
          succeeds('{"e":1772323200123456789}\n'),
        );
        expect(run(["--dialect", dialect, "$ / 4"], "10")).to.eql(succeeds("2.5\n"));
      }
      expect(run(["--dialect", "postgres", "$ / 3"], "1")).to.eql(succeeds("0.33333333333333333333\n"));
      expect(run(["--total", "$.e.number().sum()"], log + log)).to.eql(succeeds("3544646400246913578\n"));
    });
  });

  describe(`CSV (${engine})`, () => {
    it("takes its columns from the first record, and says what they lack", () => {
      const log = lines(
        { id: 1, u: { n: "a", g: { x: 1 } }, l: [1], o: null },
        { id: 2, u: null, o: { p: 1 } },
        { id: 3, z: 1 },
        { z: 2 },
      );
      expect(run(["--csv"], log)).to.eql({
        status: 0,
        stdout: 'id,u.n,u.g.x,l,o\n1,a,1,[1],\n2,,,,"{""p"":1}"\n3,,,,\n,,,,\n',
        stderr:
          '(standard input):3: The header has no column "z", so that member is left out. Name the columns with --column\n',
      });
      expect(run(["--csv", "$[*]"], '[{"a":1},{"b":2}]')).to.eql(succeeds("a,b\n1,\n,2\n"));
      expect(run(["--csv", "$.id"], log).stdout).to.equal("value\n1\n2\n3\n");
      expect(run(["--csv", "--filter", "$.id == 3", "--mask", "$.z"], log).stdout).to.equal("id,z\n3,***\n");
      expect(run(["--csv"], '{"a.b":1,"a":{"b":2}}')).to.include({ status: 2, stdout: "" });
    });

    it("has a choice of header, delimiter and byte-order mark", () => {
      const log = lines({ a: "x;y", b: "x,y" });
      expect(run(["--csv", "--no-header", "--bom", "--delimiter", ";"], log)).to.eql(succeeds('\ufeff"x;y";x,y\n'));
      for (const flags of [
        ["--csv", "--delimiter", "."],
        ["--csv", "--delimiter", "ab"],
        ["--tsv", "--delimiter", ";"],
        ["$", "--bom"],
      ])
        expect(run(flags, log).status).to.equal(2);
    });

    it("quotes what would end a COPY or start a formula, and leaves numbers alone", () => {
      const fields = (...flags) =>
        run([...flags, "--no-header", "$[*]"], JSON.stringify(["\\.", "x;=1+1", "-12.50", "-1+1", "a\tb\n"])).stdout;
      expect(fields("--csv")).to.equal(`"\\."\n"x;=1+1"\n-12.50\n'-1+1\n"a\tb\n"\n`);
      expect(fields("--tsv", "--escaped")).to.equal("\\\\.\nx;=1+1\n-12.50\n'-1+1\na\\tb\\n\n");
    });
  });

  describe(`--embedded (${engine})`, () => {
    it("takes text after the JSON", () => {
      const log = lines(
        'x {"a":3} took 5ms',
        '[2026-03-01] app.INFO: m {"a":1} []',
        '\x1b[32m{"a":2}\x1b[0m',
        'm {"a":4} {"a":5}',
      );
      expect(run(["--embedded", "$.a"], 'headers={} body={"a":1}')).to.eql(succeeds("1\n"));
      expect(run(["--embedded", "$.a"], log)).to.eql(succeeds("3\n1\n2\n4\n"));
      expect(run(["--embedded", "--filter", "$.a == 3", "--mask", "$.a"], log).stdout).to.equal(
        'x {"a":"***"} took 5ms\n',
      );
    });

    it("takes no piece of a record, and prints no second object unmasked", () => {
      for (const line of ['x {"a":1},"b":2}', 'x {"a":1}]', "[812] started"])
        expect(run(["--embedded", "$"], lines(line)), line).to.include({ status: 2, stdout: "" });
      expect(run(["--embedded", "--mask", "$.a"], lines('m {"a":4} {"a":5}'))).to.include({ status: 2, stdout: "" });
    });
  });
}

describe("the command", () => {
  const file = scratchFolder();

  it("refuses to read its own output", () => {
    const log = file("log", '{"a":1}\n');
    const output = openSync(log, "a");
    const { status, stderr } = spawnCli(["$", log], "", { stdio: ["pipe", output, "pipe"] });
    closeSync(output);
    expect([status, stderr.includes("also the output"), readFileSync(log, "utf8")]).to.eql([2, true, '{"a":1}\n']);
  });

  it("gives the same total and the same count of doubts on several threads", () => {
    const log = file("large", lines({ n: 0.1, t: "2026-01-02" }, { n: "x", t: "2026-01-01" }).repeat(300_000));
    for (const jobs of ["1", "3"]) {
      const { stdout, stderr } = spawnCli([
        "-j",
        jobs,
        "--total",
        '$.n ? (@ > 0).sum() == 30000 && $.t.date().max() == "2026-01-02".date()',
        log,
      ]);
      expect([stdout, stderr.includes("300000 records could not be compared")]).to.eql(["true\n", true]);
    }
    expect(spawnCli(["-j", "3", "--count", "--filter", "$.n > 0", log]).stderr).to.include(
      "300000 records could not be compared",
    );
  });
});
