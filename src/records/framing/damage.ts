// The rule for damage: a broken record keeps every line that is indented further, or joined to it by a comma, a colon or
// a bracket, and reading goes on at the first line that is not.
import { CLOSE_BRACKET, COMMA, LF, OPEN_BRACKET, RS } from "../bytes.js";
import type { Framer } from "./framer.js";
import { continues, CUT, END, expectsMore, isBoundary, isClosing, isOpening, MORE, type Waiting } from "./lexer.js";

/** The brackets that are open, a bit for each: 1 for an array. Only the innermost 30 are told apart. */
interface Nesting {
  readonly depth: number;
  readonly arrays: number;
}

const NOTHING_OPEN: Nesting = { depth: 0, arrays: 0 };
const IN_A_LIST: Nesting = { depth: 1, arrays: 1 };

export class BrokenRecord {
  private open = NOTHING_OPEN;
  /** Whether parts of it have been seen at the margin, as in a list with one element on each line, and further in. */
  private isFlat = false;
  private isIndented = false;
  /** The token that joins the lines before it. */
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
    if (isText) this.open = NOTHING_OPEN;
    yield* this.passOn(isArray);
  }

  /** Passes it from the place of the damage, when it is too large to go back. */
  *passRest(lines: number): Waiting {
    const isCut = this.input.previous === CUT;
    this.isFlat = this.isIndented = lines > (isCut ? 0 : 1);
    if (this.isFlat) this.open = { depth: this.input.unclosed.length, arrays: -1 };
    if (isCut) yield* this.passLine();
    yield* this.passOn(false);
  }

  private *passOn(beginsArray: boolean): Waiting {
    const { input } = this;
    for (let place; place === "indented" || this.open.depth > 0 || expectsMore(input.previous); beginsArray = false) {
      const [{ previous }, joint] = [input, this.joint];
      if ((place = yield* input.lookAhead(this.placeOfLine(beginsArray))) === "outside") return;
      // What follows a cut line was written later, and gets an error of its own.
      if (previous === CUT && this.joint !== joint && this.joint.token === COMMA) {
        input.frame(true);
        input.begin();
      }
      this.isIndented ||= place === "indented";
      yield* input.peekToken();
      yield* this.passLine();
    }
  }

  /** The brackets on a line that ends inside a string do not count, as some may be hidden. */
  private *passLine(): Waiting {
    const { input } = this;
    let { depth, arrays } = this.open;
    for (let token; token !== LF && token !== END;) {
      while ((token = input.next()) === MORE) yield;
      if (token === RS && input.isInSequence) return void input.at--;
      if (isOpening(token)) [depth, arrays] = [depth + 1, (arrays << 1) | Number(token === OPEN_BRACKET)];
      else if (isClosing(token)) [depth, arrays] = [depth - 1, arrays >> 1];
      else if (token === CUT) ({ depth, arrays } = this.open);
    }
    this.open = { depth, arrays };
  }

  private *placeOfLine(beginsArray: boolean): Waiting<"indented" | "joined" | "outside"> {
    const { input, open } = this;
    const { previous } = input;
    const first = yield* input.peekToken();
    if (isBoundary(first)) return "outside";
    if (input.at - input.lineStart > this.margin) return "indented";
    if (input.at <= this.joint.at || continues(first)) return "joined";
    const [isInArray, isText] = [(open.arrays & 1) === 1, yield* input.isAtText()];
    // After `[1,` a line `[2]` is more likely the next of some JSON Lines, but `{}` is not.
    const isListed = first !== OPEN_BRACKET ? isClosing(previous) || expectsMore(previous) : previous === OPEN_BRACKET;
    this.isFlat ||= beginsArray && isListed && open.depth === 1;
    // After `{"a":` a line `{"b":1}` could be its value. It is taken for a record unless something shows that it is not.
    if (expectsMore(previous) && (isText || !isOpening(first) || (this.isFlat && (isInArray || previous !== COMMA)))) {
      this.isFlat ||= !isText;
      return "joined";
    }
    const mayBeJoined = isInArray || this.isFlat || this.isIndented || expectsMore(previous);
    if (!mayBeJoined || !(yield* this.findsJoint(isInArray && (this.isFlat || previous === OPEN_BRACKET))))
      return "outside";
    this.isFlat = true;
    if (open.depth <= 0) this.open = IN_A_LIST;
    return "joined";
  }

  /**
   * Whether what is on the next line has more of the record after it. In a list whose elements are at the margin, any
   * number of lines may come before its comma or closing bracket.
   */
  private *findsJoint(isList: boolean): Waiting<boolean> {
    const { input } = this;
    for (let isFirst = true; ; isFirst = false) {
      const isText = yield* input.isAtText();
      if (isText ? !isList && !this.isIndented : !(yield* input.passAnyValue())) return false;
      while (isText && !input.skipLine()) yield;
      const [end, token] = [input.at, yield* input.peekToken()];
      const isFurtherIn = this.isIndented && input.lineStart > end && input.at - input.lineStart > this.margin;
      if (isFurtherIn || (isFirst || !isList ? continues(token) : token === COMMA || token === CLOSE_BRACKET))
        return Boolean((this.joint = { at: input.at, token }));
      if (isBoundary(token) || !(isList || isText)) return false;
    }
  }
}
