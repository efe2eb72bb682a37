// The way through each document to its array of records. It asks for bytes as it goes, so chunks may end anywhere.
import { BACKSLASH, CLOSE_BRACE, COLON, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE, SLASH } from "../bytes.js";
import { MALFORMED, StreamFault } from "../errors.js";

/** What the walk needs next. Each is answered with a byte. */
export type Need =
  /** The first byte of a document, which is left unread. The input may end here. */
  | "document"
  /** The next byte that is not blank, left unread or taken. */
  | "peek"
  | "token"
  | "byte"
  /** To pass over a member's value, and give the comma or bracket after it. */
  | "skip"
  /** To make records of the elements of the array that has just opened, and give the bracket that closes it. */
  | "elements"
  /** To report that this document has no records. */
  | { readonly problem: string };

export type Walk<Result = void> = Generator<Need, Result, number>;

/** Of a longer name, only this much more than the wanted one's longest spelling is kept. */
const BYTES_PER_ESCAPE = 6;

const decoder = new TextDecoder();
const pathOf = (names: readonly string[]): string =>
  `$${names.map(name => `.${/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name)}`).join("")}`;

function expect(byte: number, wanted: number, description: string): void {
  const mayBeRelaxed = byte === SLASH || (byte === CLOSE_BRACE && wanted === QUOTE);
  if (byte !== wanted)
    throw new StreamFault(`Invalid JSON: Expected ${description}`, MALFORMED, mayBeRelaxed ? "relaxed" : undefined);
}

/** Reads a name and its colon, and says whether it is this one. */
function* nameIs(wanted: string): Walk<boolean> {
  expect(yield "token", QUOTE, "a name in double quotes");
  const bytes: number[] = [];
  for (let byte = yield "byte", isEscaped = false; byte !== QUOTE || isEscaped; byte = yield "byte") {
    isEscaped = byte === BACKSLASH && !isEscaped;
    if (bytes.length <= BYTES_PER_ESCAPE * wanted.length) bytes.push(byte);
  }
  expect(yield "token", COLON, "a colon");
  try {
    return JSON.parse(`"${decoder.decode(Uint8Array.from(bytes))}"`) === wanted;
  } catch {
    return false;
  }
}

const openerAt = (names: readonly string[], depth: number): number =>
  depth < names.length ? OPEN_BRACE : OPEN_BRACKET;

/** Reads the array or object that `depth` of the names lead to. */
function* container(names: readonly string[], depth: number): Walk {
  yield "token";
  if (depth === names.length) return void (yield "elements");
  const path = pathOf(names.slice(0, depth + 1));
  let isFound = false;
  let after = (yield "peek") === CLOSE_BRACE ? yield "token" : COMMA;
  while (after === COMMA) {
    if (yield* nameIs(names[depth]!)) {
      // Only the last would count, and the records of the first have been given out.
      if (isFound) throw new StreamFault(`The document has ${path} twice`, MALFORMED);
      isFound = true;
      if ((yield "peek") === openerAt(names, depth + 1)) {
        yield* container(names, depth + 1);
        after = yield "token";
        continue;
      }
      yield { problem: `${path} is not ${depth + 1 < names.length ? "an object" : "an array"}` };
    }
    after = yield "skip";
  }
  expect(after, CLOSE_BRACE, "a comma or }");
  if (!isFound) yield { problem: `The document has no ${path} to take the records from` };
}

export function* walkTo(names: readonly string[]): Walk {
  for (;;) {
    const first = yield "document";
    if (first === openerAt(names, 0)) yield* container(names, 0);
    else {
      const reason = names.length > 0 ? `an object that has ${pathOf(names)}` : "an array to take the records from";
      const option = first === SLASH ? "relaxed" : first === OPEN_BRACE ? "each" : undefined;
      throw new StreamFault(`Expected ${reason}`, MALFORMED, option);
    }
  }
}
