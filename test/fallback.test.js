import { expect } from "chai";
import { compile } from "sqljsonpath";
import { runModule } from "./support/node.js";

const NO_EVAL = ["--disallow-code-generation-from-strings"];

describe("where generated code is not allowed", () => {
  it("auto falls back to the interpreter", () => {
    const code = `import { compile } from "sqljsonpath";
      console.log(JSON.stringify([compile("$.a").engine, compile("$.a ? (@ > 1)").all({ a: [1, 2] })]));`;
    expect(runModule(code, NO_EVAL)).to.eql(["interpreter", [2]]);
  });

  it("codegen says so when compiling", () => {
    const code = `import { compile } from "sqljsonpath";
      try { compile("$", { engine: "codegen" }); } catch (error) { console.log(JSON.stringify(error.code)); }`;
    expect(runModule(code, NO_EVAL)).to.equal("0A000");
  });

  it("auto falls back when the host refuses only later", () => {
    const statement = compile("$.a");
    expect([statement.test({ a: 1 }), statement.engine]).to.eql([true, "codegen"]);
    const filter = compile("$ ? (@.a > 1)");
    const { exists } = filter;
    const original = globalThis.Function;
    globalThis.Function = function () {
      throw new EvalError("refused");
    };
    try {
      expect([statement.all({ a: 1 }), statement.test({}), statement.engine]).to.eql([[1], false, "interpreter"]);
      // Arrays take the general routes, which had not been generated yet.
      expect([{ a: [0, 2] }, { a: [0] }, [{ a: 2 }], [{}]].map(exists)).to.eql([true, false, true, false]);
    } finally {
      globalThis.Function = original;
    }
  });
});
