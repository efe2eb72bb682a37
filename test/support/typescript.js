import ts from "typescript";

const OPTIONS = {
  strict: true,
  noEmit: true,
  module: "nodenext",
  target: "es2023",
  types: ["node"],
  skipLibCheck: true,
};

/** What `tsc --strict` says of these files, one line for each error. */
export function typeErrors(files) {
  const { options } = ts.convertCompilerOptionsFromJson(OPTIONS, process.cwd());
  return ts.getPreEmitDiagnostics(ts.createProgram(files, options)).map(({ file, start, messageText }) => {
    const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return `${file?.fileName}: ${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
}

export const transpiled = code => ts.transpile(code, { target: ts.ScriptTarget.ESNext });
