import { join } from "node:path";
import { expect } from "chai";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { serveFiles } from "../playground/server.js";
import { packedProject, ROOT, run, start } from "./support.js";

describe("in Chromium, under script-src 'self'", () => {
  let browser, page;

  before(async () => {
    const executablePath = process.env.CHROMIUM ?? run("which", ["chromium"]).trim();
    browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--disable-background-networking"] });
  });
  after(() => browser?.close());

  beforeEach(async () => {
    page = await browser.newPage();
    await page.addInitScript(() => {
      window.violations = [];
      addEventListener("securitypolicyviolation", event => window.violations.push(event.blockedURI));
    });
  });

  /** Reports are queued as tasks, so this waits for one more turn. */
  const violations = () =>
    page.evaluate(() => new Promise(resolve => setTimeout(() => resolve(window.violations), 100)));

  /** Bundles a script that sets `window.result`, and runs it in a page. */
  async function resultOf(contents, policy) {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: packedProject().folder },
      bundle: true,
      format: "esm",
      write: false,
    });
    const server = await serveFiles(
      { "index.html": '<script type="module" src="app.js"></script>', "app.js": outputFiles[0].text },
      0,
      policy,
    );
    await page.goto(server.url).finally(server.close);
    return page.evaluate(() => window.result);
  }

  const using = entry => `import { compile } from "${entry}";
    const statement = compile("$[*] ? (@ > 1)"); window.result = [statement.all([1, 2]), statement.engine];`;

  it("a precompiled module runs with no violation", async () => {
    const { file, folder } = packedProject();
    run(
      file("node_modules/.bin/sqljsonpath"),
      ["compile", file("web.json", '{ "big": "$[*] ? (@ > 1)" }'), "-o", "web.js"],
      folder,
    );
    expect(await resultOf('import { big } from "./web.js"; window.result = big.all([1, 2]);')).to.eql([2]);
    expect(await violations()).to.eql([]);
  });

  it("the interpreter entry runs with no violation", async () => {
    expect([await resultOf(using("sqljsonpath/interpreter")), await violations()]).to.eql([[[2], "interpreter"], []]);
  });

  it("auto falls back, after one refusal", async () => {
    expect([await resultOf(using("sqljsonpath")), await violations()]).to.eql([[[2], "interpreter"], ["eval"]]);
  });

  describe("overJson", () => {
    const filtering = entry => `import { compile } from "${entry}"; import { overJson } from "sqljsonpath/records";
      const { test, route } = overJson(compile('$.a == "é"'));
      window.result = [test(new TextEncoder().encode('{"a":"é"}')), test('{"a":"e"}'), route];`;

    it("parses, with no violation, for a statement on the interpreter", async () => {
      expect([await resultOf(filtering("sqljsonpath/interpreter")), await violations()]).to.eql([
        [true, false, "parse"],
        [],
      ]);
    });

    it("scans where the policy allows code", async () => {
      const policy = "script-src 'self' 'unsafe-eval'";
      expect([await resultOf(filtering("sqljsonpath"), policy), await violations()]).to.eql([
        [true, false, "wasm"],
        [],
      ]);
    });

    it("scans for the interpreter where the policy allows only WebAssembly", async () => {
      const script = filtering("sqljsonpath/interpreter").replace(`"é"'))`, `"é"'), { wasm: true })`);
      const policy = "script-src 'self' 'wasm-unsafe-eval'";
      expect([await resultOf(script, policy), await violations()]).to.eql([[true, false, "wasm"], []]);
    });

    it("reads shared and resizable buffers, which the browser's decoder refuses", async () => {
      const script = `import { compile } from "sqljsonpath/interpreter"; import { overJson } from "sqljsonpath/records";
        const shared = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer;
        window.result = [shared, new ArrayBuffer(3, { maxByteLength: 9 })].map(buffer => {
          const bytes = new Uint8Array(buffer, 0, 3);
          bytes.set(new TextEncoder().encode("[7]"));
          return overJson(compile("$[0]")).first(bytes);
        });`;
      expect(await resultOf(script)).to.eql([7, 7]);
    });

    it("parses, after one refusal, for a precompiled statement", async () => {
      const { file, folder } = packedProject();
      run(
        file("node_modules/.bin/sqljsonpath"),
        ["compile", file("one.json", '{ "one": "$.a == 1" }'), "-o", "one.js"],
        folder,
      );
      const script = `import { one } from "./one.js"; import { overJson } from "sqljsonpath/records";
        window.result = [overJson(one).test('{"a":1}'), overJson(one).route];`;
      expect([await resultOf(script), await violations()]).to.eql([[true, "parse"], ["wasm-eval"]]);
    });
  });

  describe("the playground", () => {
    let server;
    before(
      async () => (server = await start(process.execPath, [join(ROOT, "playground/serve.js"), "0"], /http:\S+\n/)),
    );
    after(() => server.child.kill());
    beforeEach(() => page.goto(server.found[0].trim()));

    it("shows results, the tree and the code as you type, with no violation", async () => {
      expect(await page.textContent("#results")).to.equal("1\n3");
      await page.fill("#path", "$.orders.size()");
      expect(await page.textContent("#results")).to.equal("3");
      expect(await page.textContent("#tree")).to.include('member "orders"');
      expect(await page.textContent("#code")).to.include('doc["orders"]');
      expect(await violations()).to.eql([]);
    });

    it("completes from the document, underlines mistakes and shows types, with no violation", async () => {
      const accept = async label => {
        await page.locator(".cm-tooltip-autocomplete [aria-selected]", { hasText: label }).waitFor();
        // CodeMirror ignores a key that comes as the list opens.
        await page.waitForTimeout(150);
        await page.keyboard.press("Enter");
      };
      await page.fill("#path", "");
      await page.keyboard.type("$.ord");
      await accept("orders");
      await page.keyboard.type(" ? (@.tot");
      await accept("total");
      await page.keyboard.type(" > ");
      expect(await page.textContent("#path")).to.equal("$.orders ? (@.total > ");
      expect(await page.textContent(".cm-lintRange-error")).to.equal("> ");
      await page.keyboard.type('"100").id');
      await page.hover(".cm-lintRange-warning .cm-sqljsonpath-member");
      expect(await page.textContent(".cm-diagnostic")).to.include("Write 100 without quotes");
      expect(await page.textContent(".cm-sqljsonpath-type")).to.equal("number");
      await page.keyboard.type("[$mni]");
      expect(await page.textContent(".cm-lintRange-error:has-text('mni')")).to.equal("$mni");
      const colourOf = kind =>
        page
          .locator(`.cm-sqljsonpath-${kind}`)
          .first()
          .evaluate(one => getComputedStyle(one).color);
      expect(await colourOf("string")).not.to.equal(await colourOf("member"));
      expect(await violations()).to.eql([]);
    });

    it("marks the matches in the document, or says why there are none", async () => {
      await page.fill("#document", '{"a": [1, {"b/": "x]"}, 1.50], "b/": 2}');
      await page.fill("#path", 'strict $.a.** ? (@ == "x]" || @ > 1)');
      expect(await page.locator("#marked mark").allTextContents()).to.eql(['"x]"', "1.50"]);
      expect(await page.isVisible("#trace")).to.equal(false);
      await page.fill("#path", "$.a[0] > 1");
      expect(await page.innerText("#trace")).to.include("At /a/0: $.a[0] > 1 is false");
      expect(await page.locator("#marked mark").allTextContents()).to.eql(["1"]);
    });

    it("marks the place of an error or a warning", async () => {
      await page.selectOption("#example", "Strict mode");
      expect(await page.textContent(".error mark")).to.equal(".coupon");
      await page.selectOption("#example", "A warning");
      expect(await page.textContent(".warning mark")).to.equal(".**");
    });

    it("keeps its state in the URL, and users' text as text", async () => {
      await page.fill("#document", '"<img src=x>"');
      await page.fill("#path", '$ ? (@ != "<img src=y>" || 1 == 2)');
      await page.reload();
      expect(await page.textContent("#results")).to.equal('"<img src=x>"');
      expect(await page.locator("img").count()).to.equal(0);
    });
  });
});
