// Generates the parser, and the editor's lexer, from the one grammar.
import { readFileSync } from "node:fs";
import peggy from "peggy";

const OUTPUT = { output: "source", format: "es" };
const fileOf = source => ({ source, text: readFileSync(source, "utf8") });
const [GRAMMAR, LEXER] = [fileOf("grammar.pegjs"), fileOf("src/editor/lexer.pegjs")];

export const parserSource = () => peggy.generate(GRAMMAR.text, OUTPUT);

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
