// The costliest paths that we could find within the limits of `safeOptions`, each with a document of up to 1 MB.
const like = (pattern, flags = "") => `$ like_regex ${JSON.stringify(pattern)}${flags && ` flag "${flags}"`}`;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
/** As many terms as fit in a path. */
function filled(term, separator = "||", head = "", tail = "") {
  let path = term(0);
  for (let i = 1; (head + path + separator + term(i) + tail).length <= 2000; i++) path += separator + term(i);
  return head + path + tail;
}
const letter = i => String.fromCodePoint(0x100 + i);
const SCRIPTS =
  "Grek Cyrl Latn Arab Hebr Deva Thai Hani Kana Hira Armn Beng Ethi Geor Gujr Guru Hang Knda Khmr Laoo".split(" ");
const PROPERTIES = SCRIPTS.flatMap(name => ["sc", "scx", "Script"].map(key => `\\p{${key}=${name}}`));
/** Gives the one element of the document a billion times. */
const AGAIN = `$${"[0,0]".repeat(30)}`;
/** Does so at less than a step for each. */
const OFTEN = `$[${times(100, () => 0)}][${times(100, () => 0)}][${times(100, () => 0)}]`;
const wide = (count, name = i => `k${i}`) => Object.fromEntries(times(count, i => [name(i), 1]));
const nested = (depth, wrap) => times(depth, () => 0).reduce(wrap, 1);
const POSTGRES = { dialect: "postgres" };
const BERLIN = { timeZone: "Europe/Berlin" };

/** By kind, a path, a document, and perhaps options. */
export const COSTLY = {
  patterns: [
    () => [like(".{0,1000}.{0,240}!x"), `${"é".repeat(2400)}!x`],
    () => [like("é.{0,1000}.{0,240}!x"), `${"é".repeat(2400)}!x`],
    () => [[0, 1, 2, 3].map(i => like(`é.{0,999}.{0,240}[!?][${letter(i)}#]`)).join("||"), "é".repeat(630)],
    () => [like("(?:[a-z]*[a-y]*)*[!?]"), "a".repeat(600_000)],
    () => [like("[!?]x"), "😀".repeat(250_000)],
    () => [`${OFTEN} ? (${like("[!?]x").replace("$", "@")})`, ["😀".repeat(100_000)]],
    () => [`${OFTEN} ? (${like("[!?]x").replace("$", "@")})`, ["a".repeat(100_000)]],
    () => [`${OFTEN} ? (${like("\\p{L}{0,900}!", "u").replace("$", "@")})`, ["a"]],
    () => [like("[a-z0-9._]{1,64}@[a-z.]{1,255}!"), `${"a".repeat(64)}@${"a".repeat(255)}`.repeat(300)],
    () => [like("[a-z]{1,900}[!?]"), `${"a".repeat(900)} `.repeat(1000)],
    () => [like("[ ][a-z]{1,900}[!?]"), `${"a".repeat(30)} `.repeat(30_000)],
  ],
  "Unicode classes": [
    () => [like(times(1970, letter).join(""), "iu"), "a"],
    () => [filled(i => like(PROPERTIES.slice(10 * i, 10 * i + 10).join("") + "\\p{L}".repeat(6), "iu")), "a"],
    () => [filled(i => (i < 10 ? like(`^[\\p{Lu}\\p{Mn}\\p{Cn}\\p{Ps}${i}]{990}$`, "u") : "1==2")), "b"],
    () => [filled(i => like(`^${"\\w".repeat(17)}${letter(i)}`)), "b", POSTGRES],
  ],
  "many items": [
    () => [`${AGAIN} == 0`, [1]],
    () => [OFTEN, [1]],
    () => ["$[*]", times(99_000, () => 0)],
    () => ["$[*].a", times(33_000, () => ({ a: 1 }))],
    () => ["$.*", wide(45_000)],
    () => ["strict $.**", times(30_000, () => [{}])],
    () => ["strict $.**", nested(4000, a => ({ a }))],
    () => ["$[0]", times(490_000, () => 0)],
    () => ["$.k0", wide(90_000)],
    () => ["$", times(330_000, () => ({}))],
    () => [filled(() => "9", ",", `${OFTEN}[`, "]"), [1]],
    () => [`${OFTEN}.keyvalue()`, [wide(10)]],
    () => [`${OFTEN} ? (@ == $list[*])`, [{}], { variables: { list: new Set(times(50_000, i => i)) } }],
    () => [`${OFTEN} ? ($list.size() == @)`, [1], { variables: { list: new Set(times(50_000, i => i)) } }],
    () => [filled(i => `$.a${i} == $list[*]`), {}, { variables: { list: times(50_000, i => i) } }],
  ],
  "long names": [
    () => [`$${"[0,0]".repeat(14)}.*`, { ["~".repeat(3000)]: 1 }],
    () => [`${OFTEN}.*`, [wide(200, i => "é".repeat(2000) + i)], POSTGRES],
    () => [`${OFTEN}.*`, [wide(1000, i => "é".repeat(50) + ((i * 7919) % 1000))], POSTGRES],
    () => [`$[*].${"a".repeat(60)}`, times(100, () => wide(150, i => "b".repeat(57) + i))],
  ],
  dates: [
    () => [`${OFTEN}.datetime("d.M.yyyy z") == 0`, ["1.3.2026 Europe/Berlin"]],
    () => [`${OFTEN} ? (@.datetime("d.M.yyyy z") == 0)`, ["a ".repeat(128)]],
    () => [`${OFTEN} ? (@.datetime("${"EEEE MMMM G a ".repeat(1)}${"a ".repeat(100)}") == 0)`, ["x"]],
    () => [`${OFTEN} ? (@.datetime("DDDD") == 0)`, ["x"]],
    () => [`${OFTEN} ? (@.datetime("FFFF z") == 0)`, ["a ".repeat(128)]],
    () => [`${OFTEN} ? (@.datetime() == 0)`, ["2026-W09-7T10:00 No/Where"]],
    () => [`${OFTEN} ? (@.datetime() == 0)`, ["1 Mar 2026 10:00 Europe/Berlin"]],
    () => [`${OFTEN} ? (@.datetime() == 0)`, ["2026"], BERLIN],
    () => [`${OFTEN} ? (@.time() == 0)`, ["10:00:00"], POSTGRES],
    () => ["$[*]", times(25_000, i => `2026-03-01 10:00 No/Where${i}`)],
    () => [`${OFTEN} ? (@.timestamp_tz() == 0)`, ["2026-03-01"], BERLIN],
    () => [`${OFTEN} ? (@.datetime() == 0)`, ["2026-03-01 10:00:00 x"], POSTGRES],
    () => [`${OFTEN} ? (@.datetime() == 0)`, [`2026-03-01${" ".repeat(100_000)}x`], POSTGRES],
    () => [`${OFTEN} ? (@.datetime("${" ".repeat(1300)}YYYY") == 0)`, [`${" ".repeat(1300)}2026`], POSTGRES],
    () => [
      "$.a[*].time() == $.b[*].time_tz()",
      { a: times(400, () => "10:00:00"), b: times(400, () => "10:00:01+01") },
      BERLIN,
    ],
  ],
  "long numbers": [
    () => [`${AGAIN} ? (@ + 1e131000 - 1e131000 + 1e-16000 < 0)`, [7.5]],
    () => [`${OFTEN} ? (@ + 1e131000 < 0)`, [7.5], POSTGRES],
    () => [`${OFTEN} ? (1e131000 / @ < 0)`, [7.5], POSTGRES],
    () => [`${OFTEN} ? (@ % 1e-16000 < 0)`, [1e300], POSTGRES],
    () => [`${OFTEN} ? (@ == 1e-16000)`, [1e300], POSTGRES],
    () => [`${OFTEN} ? (@.decimal(5, 2) < 0)`, ["1e131000"]],
    () => [`${OFTEN} ? (@.decimal(1000, 999) < 0)`, [1.5]],
    () => [`${OFTEN} ? (@.integer() < 0)`, [`0x${"f".repeat(500_000)}`]],
    () => [`${OFTEN} ? (@.number().string() == "")`, ["1e131000"]],
    () => [`${OFTEN} ? (@.double() * @.double() / @.double() < 0)`, ["1.2345678901e-300"], POSTGRES],
    () => [filled(i => `$ == ${i + 1}e131000`), 1, POSTGRES],
    () => [filled(i => `$ == ${i + 1}e131000`).slice(0, 96), 1, POSTGRES],
    () => ["$[*]", times(9000, () => "1e131000")],
    () => ["$[*].number().min()", [`0.${"0".repeat(16_000)}1`, ...times(15_000, () => 1.5)]],
  ],
  "long strings": [
    () => [`$.replace("a", "${"é".repeat(1000)}").replace("é", "${"Σ ".repeat(450)}").initcap()`, "aaa"],
    () => [`$.replace("a", "${"Σ".repeat(1900)}")`, "a".repeat(1_000_000)],
    () => [`${OFTEN} ? (@.initcap() == "")`, ["Σ ".repeat(100_000)]],
    () => [`${OFTEN} ? (@.lower() == "")`, ["İ".repeat(100_000)]],
    () => [`${OFTEN} ? (@.upper() == "")`, ["ß".repeat(100_000)]],
    () => [`${OFTEN} ? (@.btrim("${times(1200, letter).join("")}") == "")`, ["a"]],
    () => [`${OFTEN} ? (@.btrim("${times(20, letter).join("")}") == "a")`, [letter(3).repeat(100_000)]],
    () => [`${OFTEN} ? (@.split_part(",", -1) == "a")`, [",".repeat(999_000)]],
    () => [`${OFTEN} ? (@.replace(",", "") == "a")`, [",".repeat(999_000)]],
    () => [`${OFTEN} ? (@.replace("${"a".repeat(600)}b${"a".repeat(600)}", "") == "a")`, ["a".repeat(999_000)]],
  ],
};
