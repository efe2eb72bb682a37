import { itGives } from "./support/engines.js";

describe("predicates", () => {
  itGives("follow three-valued logic", [
    ['1 == "a"', null, [null]],
    ['!(1 == "a")', null, [null]],
    ['(1 == "a") is unknown', null, [true]],
    ['1 == "a" || 1 == 1', null, [true]],
    ['1 == "a" || 1 == 2', null, [null]],
    ['1 == "a" && 1 == 2', null, [false]],
    ['1 == "a" && 1 == 1', null, [null]],
    ["$ ? (!(@.a > 1))", [{ a: "x" }, { a: 0 }, {}], [{ a: 0 }, {}]],
  ]);

  itGives("hold null equal to itself and different from all else", [
    ["$ == null", null, [true]],
    ["$ <= null", null, [true]],
    ["$ != null", {}, [true]],
    ["$ < 1", null, [false]],
    ["$.a != null", {}, [false]],
  ]);

  itGives("cannot compare arrays or objects", [
    ["$ == $", {}, [null]],
    ["strict $ == $", [], [null]],
  ]);

  itGives("need one true pair in lax mode, and no unknown pair in strict mode", [
    ["$[*] == 1", ["a", 1], [true]],
    ["strict $[*] == 1", [1, "a"], [null]],
    ["$[*] == 1 || $[*] == 2", ["a", 2], [true]],
    ["strict $[*] == 1 || $[*] == 2", [2, "a"], [null]],
  ]);

  itGives("turn a fault in an operand into unknown", [
    ["$[*].double() == 1", ["1", "x"], [null]],
    ["strict exists($.a)", {}, [null]],
    ["1 / $ > 0", 0, [null]],
  ]);

  itGives("order strings by code point", [
    ['$ > "￮"', "😀", [true]],
    ["$[0] < $[1]", ["￮", "😀"], [true]],
    ['$ < "a"', "B", [true]],
  ]);

  itGives("test prefixes, of strings only", [
    ['$ starts with "a"', "ab", [true]],
    ['$ starts with "1"', 12, [null]],
    ["$ starts with $p", "ab", [null], { variables: { p: ["a"] } }],
  ]);

  itGives("raise a missing variable exactly when PostgreSQL would reach it", [
    ["$ ? (@ == $x)", [], []],
    ["$ ? (@.a == $x)", {}, "42704"],
    ["$ ? (@ == 2 && @ == $x)", 1, []],
    ['$ ? (@ == "a" && @ == $x)', 1, "42704"],
    ["strict $ ? (@.a == $x)", {}, []],
    ["$x", null, "42704", { silent: true, defaultOnError: 0 }],
  ]);

  itGives("let a sign pass over non-numbers when lax mode asks only for existence", [
    ["exists(-$[*])", ["a", 1], [true]],
    ["strict exists(-$[*])", ["a", 1], [null]],
  ]);
});

describe("like_regex", () => {
  const matches = (pattern, flags, text, expected) => [
    `$ like_regex ${JSON.stringify(pattern)} flag "${flags}"`,
    text,
    Array.isArray(expected) || typeof expected === "string" ? expected : [expected],
  ];

  itGives("is unknown on anything but a string", [matches("^a", "", 1, null), matches("^a$", "", null, null)]);

  itGives("takes the flags i, s, m and q", [
    matches("^é", "i", "É", true),
    matches("a.b", "", "a\nb", false),
    matches("a.b", "s", "a\nb", true),
    matches("^b$", "m", "a\nb", true),
    matches("a.", "q", "ab", false),
    matches("a", "z", "a", "42601"),
    matches("(", "", "a", "2201B"),
  ]);

  itGives(
    "is JavaScript's in the js dialect, with no state",
    [
      matches("\\bcat\\b", "", "a cat", true),
      matches("^\\p{Lu}", "u", "É", true),
      matches("b", "y", "ab", false),
      ['$ ? (@ like_regex "a+" flag "gy")', ["a", "a"], ["a", "a"]],
    ],
    ["js"],
  );

  itGives(
    "is PostgreSQL's in the postgres dialect",
    [
      matches("\\ycat\\y", "", "a cat", true),
      matches("a\\b", "", "a\b", true),
      matches("^[[:alpha:]]\\w$", "", "éü", true),
      matches("[^a]", "", "\n", false),
      matches("^b", "m", "a\rb", false),
      matches("k", "i", "\u212a", false),
      matches("^(a+)-\\1$", "", "aa-aa", true),
      matches("a{,2}", "", "a{,2}", true),
    ],
    ["postgres"],
  );

  itGives(
    "refuses what it cannot translate",
    [matches("(a)?b\\1", "", "b", "0A000"), matches("(?b)a", "", "a", "0A000"), matches("a", "x", "a", "0A000")],
    ["postgres"],
  );
});
