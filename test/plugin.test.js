import { expect } from "chai";
import sqljsonpath from "sqljsonpath/plugin";

const context = {
  error(message) {
    throw new Error(message);
  },
  warn: message => expect.fail(message),
};

const transform = (code, id = "/app/main.ts") => sqljsonpath().transform.call(context, code, id);
const replacedIn = (code, id) => transform(code, id)?.code.match(/^import \{ statement as/gm).length ?? 0;

describe("the bundler plugin", () => {
  it("replaces literal calls, through aliases and namespaces, in TypeScript and JSX", () => {
    const code = `import { compile as c, type CompileOptions } from "sqljsonpath";
      import * as sjp from "sqljsonpath/interpreter";
      const a: unknown = c("$.a" as const, { dialect: "postgres" } satisfies CompileOptions);
      export const b = <T,>(x: T) => sjp.compile(\`$.b\`).all(x);`;
    expect(replacedIn(code)).to.equal(2);
    expect(
      replacedIn('import { compile } from "sqljsonpath"; <p>{compile("$").first(1)}</p>', "/app/view.jsx"),
    ).to.equal(1);
  });

  it("leaves dynamic calls and other functions of the same name alone", () => {
    const code = `import { compile } from "sqljsonpath";
      import { compile as other } from "elsewhere";
      compile(path); compile(\`$.\${key}\`); compile("$", options); compile("$", { regex }); compile("$", { ...rest });
      other("$");
      function shadowed(compile: Function) { return compile("not a path"); }
      function hoisted() { compile("not a path"); var compile; }
      class Holder { constructor(private compile: Function) { compile("not a path"); } }`;
    expect(replacedIn(code)).to.equal(0);
  });

  it("loads a statement that another instance imported, as after a cached run", () => {
    const { code } = transform('import { compile } from "sqljsonpath"; compile("$.kept", { dialect: "postgres" });');
    const later = sqljsonpath();
    const id = later.resolveId.call(context, /statement as \w+ \} from "(.*)"/.exec(code)[1], "/app/main.ts");
    expect(sqljsonpath().load(id)).to.include('"$.kept"').and.include('dialect: "postgres"');
  });

  it("fails on a path that does not fit the schema", () => {
    const plugin = sqljsonpath({ schema: { properties: { total: {} } } });
    const using = path =>
      plugin.transform.call(context, `import { compile } from "sqljsonpath";\ncompile("${path}");`, "/app/main.ts");
    expect(using("$.total").code).to.include("import { statement as");
    expect(() => using("$.totl")).to.throw(/main.ts:2:11: .*Did you mean "total"/);
  });

  it("fails at the user's line and column", () => {
    expect(() => transform('import { compile } from "sqljsonpath";\ntype T = 1;\ncompile("$.a = 1");')).to.throw(
      "/app/main.ts:3:14: ",
    );
  });
});
