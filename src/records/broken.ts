// Where a broken record ends. Its brackets cannot say, so the layout of the lines after it does.
import { BoundaryFinder, closingOf, continues, isOpening } from "./boundaries.js";
import { CLOSE_BRACKET, LF, lineEndFrom, OPEN_BRACE, OPEN_BRACKET, QUOTE, skipBlanks } from "./bytes.js";
import { looksLikeJson } from "./embedded.js";

const indentationAt = (bytes: Uint8Array, first: number): number => first - bytes.lastIndexOf(LF, first) - 1;

/** Whether the value that begins a line has a comma or a closing bracket after it, as no record has. */
function isElement(bytes: Uint8Array, start: number): boolean {
  const indentation = indentationAt(bytes, start);
  let last = start;
  do last = skipBlanks(bytes, lineEndFrom(bytes, last));
  while (last < bytes.length && indentationAt(bytes, last) > indentation);
  const end = closingOf(bytes, start, last + 1);
  return end >= 0 && continues(bytes[skipBlanks(bytes, end)]);
}

/**
 * Where a `]` begins a line after lines of one value each, or -1. Those are then the rest of a damaged list. This is
 * seen only within a batch, since a live stream's records cannot wait for what may follow them.
 */
function listEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (isOpening(bytes[at]) && closingOf(bytes, at, lineEndFrom(bytes, at)) >= 0)
    at = skipBlanks(bytes, lineEndFrom(bytes, at));
  return bytes[at] === CLOSE_BRACKET ? at : -1;
}

/** Whether the finder is still inside a value after these bytes, which end with the first byte of a line's text. */
function staysOpen(finder: BoundaryFinder, bytes: Uint8Array, from: number, until: Until): boolean {
  for (let at = finder.next(bytes, from); at >= 0; at = finder.next(bytes, at)) {
    if (until === "it closes" || bytes[at - 1] === LF) return false;
  }
  return true;
}

type Until = "it closes" | "nothing is open";

/** Whether a record's lines have shown that it indents its parts, or that it does not. */
type Layout = "unknown" | "indented" | "flat";

/**
 * The layout, if a line that is not indented further belongs to the record at `start`. After `{"a":`, the line `{"b":1}`
 * could be its value, or the next of some JSON Lines. It is taken for a record unless something shows that it is not.
 */
function layoutWith(bytes: Uint8Array, start: number, first: number, layout: Layout): Layout | undefined {
  const byte = bytes[first];
  const opensList = layout === "unknown" && bytes[start] === OPEN_BRACKET && looksLikeJson(bytes, start);
  if (opensList && (byte === OPEN_BRACE || skipBlanks(bytes, start + 1) === first)) return "flat";
  if (isOpening(byte)) return layout === "flat" || isElement(bytes, first) ? "flat" : undefined;
  return byte === QUOTE || continues(byte) ? "flat" : layout;
}

/** The end of the last line of the broken record at `start`, whose own line has this indentation. */
export function brokenEnd(
  bytes: Uint8Array,
  start: number,
  indentation: number,
  until: Until = "nothing is open",
): number {
  const finder = new BoundaryFinder();
  let end = lineEndFrom(bytes, start);
  let layout: Layout | undefined = "unknown";
  for (let from = start; ;) {
    const first = skipBlanks(bytes, end);
    if (first === bytes.length) return end;
    if (!staysOpen(finder, bytes.subarray(0, first + 1), from, until)) {
      const bracket = layout === "flat" && until === "nothing is open" ? listEnd(bytes, first) : -1;
      return bracket < 0 ? end : lineEndFrom(bytes, bracket);
    }
    if (indentationAt(bytes, first) <= indentation) layout = layoutWith(bytes, start, first, layout);
    else if (layout === "unknown") layout = "indented";
    if (!layout) return end;
    [from, end] = [first + 1, lineEndFrom(bytes, first)];
  }
}
