// `sqljsonpath/codemirror`: a CodeMirror 6 extension for typing a path.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { linter, type Diagnostic } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import { parse } from "../ast/parse.js";
import { walk } from "../ast/walk.js";
import type { CompletionOption } from "../editor/candidates.js";
import { complete, typeAt } from "../editor/cursor.js";
import { tokens } from "../editor/tokens.js";
import { Types, type EditorOptions } from "../editor/types.js";
import { lint, type LintOptions } from "../lint/index.js";
import { SqlJsonPathError, unlessFailing, type Span } from "../runtime/errors.js";
import { THEME } from "./theme.js";

export interface CodeMirrorOptions extends EditorOptions, Pick<LintOptions, "asFilter" | "maxPathLength"> {}

/** CodeMirror's names for its icons. */
const ICONS: Readonly<Record<CompletionOption["kind"], string>> = {
  member: "property",
  method: "method",
  value: "enum",
  variable: "variable",
  keyword: "keyword",
  operator: "keyword",
};

/** An underline needs a character above it. For an error at the end of the text, that is the last one. */
function visible({ start, end }: Span, text: string): { from: number; to: number } {
  if (text.slice(start, end).trim()) return { from: start, to: end };
  if (end === 0) return { from: 0, to: text.length };
  const before = text.slice(0, start).trimEnd();
  return { from: before.length - (/.$/u.exec(before.slice(-2))?.[0].length ?? 0), to: text.length };
}

/** For a valid path, if the variables have been given. */
function unknownVariables(text: string, options: EditorOptions): Diagnostic[] {
  if (!options.variables) return [];
  const [{ variableNames }, problems] = [new Types(options), [] as Diagnostic[]];
  walk(parse(text, options), node => {
    if (node.kind === "variable" && !variableNames.includes(node.name))
      problems.push({ ...visible(node.span!, text), severity: "error", message: `There is no variable $${node.name}` });
  });
  return problems;
}

function problemsIn(text: string, options: CodeMirrorOptions): Diagnostic[] {
  if (text.trim() === "") return [];
  const { schema, dialect, functions, asFilter, maxPathLength } = options;
  const variables = Array.isArray(options.variables) ? undefined : options.variables;
  try {
    const warnings = lint(text, { schema, dialect, functions, asFilter, maxPathLength, variables });
    return [
      ...unknownVariables(text, options),
      ...warnings.map(({ span, message }): Diagnostic => ({ ...visible(span, text), severity: "warning", message })),
    ];
  } catch (error) {
    if (!(error instanceof SqlJsonPathError)) throw error;
    return [{ ...visible(error.span, text), severity: "error", message: error.reason }];
  }
}

function completionAt({ state, pos, explicit }: CompletionContext, options: EditorOptions): CompletionResult | null {
  const text = state.doc.toString();
  const { from = pos, to = pos, options: offered = [] } = unlessFailing(() => complete(text, pos, options)) ?? {};
  // A list that opened after every space, or on a finished word, would take the Enter key.
  const isWanted = explicit || from < pos || text[pos - 1] === "." || offered.some(({ kind }) => kind === "value");
  if (!isWanted || (!explicit && offered.length === 1 && offered[0]!.label === text.slice(from, to))) return null;
  const shown = offered.map(({ label, kind, description }) => ({ label, type: ICONS[kind], detail: description }));
  return { from, to, options: shown, filter: false };
}

function hoverAt(view: EditorView, offset: number, options: EditorOptions): Tooltip | null {
  const info = unlessFailing(() => typeAt(view.state.doc.toString(), offset, options));
  if (!info) return null;
  const dom = view.dom.ownerDocument.createElement("div");
  dom.className = "cm-sqljsonpath-type";
  dom.textContent = info.description;
  return { pos: info.from, end: info.to, above: true, create: () => ({ dom }) };
}

/** Highlighting, completion, underlines with their messages, and types on hover. Past a limit, only the underline is left. */
export function sqljsonpath(options: CodeMirrorOptions = {}): Extension {
  // A wrong option is thrown now, and not lost in an event handler.
  const { dialect } = new Types(options);
  const highlight = ({ doc }: EditorState): ReturnType<typeof Decoration.set> =>
    Decoration.set(
      (unlessFailing(() => tokens(doc.toString(), { dialect })) ?? []).map(({ kind, from, to }) =>
        Decoration.mark({ class: `cm-sqljsonpath-${kind}` }).range(from, to),
      ),
    );
  const languageData = [{ autocomplete: (context: CompletionContext) => completionAt(context, options) }];
  return [
    THEME,
    EditorView.decorations.compute(["doc"], highlight),
    EditorState.languageData.of(() => languageData),
    autocompletion(),
    linter(({ state }) => problemsIn(state.doc.toString(), options), { delay: 300 }),
    hoverTooltip((view, offset) => hoverAt(view, offset, options)),
  ];
}
