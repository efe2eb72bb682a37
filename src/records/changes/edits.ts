// From a tree of matches to the edits of the text. Every byte that no edit names stays as it was written.
import { changed } from "../../change/copy.js";
import { REMOVED, type Branch } from "../../change/tree.js";
import { stringify } from "../../json/stringify.js";
import { isContainer, type JsonObject } from "../../runtime/items.js";
import { BACKSLASH, COMMA, isBlank, OPEN_BRACE, QUOTE } from "../bytes.js";
import type { Span, Spans } from "./spans.js";
import { codeAt, edited, stringOf, type Edit, type JsonText } from "./text.js";

/** An edit with no text removes a member or an element, and has yet to take a comma with it. */
const removal = (start: number, end: number): Edit => ({ start, end, text: "" });

/** `JSON.stringify` leaves these out of an object, and writes `null` for them in an array. */
export const isNothing = (value: unknown): boolean => ["undefined", "function", "symbol"].includes(typeof value);

export class Editor {
  constructor(
    private readonly text: JsonText,
    private readonly spans: Spans,
    private readonly parse: (text: JsonText) => unknown,
  ) {}

  private skipBlanks(at: number): number {
    while (isBlank(codeAt(this.text, at))) at++;
    return at;
  }

  private skipBlanksBefore(at: number): number {
    while (isBlank(codeAt(this.text, at - 1))) at--;
    return at;
  }

  /** Where a member's name begins. Any quote inside the name comes after a backslash, and the first one does not. */
  private entryStart({ key, start, parent }: Span): number {
    if (typeof key === "number" || !parent) return start;
    let at = this.skipBlanksBefore(this.skipBlanksBefore(start) - 1) - 2;
    while (codeAt(this.text, at) !== QUOTE || codeAt(this.text, at - 1) === BACKSLASH) at--;
    return at;
  }

  valueIn({ start, end }: Pick<Span, "start" | "end">, edits: readonly Edit[] = []): unknown {
    return this.parse(edits.length > 0 ? edited(this.text, edits, start, end) : stringOf(this.text, start, end));
  }

  /** Puts the edits in order, leaves out those inside another, and gives each removal its comma. */
  private settled(edits: Edit[]): Edit[] {
    const settled: Edit[] = [];
    for (const edit of edits.sort((a, b) => a.start - b.start)) {
      const last = settled.at(-1);
      if (last && edit.start < last.end) continue;
      if (edit.text !== "") {
        settled.push(edit);
        continue;
      }
      const run = last?.text === "" && last.end === edit.start ? last : removal(edit.start, 0);
      if (run !== last) settled.push(run);
      const [after, before] = [this.skipBlanks(edit.end), this.skipBlanksBefore(run.start) - 1];
      const isLast = codeAt(this.text, after) !== COMMA;
      run.end = isLast ? edit.end : this.skipBlanks(after + 1);
      if (isLast && codeAt(this.text, before) === COMMA) run.start = before;
    }
    return settled;
  }

  /** The new members of an object, which go after its last one. */
  private insertion(holder: Branch, created: readonly Branch[]): Edit {
    const at = this.skipBlanksBefore(this.spans.of(holder).end - 1);
    const members = created.map(({ place, outcome }) => `${JSON.stringify(place.key)}:${stringify(outcome)}`);
    return { start: at, end: at, text: (codeAt(this.text, at - 1) === OPEN_BRACE ? "" : ",") + members.join() };
  }

  private replacement(branch: Branch): Edit {
    const span = this.spans.of(branch);
    const { outcome } = branch;
    const isLeftOut = outcome === REMOVED || (isNothing(outcome) && span.parent && typeof span.key === "string");
    if (isLeftOut) return removal(this.entryStart(span), span.end);
    return { start: span.start, end: span.end, text: stringify(outcome) };
  }

  /** Adds the edits at and below `top`. `stopsAt` keeps it from a branch whose edits come from elsewhere. */
  private collect(top: Branch, edits: Edit[], stopsAt?: (branch: Branch) => boolean): Edit[] {
    const pending = [top];
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      if (stopsAt?.(branch)) continue;
      if (branch.isReplaced || (branch.value === null && branch.first)) edits.push(this.replacement(branch));
      else {
        const created: Branch[] = [];
        for (let child = branch.first; child; child = child.next)
          (child.value === undefined ? created : pending).push(child);
        if (created.length > 0) edits.push(this.insertion(branch, created));
      }
    }
    return edits;
  }

  /** The scanner may have kept only a part of an array or an object, but a callback gets all of it. */
  private completeOutermost(root: Branch): Set<Branch> {
    const outermost = new Set<Branch>();
    const pending = [root];
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      if (!branch.change) for (let child = branch.first; child; child = child.next) pending.push(child);
      else if (branch.change.callback && isContainer(branch.value)) outermost.add(branch);
    }
    for (const top of outermost) {
      top.value = this.valueIn(this.spans.of(top));
      const inner = top.children();
      for (const branch of inner) {
        branch.value = (branch.parent!.value as JsonObject)[branch.place.key];
        for (let child = branch.first; child; child = child.next) inner.push(child);
      }
    }
    return outermost;
  }

  /** `dropped` are the shadowed members that must go too. */
  changes(root: Branch | undefined, dropped: readonly Span[]): Edit[] {
    const edits = dropped.map(span => removal(this.entryStart(span), span.end));
    if (!root) return this.settled(edits);
    const outermost = this.completeOutermost(root);
    changed(root);
    this.collect(root, edits, branch => outermost.has(branch));
    for (const branch of outermost) {
      const inner = this.collect(branch, []);
      // A callback may have given back the object that it got, after changing it in place.
      const isRight =
        branch.isReplaced ||
        stringify(this.valueIn(this.spans.of(branch), this.settled(inner))) === stringify(branch.outcome);
      for (const edit of isRight ? inner : [this.replacement(branch)]) edits.push(edit);
    }
    return this.settled(edits);
  }

  /** The edits that leave only the matches. */
  gaps(root: Branch): Edit[] {
    const edits: Edit[] = [];
    const pending = [root];
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      if (branch.change) continue;
      const { start, end } = this.spans.of(branch);
      const kept = branch.children().map(child => (pending.push(child), this.spans.of(child)));
      kept.sort((a, b) => a.start - b.start);
      for (const [i, span] of kept.entries())
        edits.push({ start: kept[i - 1]?.end ?? start + 1, end: this.entryStart(span), text: i > 0 ? "," : "" });
      edits.push({ start: kept.at(-1)!.end, end: end - 1, text: "" });
    }
    return edits.sort((a, b) => a.start - b.start);
  }
}
