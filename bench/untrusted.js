// The costliest paths that we could find within the limits of `safeOptions`. Each runs in a new process with a small heap.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { machine, printTable } from "./measure.js";

const HEAP_MB = 256;

const like = (pattern, flags = "") => `$ like_regex ${JSON.stringify(pattern)}${flags && ` flag "${flags}"`}`;
/** As many terms as fit in a path. */
function filled(term, separator = "||") {
  let path = term(0);
  for (let i = 1; (path + separator + term(i)).length <= 2000; i++) path += separator + term(i);
  return path;
}
const letter = i => String.fromCodePoint(0x100 + i);
const SCRIPTS =
  "Grek Cyrl Latn Arab Hebr Deva Thai Hani Kana Hira Armn Beng Ethi Geor Gujr Guru Hang Knda Khmr Laoo".split(" ");
const PROPERTIES = SCRIPTS.flatMap(name => ["sc", "scx", "Script"].map(key => `\\p{${key}=${name}}`));

/** A path, and its document. */
const CASES = {
  "one large pattern": () => [like(".{0,1000}.{0,240}!x"), `${"é".repeat(2400)}!x`],
  "four large patterns": () => [
    [0, 1, 2, 3].map(i => like(`.{0,999}.{0,240}[!?][${letter(i)}#]`)).join("||"),
    "é".repeat(630),
  ],
  "a small pattern on a long string": () => [like("(?:[a-z]*[a-y]*)*[!?]"), "a".repeat(600_000)],
  "many letters, ignoring case": () => [like(Array.from({ length: 1970 }, (_, i) => letter(i)).join(""), "iu"), "a"],
  "many Unicode properties": () => [
    filled(i => like(PROPERTIES.slice(10 * i, 10 * i + 10).join("") + "\\p{L}".repeat(6), "iu")),
    "a",
  ],
  "large classes, repeated": () => [
    filled(i => (i < 10 ? like(`^[\\p{Lu}\\p{Mn}\\p{Cn}\\p{Ps}${i}]{990}$`, "u") : "1==2")),
    "b",
  ],
  "many large classes": () => [filled(i => like(`^${"\\w".repeat(17)}${letter(i)}`)), "b", "postgres"],
  "exponentially many items": () => [`$${"[0,0]".repeat(40)} == 0`, [1]],
  "dates in named zones": () => [`$${"[0,0]".repeat(30)}.datetime("d.M.yyyy z") == 0`, ["1.3.2026 Europe/Berlin"]],
  "long numbers": () => [`$${"[0,0]".repeat(30)} ? (@ + 1e131000 - 1e131000 + 1e-16000 < 0)`, [7.5]],
  "a string that grows": () => [
    `$.replace("a", "${"é".repeat(1000)}").replace("é", "${"Σ ".repeat(450)}").initcap()`,
    "aaaaaaa",
  ],
};

async function measure(name, copies) {
  const [{ RE2JS }, { RuleSet }, { safeOptions }] = await Promise.all(
    ["re2js", "sqljsonpath", "sqljsonpath/untrusted"].map(one => import(one)),
  );
  const [path, doc, dialect] = CASES[name]();
  const rules = new RuleSet({ ...safeOptions(RE2JS), dialect, onError() {} });
  const [start, before] = [performance.now(), process.resourceUsage().maxRSS];
  for (let id = 0; id < copies; id++) rules.add(id, path);
  const added = performance.now();
  // The first event also prepares each rule.
  rules.match(doc);
  const prepared = performance.now();
  rules.match(doc);
  const memory = (process.resourceUsage().maxRSS - before) / 1024;
  return [added - start, prepared - added, performance.now() - prepared, memory].map(Math.round);
}

const [name, copies] = process.argv.slice(2);
if (name) console.log(JSON.stringify(await measure(name, Number(copies))));
else {
  const run = (...args) =>
    JSON.parse(
      execFileSync(process.execPath, [`--max-old-space-size=${HEAP_MB}`, fileURLToPath(import.meta.url), ...args]),
    );
  console.log(`One rule, and then 20 copies of it, in a heap of ${HEAP_MB} MB. ${machine}`);
  const measures = ["add, ms", "first event, ms", "next event, ms", "memory, MB"];
  printTable(
    ["path", ...measures, ...measures.map(one => `20: ${one}`)],
    Object.keys(CASES).map(one => [one, ...run(one, "1"), ...run(one, "20")].map(String)),
  );
}
