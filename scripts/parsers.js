// Generates the parser, and the editor's lexer, from the one grammar.
import { readFileSync } from "node:fs";
import peggy from "peggy";

const OUTPUT = { output: "source", format: "es" };
const fileOf = source => ({ source, text: readFileSync(source, "utf8") });
const [GRAMMAR, LEXER] = [fileOf("grammar.pegjs"), fileOf("src/editor/lexer.pegjs")];

/** We word syntax errors ourselves, but no bundler can drop the methods with which Peggy would. */
function withoutMessages(source) {
  const short = source.replace(
    /^ {2}format\(sources\) \{[^]*?^\}/m,
    '  static buildMessage() {\n    return "";\n  }\n}',
  );
  if (short === source) throw new Error("Peggy's output has changed");
  return short;
}

export const parserSource = () => withoutMessages(peggy.generate(GRAMMAR.text, OUTPUT));

function withoutActions(ast) {
  ast.topLevelInitializer = ast.initializer = null;
  const strip = peggy.compiler.visitor.build({
    action(node) {
      strip(node.expression);
      if (node.location.source === GRAMMAR.source) node.code = "";
    },
  });
  strip(ast);
}

export const lexerSource = () =>
  peggy.generate([GRAMMAR, LEXER], {
    ...OUTPUT,
    allowedStartRules: ["Lexemes"],
    plugins: [{ use: ({ passes }) => passes.transform.unshift(withoutActions) }],
  });
