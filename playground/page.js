// The page runs paths on the interpreter, and shows the generated code without running it.
import { emitListing } from "../dist/codegen/index.js";
import { outline } from "../dist/src/ast/outline.js";
import { compile, lint, locate, schemaOf, trace, SqlJsonPathError } from "../dist/src/eval-free.js";
import { parseExact } from "../dist/src/runtime/json/parse.js";
import { stringify } from "../dist/src/json/stringify.js";
import { queryOf } from "../dist/src/query/query.js";
import { EXAMPLES } from "./examples.js";
import { labelOf } from "./labels.js";
import { PathEditor } from "./path-editor.js";
import { rangesOf } from "./ranges.js";

const FIELDS = ["path", "document", "variables", "dialect"];
const MAX_STEPS = 1_000_000;
const MAX_SHOWN = 1000;
const element = id => document.getElementById(id);
const show = (id, text) => (element(id).textContent = text);

/** Everything that a user typed goes into the page as text nodes. */
function addProblem(kind, message, path, span, list = "problems") {
  const box = Object.assign(document.createElement("pre"), { className: kind, textContent: message });
  if (span?.end > 0) {
    const mark = Object.assign(document.createElement("mark"), {
      textContent: path.slice(span.start, span.end) || " ",
    });
    box.append("\n", path.slice(0, span.start), mark, path.slice(span.end));
  }
  element(list).append(box);
}

function markDocument(text, pointers) {
  const parts = [];
  let copied = 0;
  for (const { start, end } of rangesOf(text, new Set(pointers))) {
    parts.push(
      text.slice(copied, start),
      Object.assign(document.createElement("mark"), { textContent: text.slice(start, end) }),
    );
    copied = end;
  }
  // Unlike a textarea, a pre gives no room to a last line that is empty.
  element("marked").replaceChildren(...parts, `${text.slice(copied)}\n`);
  followScroll();
}

const followScroll = () => (element("marked").scrollTop = element("document").scrollTop);

function showMatches(statement, text, config) {
  const doc = parseField("Document", text);
  const matches = locate(statement, doc, config);
  const shown = matches.slice(0, MAX_SHOWN);
  show("count", matches.length > MAX_SHOWN ? `the first ${MAX_SHOWN} of ${matches.length}` : String(matches.length));
  show("results", shown.map(({ value }) => stringify(value, { pretty: true })).join("\n"));

  const { reasons } = trace(statement, doc, config);
  for (const { pointer, message, span } of reasons)
    addProblem("reason", `At ${pointer || "the top"}: ${message}`, statement.source, span, "trace");
  element("trace").hidden = reasons.length === 0;
  element("results").hidden = matches.length === 0;
  element("results").classList.toggle("grows", reasons.length === 0);
  element("marked").classList.toggle("failed", reasons.length > 0);
  markDocument(
    text,
    reasons.length > 0 ? reasons.map(({ pointer }) => pointer).filter(Boolean) : shown.map(({ pointer }) => pointer),
  );
}

function parseField(name, text) {
  try {
    return parseExact(text);
  } catch (error) {
    throw new Error(`${name}: ${error.message}`, { cause: error });
  }
}

function render({ path, dialect, ...texts }) {
  for (const id of ["problems", "count", "results", "trace", "marked", "tree", "code"]) show(id, "");
  try {
    const query = queryOf(compile(path, { dialect }));
    show("tree", outline(query.tree(), labelOf));
    show("code", emitListing(query.plan()));
    for (const { message, span } of lint(path, { dialect })) addProblem("warning", message, path, span);

    const variables = parseField("Variables", texts.variables.trim() || "{}");
    showMatches(compile(path, { dialect, maxSteps: MAX_STEPS }), texts.document, { variables });
  } catch (error) {
    addProblem(
      "error",
      error instanceof SqlJsonPathError ? `${error.reason} (${error.code})` : error.message,
      path,
      error.span,
    );
  }
}

const editor = new PathEditor(element("editor"), update);
const field = name => (name === "path" ? editor : element(name));

function update() {
  const state = Object.fromEntries(FIELDS.map(name => [name, field(name).value]));
  render(state);
  // In the fragment, which a browser never sends to the server.
  history.replaceState(null, "", `#${new URLSearchParams(state)}`);
}

/** What is made of a field's JSON, if it is valid. `render` reports it if it is not. */
function fromField(name, make) {
  try {
    return make(parseExact(field(name).value));
  } catch {
    return undefined;
  }
}

/** The editor completes from the document and the variables. */
function updateAll() {
  editor.configure({
    schema: fromField("document", doc => schemaOf([doc])),
    variables: fromField("variables", variables => ({ ...variables })),
    dialect: field("dialect").value || undefined,
  });
  update();
}

function load(state) {
  for (const name of FIELDS.toReversed()) field(name).value = state[name];
  updateAll();
}

const loadFromUrl = () =>
  load({ ...Object.values(EXAMPLES)[0], ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) });

element("example").append(...Object.keys(EXAMPLES).map(name => new Option(name)));
element("example").addEventListener("change", ({ target }) => target.value && load(EXAMPLES[target.value]));
for (const name of FIELDS.slice(1)) element(name).addEventListener("input", updateAll);
element("document").addEventListener("scroll", followScroll);
addEventListener("hashchange", loadFromUrl);
loadFromUrl();
