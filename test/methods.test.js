import { itGives } from "./support/engines.js";

describe("arithmetic", () => {
  itGives("needs one number on each side, and a divisor", [
    ["1 + 2 * 3 - 7 % 4", null, [4]],
    ["$ + 1", [1, 2], "22038"],
    ["$ + 1", "1", "22038"],
    ["-$", "1", "2203B"],
    ["$ / 0", 1, "22012"],
    ["$ % 0", 1, "22012"],
  ]);

  itGives("never gives -0", [
    ["-$", 0, [0]],
    ["$ * -1", 0, [0]],
    ["$.ceiling()", -0.5, [0]],
    ["$ % 2", -4, [0]],
    ...["+$", "$.number()", "$.decimal()", "$.double()"].map(path => [path, -0, [0]]),
  ]);

  itGives("keeps integers exact on a bigint, which leaves as one only past 2^53", [
    ["$ + 2", 2n ** 53n - 1n, [2n ** 53n + 1n]],
    ["$ / 3", 3n * (2n ** 53n + 1n), [2n ** 53n + 1n]],
    ["$ * 2", 4n, [8]],
    ["$ / 2", 7n, [3.5]],
    ["$.bigint()", "9007199254740993", [9007199254740993n]],
    ["$.bigint()", "12", [12]],
    ["9007199254740993", null, [9007199254740992]],
  ]);

  itGives(
    "is on doubles in the js dialect",
    [
      ["0.1 + 0.2", null, [0.30000000000000004]],
      ["1 / 3 * 3 == 1", null, [true]],
      ["$ * 1e308", 10, "22003"],
    ],
    ["js"],
  );

  itGives(
    "is on exact decimals, with PostgreSQL's scales, in the postgres dialect",
    [
      ["$ + 0.2 == 0.3", 0.1, [true]],
      ["1 / 3 * 3 != 1", null, [true]],
      ["(1 / 3).string()", null, ["0.33333333333333333333"]],
      ["($ * 2).string()", 1.5, ["3.0"]],
      ["($ * $).string()", 2 ** 53 - 1, ["81129638414606663681390495662081"]],
      ["1e131071 * 10", null, "22003"],
    ],
    ["postgres"],
  );
});

describe("item methods", () => {
  itGives("name types and pair keys with values", [
    ["$[*].type()", [null, true, 1, "a", [], {}], ["null", "boolean", "number", "string", "array", "object"]],
    ["$.keyvalue()", { a: 1 }, [{ id: 0, key: "a", value: 1 }]],
    ["$.keyvalue()", 1, "2203C"],
    ["$[0, 1].keyvalue().id == $[0].keyvalue().id", [{ a: 1, b: 2 }, { c: 3 }], [true]],
  ]);

  itGives("convert to numbers", [
    ["$.double()", " 9.1e7 ", [91000000]],
    ["$.double()", "inf", "22036"],
    ["$.number()", "0x1_0", [16]],
    ["$.integer()", [2.5, -2.5, "7"], [3, -3, 7]],
    ["$.integer()", "1.5", "22036"],
    ["$.integer()", 2 ** 31, "22036"],
    ["$.decimal(3,1)", 12.35, [12.4]],
    ["$.decimal(2,1)", 12.3, "22036"],
    ["$.decimal(0)", 1, "22023"],
  ]);

  itGives("convert to booleans and strings", [
    ["$.boolean()", ["yes", "OFF", 0, 2], [true, false, false, true]],
    ["$.boolean()", 1.5, "22036"],
    ["$.string()", [1e21, false], ["1000000000000000000000", "false"]],
    ["$.string()", null, "22036"],
  ]);

  itGives("work on strings by code point", [
    ["$.lower()", "ÀΣ İ ΑΣ", ["àσ i ασ"]],
    ["$.upper()", "é ŉ ᾳ", ["É ŉ ᾼ"]],
    ["$.initcap()", "éLAN a1b it's", ["Élan A1b It'S"]],
    ["$.btrim()", " \ta ", ["\ta"]],
    ['$.btrim("abcdefghijklmnop😀")', "a😀z😁p", ["z😁"]],
    ['$.rtrim("😀")', "😁😀", ["😁"]],
    ['$.replace("a", "$&")', "bab", ["b$&b"]],
    ['$.split_part(",", -1)', "a,b", ["b"]],
    ['$.split_part(",", 0)', "a,b", "22023"],
    ["$.lower()", 1, "22023"],
  ]);
});
