// The rule for damage: a broken record keeps every line that is indented further, or joined to it by a comma, a colon or
// a bracket, and reading goes on at the first line that is not.
import { COMMA, LF, OPEN_BRACKET, RS } from "../bytes.js";
import type { Framer } from "./framer.js";
import { continues, CUT, END, expectsMore, isBoundary, isClosing, isOpening, MORE, type Waiting } from "./lexer.js";

export class BrokenRecord {
  /** The brackets that are open. Those on a line that ends inside a string do not count, as some may be hidden. */
  private depth = 0;
  /** Whether its parts have been seen at the margin, as in a list with one element on each line. */
  private isFlat = false;
  /** The comma or bracket that joins the lines before it. */
  private joint = { at: 0, token: 0 };

  /** `margin` is the indentation of its first line. */
  constructor(
    private readonly input: Framer,
    private readonly margin: number,
  ) {}

  /** Passes it from its beginning. The brackets in a line of text mean nothing. */
  *pass(isText: boolean): Waiting {
    const isArray = !isText && this.input.peek() === OPEN_BRACKET;
    yield* this.passLine();
    if (isText) this.depth = 0;
    yield* this.passOn(isArray);
  }

  /** Passes it from the place of the damage, when it is too large to go back. */
  *passRest(lines: number): Waiting {
    const { previous, unclosed } = this.input;
    this.isFlat = lines > (previous === CUT ? 0 : 1);
    this.depth = previous === CUT && !this.isFlat ? 0 : unclosed.length;
    if (previous === CUT) yield* this.passLine();
    yield* this.passOn(false);
  }

  private *passOn(beginsArray: boolean): Waiting {
    const { input } = this;
    for (let isIndented = false; isIndented || this.depth > 0 || expectsMore(input.previous); beginsArray = false) {
      const [{ previous }, joint] = [input, this.joint];
      const place = yield* input.lookAhead(this.placeOfLine(beginsArray));
      if (place === "outside") return;
      // What follows a cut line was written later, and gets an error of its own.
      if (previous === CUT && this.joint !== joint && this.joint.token === COMMA) {
        input.frame(true);
        input.begin();
      }
      isIndented = place === "indented";
      yield* input.peekToken();
      yield* this.passLine();
    }
  }

  private *passLine(): Waiting {
    const { input } = this;
    for (let depth = this.depth, token; ;) {
      while ((token = input.next()) === MORE) yield;
      if (token === RS && input.isInSequence) input.at--;
      else if (token !== LF && token !== END) {
        depth = token === CUT ? this.depth : depth + Number(isOpening(token)) - Number(isClosing(token));
        continue;
      }
      return void (this.depth = depth);
    }
  }

  private *placeOfLine(beginsArray: boolean): Waiting<"indented" | "joined" | "outside"> {
    const { input } = this;
    const { previous } = input;
    const first = yield* input.peekToken();
    if (isBoundary(first)) return "outside";
    if (input.at - input.lineStart > this.margin) return "indented";
    // After `[1,` a line `[2]` is more likely the next of some JSON Lines, but `{}` is not.
    if (beginsArray && (first !== OPEN_BRACKET || (previous === OPEN_BRACKET && this.depth === 1))) this.isFlat = true;
    if (input.at <= this.joint.at) return "joined";
    // After `{"a":` a line `{"b":1}` could be its value. It is taken for a record unless something shows that it is not.
    if (expectsMore(previous) && (this.isFlat || !isOpening(first))) {
      this.isFlat ||= !(yield* input.isAtText());
      return "joined";
    }
    const mayBeInList = this.isFlat || this.depth > 1 || expectsMore(previous);
    if (!continues(first) && !(mayBeInList && (yield* this.findsJoint()))) return "outside";
    [this.isFlat, this.depth] = [true, Math.max(this.depth, 1)];
    return "joined";
  }

  /** Whether a comma or a closing bracket follows the next value. In a flat list, more values may come between. */
  private *findsJoint(): Waiting<boolean> {
    const { input } = this;
    do {
      if ((yield* input.isAtText()) || !(yield* input.passAnyValue())) return false;
      const token = yield* input.peekToken();
      if (continues(token)) return Boolean((this.joint = { at: input.at, token }));
    } while (this.isFlat && !isBoundary(input.peek()));
    return false;
  }
}
