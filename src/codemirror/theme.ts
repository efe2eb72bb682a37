import { EditorView } from "@codemirror/view";
import type { TokenKind } from "../editor/index.js";

const COLOURS: Partial<Record<TokenKind, readonly [light: string, dark: string]>> = {
  root: ["#8a3ab9", "#d2a8ff"],
  member: ["#0b57a4", "#79c0ff"],
  method: ["#8a5a00", "#e3b341"],
  variable: ["#8a3ab9", "#d2a8ff"],
  string: ["#17722f", "#7ee787"],
  number: ["#b3430f", "#ffa657"],
  constant: ["#b3430f", "#ffa657"],
  keyword: ["#b0215c", "#ff8fb3"],
  comment: ["#6a737d", "#9aa4af"],
};

/** CodeMirror draws its underlines with a `data:` image, which a strict CSP forbids. */
const underline = (colour: string): Record<string, string> => ({
  backgroundImage: "none",
  textDecoration: `underline wavy ${colour}`,
  textDecorationSkipInk: "none",
  textUnderlineOffset: "3px",
});

export const THEME = EditorView.baseTheme({
  ...Object.fromEntries(
    Object.entries(COLOURS).flatMap(([kind, [light, dark]]) => [
      [`&light .cm-sqljsonpath-${kind}`, { color: light }],
      [`&dark .cm-sqljsonpath-${kind}`, { color: dark }],
    ]),
  ),
  ".cm-lintRange.cm-lintRange-error": underline("#d11"),
  ".cm-lintRange.cm-lintRange-warning": underline("#c80"),
  ".cm-sqljsonpath-type": { padding: "3px 6px", maxWidth: "60ch" },
});
