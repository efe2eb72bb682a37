// The page runs paths on the interpreter, and shows the generated code without running it.
import { emitListing } from "../dist/codegen/index.js";
import { outline } from "../dist/src/ast/outline.js";
import { compile, lint, SqlJsonPathError } from "../dist/src/eval-free.js";
import { parseExact } from "../dist/src/json/parse.js";
import { stringify } from "../dist/src/json/stringify.js";
import { checkOptions } from "../dist/src/statement/options.js";
import { prepare } from "../dist/src/statement/prepare.js";
import { EXAMPLES } from "./examples.js";

const FIELDS = ["path", "document", "variables", "dialect"];
const MAX_STEPS = 1_000_000;
const MAX_SHOWN = 1000;
const element = id => document.getElementById(id);
const show = (id, text) => (element(id).textContent = text);

/** Everything that a user typed goes into the page as text nodes. */
function addProblem(kind, message, path, span) {
  const box = Object.assign(document.createElement("pre"), { className: kind, textContent: message });
  if (span?.end > 0) {
    const mark = Object.assign(document.createElement("mark"), {
      textContent: path.slice(span.start, span.end) || " ",
    });
    box.append("\n", path.slice(0, span.start), mark, path.slice(span.end));
  }
  element("problems").append(box);
}

function parseField(name, text) {
  try {
    return parseExact(text);
  } catch (error) {
    throw new Error(`${name}: ${error.message}`, { cause: error });
  }
}

function render({ path, dialect, ...texts }) {
  for (const id of ["problems", "count", "results", "tree", "code"]) show(id, "");
  try {
    const { ast, plan } = prepare(path, checkOptions({ dialect }));
    show("tree", outline(ast));
    show("code", emitListing(plan));
    for (const { message, span } of lint(path, { dialect })) addProblem("warning", message, path, span);

    const variables = parseField("Variables", texts.variables.trim() || "{}");
    const items = compile(path, { dialect, maxSteps: MAX_STEPS }).all(parseField("Document", texts.document), {
      variables,
    });
    show("count", items.length > MAX_SHOWN ? `the first ${MAX_SHOWN} of ${items.length}` : String(items.length));
    show(
      "results",
      items
        .slice(0, MAX_SHOWN)
        .map(item => stringify(item, { pretty: true }))
        .join("\n"),
    );
  } catch (error) {
    addProblem(
      "error",
      error instanceof SqlJsonPathError ? `${error.reason} (${error.code})` : error.message,
      path,
      error.span,
    );
  }
}

function update() {
  const state = Object.fromEntries(FIELDS.map(name => [name, element(name).value]));
  render(state);
  // In the fragment, which a browser never sends to the server.
  history.replaceState(null, "", `#${new URLSearchParams(state)}`);
}

function load(state) {
  for (const name of FIELDS) element(name).value = state[name];
  update();
}

const loadFromUrl = () =>
  load({ ...Object.values(EXAMPLES)[0], ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) });

element("example").append(...Object.keys(EXAMPLES).map(name => new Option(name)));
element("example").addEventListener("change", ({ target }) => target.value && load(EXAMPLES[target.value]));
for (const name of FIELDS) element(name).addEventListener("input", update);
addEventListener("hashchange", loadFromUrl);
loadFromUrl();
