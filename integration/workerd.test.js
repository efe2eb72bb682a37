import { expect } from "chai";
import { build } from "esbuild";
import { packedProject, run, tool } from "./support.js";

// `workerd test` runs the `test` handler, which sends the worker a request without needing a socket.
const WORKER = `import { compile } from "sqljsonpath";
  const early = compile("$.a");
  const engineAtStart = early.test({ a: 1 }) && early.engine;
  const worker = {
    fetch() {
      const late = compile("$[*] ? (@ > 1)");
      return Response.json([engineAtStart, early.all({ a: 1 }), late.all([1, 2]), late.engine]);
    },
    async test(_, env) {
      console.log("answer", await (await env.self.fetch("http://worker/")).text());
    },
  };
  export default worker;`;

const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [(name = "main", worker = (
    modules = [(name = "worker.js", esModule = embed "worker.js")],
    bindings = [(name = "self", service = "main")],
    compatibilityDate = "2025-09-01",
  ))]);`;

// Workers compile WebAssembly from bytes only while they start.
const overJsonWorker = first => `import { compile } from "sqljsonpath"; import { overJson } from "sqljsonpath/records";
  const statement = compile("$.a > 1");
  const filter = statement.test({}) || overJson(statement);
  ${first}
  export default {
    test() { console.log("answer", JSON.stringify([filter.test('{"a":2}'), filter.test('{"a":0}'), filter.route])); },
  };`;

const lateWorker = `import { compile } from "sqljsonpath"; import { filterRecords, overJson } from "sqljsonpath/records";
  export default {
    async test() {
      const statement = compile("$.a > 1");
      const filter = overJson(statement, { wasm: true });
      let kept = "";
      for await (const bytes of filterRecords(statement, { wasm: true })('{"a":1}\\n{"a":2}\\n')) kept += new TextDecoder().decode(bytes);
      console.log("answer", JSON.stringify([statement.engine, filter.route, filter.test('{"a":2}'), kept, overJson(statement).route]));
    },
  };`;

async function answerWith(conditions, contents = WORKER) {
  const { file, folder } = packedProject();
  await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    format: "esm",
    conditions,
    outfile: file("worker.js"),
  });
  const workerd = tool("@cloudflare/workerd-linux-64/bin/workerd");
  const output = run("sh", ["-c", '"$0" test "$1" 2>&1', workerd, file("worker.capnp", CONFIG)], folder);
  return JSON.parse(/answer (.*)/.exec(output)[1]);
}

describe("in workerd", () => {
  it("the export condition gives the interpreter, which compiles inside a request", async () => {
    expect(await answerWith(["workerd"])).to.eql(["interpreter", [1], [2], "interpreter"]);
  });

  it("the main entry generates code at start-up, and falls back inside a request", async () => {
    expect(await answerWith([])).to.eql(["codegen", [1], [2], "interpreter"]);
  });

  it("the export condition lets wasm: true scan inside a request", async () => {
    expect(await answerWith(["workerd"], lateWorker)).to.eql(["interpreter", "wasm", true, '{"a":2}\n', "parse"]);
  });

  it("overJson parses where WebAssembly is refused, and scans where it was loaded at start-up", async () => {
    expect(await answerWith([], overJsonWorker(""))).to.eql([true, false, "parse"]);
    expect(await answerWith([], overJsonWorker("filter.route;"))).to.eql([true, false, "wasm"]);
  });
});
