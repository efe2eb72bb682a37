// `sqljsonpath explain PATH`
import { emitListing } from "../../codegen/index.js";
import { outline } from "../ast/outline.js";
import { printChecked } from "../ast/print.js";
import { lint } from "../lint/index.js";
import { excerpt } from "../runtime/errors.js";
import { checkOptions } from "../statement/options.js";
import { prepare } from "../statement/prepare.js";
import { compileOptions, parseArguments, takePath, usage } from "./arguments.js";
import { COMMANDS } from "./flags.js";
import { write } from "./terminal.js";

export async function explain(args: readonly string[]): Promise<number> {
  const { values: flags, positionals } = parseArguments(args, COMMANDS.explain);
  const source = await takePath(flags["from-file"], positionals);
  if (positionals.length > 0) throw usage("explain takes one path; put it in single quotes");
  const options = compileOptions(flags);
  const { ast, plan } = prepare(source, checkOptions(options));
  const warnings = lint(source, options).map(
    ({ code, message, span }) => `${message} [${code}]\n${excerpt({ source, ...span })}\n`,
  );
  const sections = {
    "Canonical text": `${printChecked(ast)}\n`,
    Warnings: warnings.join(""),
    Tree: outline(ast),
    "Generated code": emitListing(plan),
  };
  await write(
    Object.entries(sections)
      .flatMap(([title, text]) => (text ? `# ${title}\n${text}` : []))
      .join("\n"),
  );
  return 0;
}
