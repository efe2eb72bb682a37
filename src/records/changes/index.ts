// Changes from JSON text to JSON text.
import { picked } from "../../change/copy.js";
import { addMatches, KEEPING } from "../../change/index.js";
import type { Paths } from "../../change/paths.js";
import type { Search } from "../../change/search.js";
import { MatchTree, type Change } from "../../change/tree.js";
import { asItIs } from "../../query/call.js";
import type { Config } from "../../runtime/settings.js";
import { Scanner } from "../../scanner/scanner.js";
import type { Selection } from "../../scanner/selection.js";
import { encode } from "../bytes.js";
import type { ReadContext } from "../json-record.js";
import { checkText, documentIn } from "../json-text.js";
import { selecting } from "../selecting.js";
import { Editor } from "./edits.js";
import { membersToDrop } from "./shadowed.js";
import { Spans } from "./spans.js";
import { edited, stringOf, type JsonText } from "./text.js";

/** Where two steps match the same place, the later one has its way. */
export interface Step {
  readonly searches: readonly Search[];
  readonly change: Change;
}

interface Reading {
  readonly doc: unknown;
  readonly tree: MatchTree;
  readonly spans: Spans;
}

function matchesIn(doc: unknown, steps: readonly Step[], config: Config): MatchTree {
  const tree = new MatchTree(asItIs);
  for (const { searches, change } of steps) addMatches(tree, searches, change, doc, config);
  return tree;
}

export class TextChanger {
  private readonly select: ReturnType<typeof selecting>;
  private locating: Selection | undefined = undefined;

  /** `paths` are all those that will be used. */
  constructor(
    readonly paths: Paths,
    private readonly context: ReadContext,
    wasm?: boolean,
  ) {
    this.select = selecting(paths.reader, false, wasm);
  }

  get selection(): Selection | undefined {
    const selection = this.select();
    return selection && (this.locating ??= { ...selection, locates: true });
  }

  private scanned(text: JsonText, steps: readonly Step[], config: Config): Reading | "not ASCII" | undefined {
    const { selection, context } = this;
    const scanner = selection && text.length > 0 && text.length <= context.limit ? Scanner.borrow() : undefined;
    if (!scanner) return undefined;
    try {
      const length = scanner.load(selection!, text);
      if (length > text.length && length <= context.limit) return "not ASCII";
      const doc = length === text.length ? scanner.document(length, context.isExact) : undefined;
      if (doc === undefined) return undefined;
      const tree = matchesIn(doc, steps, config);
      const spans = new Spans(text, tree.root);
      scanner.walk(spans);
      return { doc, tree, spans };
    } finally {
      scanner.giveBack();
    }
  }

  private parsed(text: JsonText, steps: readonly Step[], config: Config): Reading {
    const doc = documentIn(text, undefined, this.context);
    const tree = matchesIn(doc, steps, config);
    const spans = new Spans(text, tree.root);
    spans.lex(undefined, 0, text.length);
    return { doc, tree, spans };
  }

  /** Gives the text itself if nothing changes. */
  change(text: JsonText, steps: readonly Step[], config: Config): JsonText {
    checkText(text);
    const reading = this.scanned(text, steps, config) ?? this.parsed(text, steps, config);
    // The scanner counts bytes, which are the same as a string's units only in ASCII.
    if (reading === "not ASCII") return stringOf(this.change(encode(text as string), steps, config));
    const { doc, tree, spans } = reading;
    const editor = new Editor(text, spans, part => documentIn(part, undefined, { ...this.context, limit: Infinity }));
    if (steps[0]!.change === KEEPING) {
      const nothing = { start: 0, end: text.length, text: JSON.stringify(picked(undefined, doc)) };
      return edited(text, tree.root ? editor.gaps(tree.root) : [nothing]);
    }
    const dropped = membersToDrop(spans.shadowed, {
      doc,
      length: text.length,
      valueIn: span => editor.valueIn(span),
      matchesIn: trial => matchesIn(trial, steps, config),
    });
    const edits = editor.changes(tree.root, dropped);
    return edits.length > 0 ? edited(text, edits) : text;
  }
}
