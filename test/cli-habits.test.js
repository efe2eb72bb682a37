import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { expect } from "chai";
import { cli, COMMAND, scratchFolder, spawnCli, startCli, succeeds } from "./support/cli.js";
import { itLong } from "./support/long.js";
import { ENGINES } from "./support/outcome.js";

const LOG = '{"n":1,"ok":false,"p":"3"}\n\n{"n":2,"ok":true,"p":"4"}\n{"n":"x"}\n';
const withNodeOptions = options => ({ env: { ...process.env, NO_COLOR: "", TERM: "xterm", NODE_OPTIONS: options } });

for (const engine of ENGINES) {
  describe(`the command line, for people used to jq and grep (${engine})`, () => {
    const run = (args, input = LOG) => cli([...args, "--engine", engine], input);
    const file = scratchFolder();

    it("inverts a filter exactly, unknown included", () => {
      const dropped = '{"n":1,"ok":false,"p":"3"}\n{"n":"x"}\n';
      expect(run(["--invert", "$.n > 1"])).to.eql(succeeds(dropped));
      expect(run(["--filter", "--invert", "--no-validate", '$.p == "4"'])).to.eql(succeeds(dropped));
      expect(run(["--invert", "--rules", file("rules.json", '{"a":"$.n > 1"}')])).to.eql(succeeds(dropped));
      expect(run(["--invert", "$.n > 1", "--column", "n=$.n"])).to.eql(succeeds('{"n":1}\n{"n":"x"}\n'));
    });

    it("numbers the lines, and names the file if there are several", () => {
      const [a, b] = [file("a", LOG), file("b", '\n{\n"n":5}')];
      expect(run(["--line-number", "$.n"])).to.eql(succeeds('1:1\n3:2\n4:"x"\n'));
      expect(run(["--line-number", "--filter", "$.n > 1", a, b]).stdout).to.equal(
        `${a}:3:{"n":2,"ok":true,"p":"4"}\n${b}:2:{"n":5}\n`,
      );
      expect(run(["--line-number", "--csv", "--column", "n=$.n"]).stdout).to.equal("line,n\n1,1\n3,2\n4,x\n");
    });

    it("takes variables from a file, and lists keep their order and repeats", () => {
      const vars = ["--vars", file("vars.json", '{"ids": [2, 2, 7], "n": 1}')];
      expect(run([...vars, "$ ? (@.n == $ids[*]).n"]).stdout).to.equal("2\n");
      expect(run([...vars, "$ ? (@.n == $ids[*] && $ids.size() == 3).n"]).stdout).to.equal("2\n");
      expect(run([...vars, "--json-var", "n=2", "$ ? (@.n == $n).n"]).stdout).to.equal("2\n");
    });

    it("reads sequences and Python's numbers without a flag, and prints those as they were", () => {
      expect(run(["$.*"], '\x1e{"a":NaN,"b":[null,-Infinity]}\n')).to.eql(succeeds("NaN\n[null,-Infinity]\n"));
    });

    it("prints a numeric column with all its digits, and a table's columns as written", () => {
      const table = '{"path":"$","columns":{"b":{"path":"$.a","returning":"numeric"},"2024":"1"}}';
      expect(run(["--csv", "--table", file("t.json", table)], '{"a":"1234567890123456.789"}').stdout).to.equal(
        "b,2024\n1234567890123456.789,1\n",
      );
      expect(run(["$.n.number()", "--column", "v=$"])).to.include({ status: 2, stdout: '{"v":1}\n{"v":2}\n' });
    });

    const ADVICE = [
      [["-c", "$.n"], "--count"],
      [["--count", "$.n > 1"], "Add --filter"],
      [["$.n > 1", "--column", "n=$.n"], "Add --filter"],
      [["--filter", "$.n > 1"], "Add --each", '[{"n":1},\n{"n":2}]\n'],
      [["--filter", "$.ok"], "Add == true"],
      [["$.**.n"], "[duplicate-descendants]"],
      [["--filter", "$.p <= 3"], ".number()"],
      [["--filter", "$.p == 3"], ".number()", '{"p":"3"}\n{"p":null}'],
      [["--filter", "$.n > $n", "--var", "n=1"], "--json-var", '{"n":2}'],
      [["$ ? (@.ok == true).N"], 'Did you mean "n"'],
      [["--filter", "$.id == 1"], 'no member "id"', '{"user":{"id":1}}'],
    ];
    for (const [args, advice, input] of ADVICE) {
      it(`advises once on ${args.join(" ")}, unless it is quiet`, () => {
        const { stdout, stderr } = run(args, input);
        expect(stderr.split("sqljsonpath: "), stderr).to.have.length(2);
        expect(stderr).to.include(advice);
        expect(run([...args, "--quiet"], input)).to.eql(succeeds(stdout));
      });
    }

    it("gives no advice where a filter is right and merely matches nothing", () => {
      expect(run(["--filter", "$.n > 5"], LOG.replace('"x"', "null"))).to.eql(succeeds(""));
      expect(run(["--filter", "$.a[*].b > 5"], '{"a":[{"b":1},{}]}')).to.eql(succeeds(""));
      expect(run(["--filter", '$."é" > 5'], '{"\\u00e9":1}\n{}')).to.eql(succeeds(""));
      expect(run(["--filter", "$[0] > 5"], "[1]\n[2]\n")).to.eql(succeeds(""));
    });
  });
}

describe("the command line", () => {
  const file = scratchFolder();

  it("suggests the flag that was meant", () => {
    const slips = {
      "--fitler": "--filter",
      "--arg": "--var",
      "--raw-output": "--raw",
      "-filter": "--filter",
      "-count": "--count",
    };
    for (const [slip, meant] of Object.entries(slips)) {
      const { status, stderr } = cli([slip, "$"]);
      expect([status, stderr.includes(`Did you mean ${meant}`)], stderr).to.eql([2, true]);
    }
  });

  it("names the flag that reads what it refuses, and reads it with that", () => {
    const cases = [
      ['{"a":1,}', ["--relaxed"]],
      ['10:00 {"a":1}', ["--embedded"]],
      [Buffer.from('{"a":1,"\xe9":2}', "latin1"), ["--encoding", "windows-1252"]],
      ['{"b":[{"a":1}]}', ["--each-in", "$.b"], ["--each"]],
      ['{"b":[{"a":1}]}', ["--each-in", "$.b"], ["--max-record-size=9"]],
      ['oops\n{"a":1}', ["--on-error", "skip"]],
    ];
    for (const [input, flags, others = []] of cases) {
      expect(cli(["$.a", ...others], input).stderr).to.include(flags[0]);
      expect(cli(["$.a", ...flags], input)).to.include({ status: 0, stdout: "1\n" });
    }
  });

  it("reads its own files as Windows editors save them, with comments and trailing commas", () => {
    const savers = [
      text => `\ufeff${text}`,
      text => Buffer.from(`\ufeff${text}`, "utf16le"),
      text => Buffer.from(text, "latin1"),
    ];
    for (const save of savers) {
      const saved = members => file("saved", save(`// é\r\n{\r\n  ${members}, /* c */\r\n}\r\n`));
      const run = (...args) => cli([...args, "--encoding", "windows-1252"], '\ufeff{"a":"é"}').stdout;
      expect(run("--rules", saved('"é": "$.a == \\"é\\""'))).to.equal('["é"]\n');
      expect(run("--table", saved('"path": "$", "columns": { "é": "$.a", }'))).to.equal('{"é":"é"}\n');
      expect(run("--vars", saved('"v": "é"'), "$.a == $v")).to.equal("true\n");
      expect(run("-f", file("path", save('$.a == "é"\r\n')))).to.equal("true\n");
    }
    expect(cli(["compile", file("queries", '\ufeff{ "big": "$.a", // c\r\n }')]).stdout).to.include("big");
  });

  it("indents and colours on a terminal", () => {
    const terminal = withNodeOptions("--import=data:text/javascript,process.stdout.isTTY=true");
    expect(spawnCli(["$"], "[1]", terminal).stdout).to.equal("[\n  \x1b[36m1\x1b[0m\n]\n");
    expect(spawnCli(["--compact", "$"], "[1]", terminal).stdout).to.equal("[1]\n");
  });

  it("completes every flag of --help, in each shell", () => {
    const flags = cli(["--help"]).stdout.match(/(?<=^ {2}(?:-\w,| {3}) --)[\w-]+/gm);
    expect(flags).to.include("each-in");
    for (const [shell, mark] of Object.entries({ bash: "--", zsh: "--", fish: "-l " })) {
      const { stdout } = cli(["completion", shell]);
      for (const flag of flags) expect(stdout).to.include(mark + flag);
    }
    const script = file("completion", cli(["completion", "bash"]).stdout);
    const complete = words =>
      execFileSync("bash", [
        "-c",
        `. ${script}; COMP_WORDS=(x ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _sqljsonpath; echo "\${COMPREPLY[*]}"`,
      ]);
    expect(["--ea", "--on-error sk", "compile --f", "exp"].map(words => String(complete(words)).trim())).to.eql([
      "--each --each-in",
      "skip",
      "--format",
      "explain",
    ]);
  });

  it("goes on when standard error is closed", async () => {
    const child = startCli(["--on-error", "skip", "$"]);
    let stdout = "";
    child.stdout.on("data", text => (stdout += text));
    child.stderr.destroy();
    child.stdin.end("oops\n1\n");
    expect([await once(child, "close"), stdout]).to.eql([[0, null], "1\n"]);
  });

  describe("on a large input", () => {
    const [line, count] = [`{"n":1,"pad":"${"x".repeat(200)}"}\n`, 320_000];
    before(() => file("large", `${line.repeat(count)}{"n":2}\n`));

    it("numbers the lines across threads", () => {
      expect(spawnCli(["-j", "3", "--line-number", "--filter", "$.n == 2", file("large")])).to.eql(
        succeeds(`${count + 1}:{"n":2}\n`),
      );
    });

    it("keeps within a limit on its address space", function () {
      // Later releases of Node need more than this just to start.
      const limited = (...args) =>
        spawnSync("sh", ["-c", 'ulimit -v 1500000; exec "$@"', "sh", process.execPath, ...args], { encoding: "utf8" });
      if (limited("-e", "").status !== 0) this.skip();
      expect(limited(COMMAND, "--count", "-j", "4", "$.n", file("large"))).to.include({
        status: 0,
        stdout: `${count + 1}\n`,
      });
    });

    itLong("names the file and line where a worker ran out of memory", () => {
      const input = file("huge", `1\n2\n[${"{},".repeat(3_000_000)}1]\n`);
      const { status, stderr } = spawnCli(
        ["-j", "4", "--count", "$.**", input],
        "",
        withNodeOptions("--max-old-space-size=60"),
      );
      expect([status, stderr]).to.eql([2, stderr.match(/^.*huge:3: Out of memory.*\n/)?.[0]]);
    });
  });
});
