// Runs the examples in the README and in docs/: `js` and `ts` blocks, `console` blocks, and tables of path, document and result.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect } from "chai";
import { precompile } from "sqljsonpath/precompile";
import { COMMAND, scratchFolder } from "./support/cli.js";
import { itGives } from "./support/engines.js";
import { ROOT } from "./support/node.js";
import { transpiled, typeErrors } from "./support/typescript.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map(name => `docs/${name}`)].filter(name =>
  name.endsWith(".md"),
);

/** `x; // => y` and `x; // throws CODE` become assertions. */
const asserting = code =>
  `import assert from "node:assert/strict";\n${code}`
    .replace(/^(.+); \/\/ => (.+)$/gm, "assert.deepEqual($1, $2);")
    .replace(/^(.+); \/\/ throws (\w+).*$/gm, 'assert.throws(() => $1, { code: "$2" });');

function rowsOf(text) {
  const tables = text.matchAll(/^\| Path \| Document \| Items \|.*\n\|.*\n((?:\|.*\n)+)/gm);
  return [...tables].flatMap(([, body]) =>
    body
      .trim()
      .split("\n")
      .map(row => {
        const [path, doc, items] = [...row.matchAll(/`(.*?)`/g)].map(([, cell]) => cell.replaceAll("\\|", "|"));
        return [path, JSON.parse(doc), items.startsWith("[") ? JSON.parse(items) : items];
      }),
  );
}

for (const page of PAGES) {
  describe(`the examples in ${page}`, () => {
    const text = readFileSync(join(ROOT, page), "utf8");
    const file = scratchFolder();

    function runTranscript(transcript) {
      const command = file("sqljsonpath", `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`);
      chmodSync(command, 0o755);
      // The real npx would look for the package in the registry.
      chmodSync(file("npx", '#!/bin/sh\nexec "$@"\n'), 0o755);
      const options = {
        cwd: dirname(command),
        encoding: "utf8",
        env: { PATH: dirname(command) + delimiter + process.env.PATH },
      };
      for (const [, line, output] of transcript.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        expect(spawnSync("sh", ["-c", `{ ${line}; } 2>&1`], options).stdout, line).to.equal(output);
      }
    }

    for (const { 1: language, 2: code, index } of text.matchAll(/^```(js|ts|console)\n([^]*?)^```/gm)) {
      it(`hold at line ${text.slice(0, index).split("\n").length}`, () => {
        if (language === "console") runTranscript(code);
        else
          execFileSync(process.execPath, [file("example.js", transpiled(asserting(code)))], {
            cwd: file(""),
            stdio: "pipe",
          });
      });
    }
    if (rowsOf(text).length > 0) itGives("hold in the tables", rowsOf(text));
  });
}

describe("the examples in all the pages", () => {
  const file = scratchFolder();

  it("are on pages whose links lead somewhere", () => {
    const anchorsOf = page =>
      [...readFileSync(page, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    for (const page of PAGES) {
      const prose = readFileSync(join(ROOT, page), "utf8").replace(/^```[^]*?^```|`.*?`/gm, "");
      for (const [link, name, anchor] of prose.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
        const target = name ? join(ROOT, dirname(page), name) : join(ROOT, page);
        expect(anchor ? anchorsOf(target).includes(anchor) : existsSync(target), `${page}: ${link}`).to.equal(true);
      }
    }
  });

  it("type-check under strict", () => {
    file("queries.d.ts", precompile({ large: "$.total > $min" }).types);
    const blocks = PAGES.flatMap(page => [
      ...readFileSync(join(ROOT, page), "utf8").matchAll(/^```[jt]s\n([^]*?)^```/gm),
    ]);
    expect(typeErrors(blocks.map(([, code], i) => file(`example${i}.ts`, code)))).to.eql([]);
  });
});
