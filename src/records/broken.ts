// Where a broken record ends. Its brackets cannot say, so the layout of the lines after it does.
import { BoundaryFinder, closingOf, continues, isOpening } from "./boundaries.js";
import { LF, lineEndFrom, OPEN_BRACE, OPEN_BRACKET, QUOTE, skipBlanks } from "./bytes.js";

/** Whether the value on this line has a comma or a closing bracket after it, as no record has. */
function isElement(bytes: Uint8Array, start: number): boolean {
  const end = closingOf(bytes, start, lineEndFrom(bytes, start));
  return end >= 0 && continues(bytes[skipBlanks(bytes, end)]);
}

/** Whether the finder is still inside a value after these bytes, which end with the first byte of a line's text. */
function staysOpen(finder: BoundaryFinder, bytes: Uint8Array, from: number, to: number): boolean {
  const part = bytes.subarray(0, to);
  for (let at = finder.next(part, from); at >= 0; at = finder.next(part, at)) {
    if (bytes[at - 1] === LF) return false;
  }
  return true;
}

/**
 * The end of the last line of the broken record at `start`, whose own line has this indentation.
 *
 * After `{"a":`, the line `{"b":1}` could be its value, or the next of some JSON Lines. It is taken for a record,
 * unless it is indented further, or the broken record has shown that it puts its parts on lines without indenting them.
 */
export function brokenEnd(bytes: Uint8Array, start: number, indentation: number): number {
  const finder = new BoundaryFinder();
  const opensArray = bytes[start] === OPEN_BRACKET;
  let end = lineEndFrom(bytes, start);
  let layout: "unknown" | "indented" | "flat" = "unknown";
  for (let from = start; ;) {
    const first = skipBlanks(bytes, end);
    if (first === bytes.length || !staysOpen(finder, bytes, from, first + 1)) return end;
    const byte = bytes[first];
    if (first - bytes.lastIndexOf(LF, first) - 1 > indentation) layout = layout === "flat" ? layout : "indented";
    else if (layout === "unknown" && opensArray && (byte === OPEN_BRACE || skipBlanks(bytes, start + 1) === first))
      layout = "flat";
    else if (isOpening(byte) ? layout === "flat" || isElement(bytes, first) : byte === QUOTE || continues(byte))
      layout = "flat";
    else if (isOpening(byte)) return end;
    [from, end] = [first + 1, lineEndFrom(bytes, first)];
  }
}
