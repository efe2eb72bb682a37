import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { openSync, readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { cli, scratchFolder, spawnCli, startCli, succeeds } from "./support/cli.js";
import { ENGINES } from "./support/outcome.js";

const LOG = '{"n": 1, "s": "é😀"}\n{"n":2.50,"s":"b"}\n{"n":3}\n';

for (const engine of ENGINES) {
  describe(`the command line's output (${engine})`, () => {
    const run = (args, input = LOG) => cli([...args, "--engine", engine], input);
    const file = scratchFolder();

    it("is a line of JSON for each result, or raw, pretty, counted or cut short", () => {
      expect(run(["$.s"])).to.eql(succeeds('"é😀"\n"b"\n'));
      expect(run(["--raw", "$.s"])).to.eql(succeeds("é😀\nb\n"));
      expect(run(["--pretty", "--first", "$"])).to.eql(succeeds('{\n  "n": 1,\n  "s": "é😀"\n}\n'));
      expect(run(["--count", "$.s"])).to.eql(succeeds("2\n"));
    });

    it("is the records that pass, byte for byte, with --filter", () => {
      expect(run(["--filter", "$.n < 3"], ` ${LOG.replace("\n", " \r\n")}`).stdout).to.equal(
        ' {"n": 1, "s": "é😀"} \r\n{"n":2.50,"s":"b"}\n',
      );
      expect(run(["--filter", "$.n < 3"], '{\n  "n": 1.0,\n  "s": "a b"\n}').stdout).to.equal('{"n":1.0,"s":"a b"}\n');
    });

    it("has each result's pointer, with --locations", () => {
      const input = '{"a":[{"n":9007199254740993},{"m":1}],"z":0}\n';
      expect(run(["--locations", "$.a.n"], input)).to.eql(succeeds('{"pointer":"/a/0/n","value":9007199254740993}\n'));
      expect(run(["--locations", "$.a.size()"], input)).to.eql(succeeds('{"pointer":null,"value":2}\n'));
      expect(run(["--locations", "$ ? (@.z == 0)"], input).stdout).to.equal(`{"pointer":"","value":${input.trim()}}\n`);
    });

    it("comes with the trace of each record that is dropped, with --why", () => {
      const { status, stdout, stderr } = run(["--filter", "--why", "$.total > 1"], '{"total":2}\n{"totl":2}\n');
      expect([status, stdout]).to.eql([0, '{"total":2}\n']);
      expect(stderr).to.match(/^\(standard input\):2: .*\n.*"total". Did you mean "totl"\?\n$/);
    });

    it("is an object for each item, or for each record that is kept, with --column", () => {
      const columns = ["--column", "n=$.n", "--column", "s=$.s"];
      expect(run(columns)).to.eql(succeeds('{"n":1,"s":"é😀"}\n{"n":2.5,"s":"b"}\n{"n":3,"s":null}\n'));
      expect(run([...columns, file("log.jsonl", LOG), "--count"]).stdout).to.equal("3\n");
      expect(run([...columns, "--filter", "$.m > 1"], '{"m":1}\n{"m":2,"n":{"a":1}}').stdout).to.equal(
        '{"n":{"a":1},"s":null}\n',
      );
      expect(run([...columns, "$.a[*]"], '{"a":[{"n":1},{"s":[2]}]}').stdout).to.equal(
        '{"n":1,"s":null}\n{"n":null,"s":[2]}\n',
      );
    });

    it("is rows under a header, with --csv and --tsv", () => {
      const input =
        '["a,b", "q\\"", "x\\ny", "t\\tu", "", null, true, -1, 9007199254740993, 0.12345678901234567890, {"a":[1]}, "=1+1", "-1"]';
      const lines = (...args) =>
        run(["$[*]", "--column", "v=$", "--column", "2=1", ...args], input).stdout.split(/[,\t][12]\n/);
      const shared = ['""', "", "true", "-1", "9007199254740993", "0.12345678901234567890", '"{""a"":[1]}"'];
      expect(lines("--csv")).to.eql(["v", '"a,b"', '"q"""', '"x\ny"', "t\tu", ...shared, "'=1+1", "-1", ""]);
      expect(lines("--tsv", "--allow-formulas")).to.eql([
        "v",
        "a,b",
        '"q"""',
        '"x\ny"',
        '"t\tu"',
        ...shared,
        "=1+1",
        "-1",
        "",
      ]);
      expect(run(["--csv", "--column", "n=$"], "1500000000007 9007199199999999 2147483648.5").stdout).to.equal(
        "n\n1500000000007\n9007199199999999\n2147483648.5\n",
      );
      expect(run(["--csv", "--column", "@a=$.a"], "{}").stdout).to.equal(`'@a\n""\n`);
    });

    it("is the rows of a table in a file, with --table", () => {
      const table = columns => ["--table", file("table.json", JSON.stringify({ path: "$", columns })), "--csv"];
      const nested = { id: "$.id", lines: { nested: "$.l[*]", columns: { day: { path: "$", returning: "date" } } } };
      expect(run(table(nested), '{"id":1,"l":["2026-03-01 10:00","x"]}\n{"id":2}')).to.eql(
        succeeds("id,day\n1,2026-03-01\n1,\n2,\n"),
      );
      expect(run(table({ id: { paht: "$" } })).stderr).to.match(/table.json: Column "id": .*Did you mean "path"/);
      expect(run(table({ id: { path: "$.id", onEmpty: "error" } })).stderr).to.match(/:1: Column "id" needs an item/);
    });

    it("follows variables, dialect, zone and a path from a file", () => {
      expect(run(["$ ? (@.s == $s || @.n == $n).n", "--var", "s=b", "--json-var", "n=3"]).stdout).to.equal("2.5\n3\n");
      expect(run(["--dialect", "postgres", "$ + 0.2"], "0.1").stdout).to.equal("0.3\n");
      expect(run(["--time-zone", "-08:00", "-r", "$.datetime()"], '"2020-01-01"').stdout).to.equal(
        "2020-01-01T08:00:00.000Z\n",
      );
      expect(run(["-f", file("path.txt", "\ufeff$.n /* all */\r\n")]).stdout).to.equal("1\n2.5\n3\n");
    });

    it("loses no digit", () => {
      const input = '{"id":9007199254740993,"x":[0.10000000000000000001,1e400]}\n{"id":9007199254740992}\n';
      expect(run(["--filter", "$[0] != $[1]"], "[9007199254740993,9007199254740992]").stdout).to.have.length.above(0);
      expect(
        run(["--filter", "$.a != $.b"], '{"a":9007199254740993,"b":9007199254740992}').stdout,
      ).to.have.length.above(0);
      expect(run(["$ ? (@.id == 9007199254740993)"], input).stdout).to.equal(input.split("\n")[0] + "\n");
      expect(run(["$.id ? (@ == $id) + 2", "--json-var", "id=9007199254740993", "--first"], input).stdout).to.equal(
        "9007199254740995\n",
      );
    });

    it("sets the exit status as grep and jq do", () => {
      const paths = ["$.s", "$.x", "$.n > 5"];
      expect(paths.map(path => run(["-e", path]).status)).to.eql([0, 1, 1]);
      expect(run(["$.x"]).status).to.equal(0);
    });

    it("lists each record's matching rules in the order written", () => {
      const rules = file("rules.json", '{ "b": "$.n > 1", "2": { "path": "$.s == $s", "variables": { "s": "b" } } }');
      expect(run(["--rules", rules])).to.eql(succeeds('[]\n["b","2"]\n["b"]\n'));
    });

    it("names the file and line of an evaluation error, after the earlier results", () => {
      const { status, stdout, stderr } = run(["strict $.s", file("log.jsonl", LOG)]);
      expect([status, stdout]).to.eql([2, '"é😀"\n"b"\n']);
      expect(stderr).to.match(/log\.jsonl:3: The object has no member \.s/);
    });
  });
}

describe("the command line's input", () => {
  const file = scratchFolder();
  const utf16 = text => Buffer.from(text, "utf16le");
  const pretty = LOG.trim()
    .split("\n")
    .map(line => JSON.stringify(JSON.parse(line), null, 2));
  const forms = {
    "CRLF, blank lines and no final newline": LOG.trim().replaceAll("\n", "\r\n\r\n"),
    "a byte-order mark": `\ufeff${LOG}`,
    "UTF-16LE": utf16(`\ufeff${LOG}`),
    "UTF-16BE with no mark": utf16(LOG).swap16(),
    "gzip, in two members": Buffer.concat([gzipSync(LOG.slice(0, 5)), gzipSync(LOG.slice(5))]),
    "gzipped UTF-16": gzipSync(utf16(`\ufeff${LOG}`)),
    "indented documents": pretty.join("\n"),
    "documents with nothing between them": pretty.join(""),
  };
  for (const [name, content] of Object.entries(forms)) {
    it(`may have ${name}`, () =>
      expect(cli(["$.*", file("input", content)])).to.eql(succeeds('1\n"é😀"\n2.5\n"b"\n3\n')));
  }

  it("may be the elements of an array", () => {
    expect(cli(["--each", "strict $.n"], `[\n${pretty.join(",\n")}\n]\n[]`)).to.eql(succeeds("1\n2.5\n3\n"));
    expect(cli(["--each", "$.n"], LOG)).to.include({ status: 2, stdout: "" });
    expect(cli(["--each", "$"], "[1,2,")).to.include({ status: 2, stdout: "1\n2\n" });
  });

  it("stops at a bad record, naming its line and the cause", () => {
    const cases = [
      ['1\n{"a":\n{"a":1}\n', /:2: Invalid JSON/],
      ['1\n{\n  "a": 1,\n  "b": oops\n}\n', /:4: Invalid JSON/],
      [Buffer.from('1\n"\xe9"\n', "latin1"), /:2: .*not valid UTF-8/],
      [utf16('1\n"\ud800"\n'), /:2: .*not valid/],
      [gzipSync("1\n").subarray(0, -4), /:2: .*gzip/],
    ];
    for (const [input, message] of cases) {
      const { status, stdout, stderr } = cli(["$"], input);
      expect([status, stdout]).to.eql([2, "1\n"]);
      expect(stderr).to.match(message);
    }
  });

  it("goes on past bad records when asked, and counts them", () => {
    const input = `{"n":1}\n{"n":\n{"n":2}\nnot json\n{"n":"cut\n{}\n{"n":"${"x".repeat(200_000)}"}\n{"n":3}\n`;
    const { status, stdout, stderr } = cli(["--on-error", "skip", "--max-record-size", "1K", "strict $.n"], input);
    expect([status, stdout]).to.eql([0, "1\n2\n3\n"]);
    expect(stderr.match(/(?<=:)\d+(?=:)/g)).to.eql(["2", "4", "5", "6", "7"]);
    expect(stderr).to.include("skipped 5 records");
  });

  it("makes no record of a part of a bad one, and drops none beside it", () => {
    const skipping = input => cli(["--on-error", "skip", "$"], input);
    for (const bad of ["404 not found", '[\n{"a":1},\n{"a":x},\n{"a":3}\n]', '{"a":x}']) {
      const { stdout, stderr } = skipping(`[1] \n${bad}\n[2] {"a":x} [3]`);
      expect([stdout, stderr.includes("skipped 2 records")]).to.eql(["[1]\n[2]\n[3]\n", true]);
    }
    expect(skipping(Buffer.from([0xfd, 0x37, 0x7a, 0x58, 0x5a, 0]))).to.include({ status: 2 });
  });

  it("reports a directory on standard input", () => {
    expect(spawnCli(["$"], undefined, { input: undefined, stdio: [openSync("."), "pipe", "pipe"] })).to.include({
      status: 2,
    });
  });

  it("ends at --first without waiting for the writer of a named pipe", async () => {
    execFileSync("mkfifo", [file("pipe")]);
    const pipe = await open(file("pipe"), "r+");
    await pipe.write("1\n");
    expect(spawnCli(["--first", "$", file("pipe")])).to.eql(succeeds("1\n"));
    await pipe.close();
  });

  it("reports a file that it cannot read, and reads the others", () => {
    const { status, stdout, stderr } = cli(["$", file("absent"), "-"], "1");
    expect([status, stdout]).to.eql([2, "1\n"]);
    expect(stderr).to.include("absent: no such file");
  });

  it("keeps its order and its line numbers across threads", () => {
    const count = 800_000;
    const lines = Array.from({ length: count }, (_, n) => `{"n":${n},"pad":"${"x".repeat(70)}"}\n`);
    const { status, stdout, stderr } = spawnCli([
      "--jobs",
      "3",
      "$.n",
      file("large.jsonl", `${lines.join("")}oops\n1\n`),
    ]);
    expect(stdout === lines.map((_, n) => `${n}\n`).join("")).to.equal(true);
    expect([status, stderr.includes(`:${count + 1}: Invalid JSON`)]).to.eql([2, true]);
  });
});

describe("the command line in a pipe", () => {
  it("prints a record as soon as its line is complete", async () => {
    const child = startCli(["$.n"]);
    for (const n of [1, 2]) {
      child.stdin.write(`{"n":${n}}\n`);
      expect(String(await once(child.stdout, "data"))).to.equal(`${n}\n`);
    }
    child.stdin.end();
    expect(await once(child, "exit")).to.eql([0, null]);
  });

  it("refuses a record that is too large without waiting for its end", async () => {
    const child = startCli(["--max-record-size", "1K", "$"]);
    child.stdin.write(`["${"x".repeat(5000)}`);
    expect(await once(child, "exit")).to.eql([2, null]);
  });

  it("ends quietly when the reader has gone", async () => {
    const child = startCli(["$[*]"]);
    let stderr = "";
    child.stderr.on("data", text => (stderr += text));
    child.stdout.destroy();
    child.stdin.write("[1, 2, 3]\n");
    expect([await once(child, "close"), stderr]).to.eql([[0, null], ""]);
  });
});

describe("the command line's other answers", () => {
  it("are help and the version", () => {
    expect(cli(["--help"]).stdout).to.include("Examples:");
    expect(spawnCli(["--version"]).stdout.trim()).to.equal(JSON.parse(readFileSync("package.json", "utf8")).version);
  });

  it("explain a path", () => {
    const { stdout } = cli(["explain", "$.**.a"]);
    for (const part of ['$.**."a"', "duplicate-descendants", '→ key "a"', "function test1"])
      expect(stdout).to.include(part);
  });

  it("name a mistake before reading anything", () => {
    const cases = [
      [[], "path is needed"],
      [["--nope", "$"], "--nope"],
      [["$..a"], ".**"],
      [["$x"], "--var x="],
      [["$", "--json-var", "x={"], "Invalid JSON"],
      [["$", "--time-zone", "Mars"], "Mars"],
      [["$", "-j", "0"], "--jobs"],
    ];
    for (const [args, message] of cases) {
      const { status, stderr } = cli(args);
      expect([status, stderr.includes(message)], stderr).to.eql([2, true]);
    }
  });
});
