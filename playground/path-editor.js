import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { Compartment } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { sqljsonpath } from "../dist/src/codemirror/index.js";

const STYLE = {
  "&": { border: "1px solid #8886", borderRadius: "4px", font: "13px ui-monospace, monospace" },
  ".cm-content": { minHeight: "4.2em", padding: "8px 2px" },
  ".cm-scroller": { fontFamily: "inherit", maxHeight: "30vh" },
};

/** Typing over coloured text makes Chromium write an inline style, which the page's CSP would report. */
function beforeinput(event, view) {
  const selection = view.root.getSelection?.();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  if (event.inputType !== "insertText" || !range || range.collapsed) return false;
  const from = view.posAtDOM(range.startContainer, range.startOffset);
  const changes = { from, to: view.posAtDOM(range.endContainer, range.endOffset), insert: event.data };
  view.dispatch({ changes, selection: { anchor: from + event.data.length }, userEvent: "input.type" });
  return true;
}

/** Like a textarea, it has a `value`. */
export class PathEditor {
  #language = new Compartment();
  #view;

  constructor(host, onInput) {
    // In a shadow root, CodeMirror makes its styles with no <style> element, which the page's CSP would refuse.
    const root = host.attachShadow({ mode: "open" });
    const extensions = [
      this.#language.of([]),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.domEventHandlers({ beforeinput }),
      EditorView.lineWrapping,
      EditorView.theme(STYLE, { dark: matchMedia("(prefers-color-scheme: dark)").matches }),
      EditorView.contentAttributes.of({ id: "path", "aria-label": "Path" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onInput()),
    ];
    this.#view = new EditorView({ extensions, root, parent: root });
  }

  get value() {
    return this.#view.state.doc.toString();
  }

  set value(text) {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  configure(options) {
    this.#view.dispatch({ effects: this.#language.reconfigure(sqljsonpath(options)) });
  }
}
