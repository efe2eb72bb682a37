// `sqljsonpath explain PATH`
import { emitListing } from "../../codegen/index.js";
import { outline } from "../ast/outline.js";
import { printChecked } from "../ast/print.js";
import { warningsOf } from "../lint/index.js";
import { excerpt } from "../runtime/errors.js";
import { QUERY_OPTIONS, readOptions } from "../query/options.js";
import { Query } from "../query/query.js";
import { schemaOption } from "../schema/reader.js";
import { compileOptions, parseArguments, takePath, usage } from "./arguments.js";
import { schemaIn } from "./files.js";
import { COMMANDS } from "./flags.js";
import { write } from "./terminal.js";

export async function explain(args: readonly string[]): Promise<number> {
  const { values: flags, positionals } = parseArguments(args, COMMANDS.explain);
  const source = await takePath(flags["from-file"], positionals);
  if (positionals.length > 0) throw usage("explain takes one path; put it in single quotes");
  const query = new Query(source, readOptions(compileOptions(flags), QUERY_OPTIONS));
  const ast = query.tree();
  const warnings = warningsOf(query, false, schemaOption(await schemaIn(flags.schema))).map(
    ({ code, message, span }) => `${message} [${code}]\n${excerpt({ source, ...span })}\n`,
  );
  const sections = {
    "Canonical text": `${printChecked(ast)}\n`,
    Warnings: warnings.join(""),
    Tree: outline(ast),
    "Generated code": emitListing(query.plan()),
  };
  await write(
    Object.entries(sections)
      .flatMap(([title, text]) => (text ? `# ${title}\n${text}` : []))
      .join("\n"),
  );
  return 0;
}
