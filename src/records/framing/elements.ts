// Frames the elements of one array in each document.
import { BOM, CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE, RS, SLASH } from "../bytes.js";
import { MALFORMED, RecordError, StreamFault } from "../errors.js";
import type { Framer } from "./framer.js";
import { END, MORE, type Waiting } from "./lexer.js";

const BYTES_PER_ESCAPE = 6;
const UNENDED_ARRAY =
  "The array does not end: the input is cut short, or an element from here on lacks a quote or bracket";

const pathOf = (names: readonly string[]): string =>
  `$${names.map(name => `.${/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name)}`).join("")}`;

function expect(token: number, wanted: number, description: string): void {
  if (token === END)
    throw new StreamFault("The document does not end: the input is cut short, or lacks a quote or bracket", MALFORMED);
  const mayBeRelaxed = token === SLASH || (token === CLOSE_BRACE && wanted === QUOTE);
  if (token !== wanted)
    throw new StreamFault(`Invalid JSON: Expected ${description}`, MALFORMED, mayBeRelaxed ? "relaxed" : undefined);
}

function* nextToken(input: Framer): Waiting<number> {
  yield* input.peekToken();
  let token;
  while ((token = input.next()) === MORE) yield;
  return token;
}

function* isName(input: Framer, wanted: string): Waiting<boolean> {
  const start = input.at;
  yield* nextToken(input);
  try {
    return JSON.parse(input.textFrom(start)) === wanted;
  } catch {
    return false;
  }
}

function* frameArray(input: Framer): Waiting {
  if ((yield* input.peekToken()) === CLOSE_BRACKET) return void input.next();
  for (let after = COMMA; after !== CLOSE_BRACKET; input.settle()) {
    if ((yield* input.peekToken()) === CLOSE_BRACKET) {
      input.report(new RecordError(MALFORMED, "Invalid JSON: The array ends with a comma", input.line, "relaxed"));
      return void input.next();
    }
    input.begin();
    after = yield* input.passElement();
    input.refusesRecord();
    if (after === END) throw new StreamFault(UNENDED_ARRAY, MALFORMED);
    input.frame(false, input.at - 1);
    if (after === CLOSE_BRACE) throw new StreamFault("The array is closed by a }", MALFORMED);
  }
}

/** Reads the array or object that `depth` of the names lead to, if that is what comes next. */
function* entersContainer(input: Framer, names: readonly string[], depth: number): Waiting<boolean> {
  if ((yield* input.peekToken()) !== (depth < names.length ? OPEN_BRACE : OPEN_BRACKET)) return false;
  input.next();
  yield* depth < names.length ? searchObject(input, names, depth) : frameArray(input);
  return true;
}

function* searchObject(input: Framer, names: readonly string[], depth: number): Waiting {
  const [name, path] = [names[depth]!, pathOf(names.slice(0, depth + 1))];
  const report = (problem: string): void => input.report(new RecordError(MALFORMED, problem, input.line));
  let isFound = false;
  let after = (yield* input.peekToken()) === CLOSE_BRACE ? input.next() : COMMA;
  while (after === COMMA) {
    expect(yield* input.peekToken(), QUOTE, "a name in double quotes");
    const isWanted = yield* input.lookAhead(isName(input, name), BYTES_PER_ESCAPE * name.length + 2);
    yield* nextToken(input);
    expect(yield* nextToken(input), COLON, "a colon");
    // Only the last would count, and the records of the first have been given out.
    if (isWanted && isFound) throw new StreamFault(`The document has ${path} twice`, MALFORMED);
    isFound ||= isWanted;
    if (isWanted && (yield* entersContainer(input, names, depth + 1))) after = yield* nextToken(input);
    else {
      if (isWanted) report(`${path} is not ${depth + 1 < names.length ? "an object" : "an array"}`);
      after = yield* input.passElement();
    }
  }
  expect(after, CLOSE_BRACE, "a comma or }");
  if (!isFound) report(`The document has no ${path} to take the records from`);
}

/** Frames one document. */
export function* frameElements(input: Framer): Waiting {
  const names = input.format.each!;
  const first = yield* input.peekToken();
  if (first === END || BOM.includes(first) || (first === RS && input.format.sequence)) return void input.next();
  if (yield* entersContainer(input, names, 0)) return;
  const reason = names.length > 0 ? `an object that has ${pathOf(names)}` : "an array to take the records from";
  const option = first === SLASH ? "relaxed" : first === OPEN_BRACE ? "each" : undefined;
  throw new StreamFault(`Expected ${reason}`, MALFORMED, option);
}
