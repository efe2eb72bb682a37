import { itGives } from "./support/engines.js";

describe("lax mode", () => {
  itGives("gives nothing for a missing member or index", [
    ["$.a.b", { a: {} }, []],
    ["$.a.b", { a: 1 }, []],
    ["$[5]", [1], []],
    ["$[-1]", [1], []],
    ["$.*", 1, []],
  ]);

  itGives("unwraps an array once, where an object or scalar is wanted", [
    ["$.a", [{ a: 1 }, { a: 2 }, [{ a: 3 }]], [1, 2]],
    ["$.a.b", { a: [{ b: 1 }, 5, { b: [2] }] }, [1, [2]]],
    ["$ ? (@ > 1)", [1, 2, 3], [2, 3]],
    ["$.abs()", [-1, 2], [1, 2]],
    ["$.abs()", [[-1]], "22036"],
    ["$.abs().b.b", { b: { b: 1 } }, "22036"],
    ["-$", [1, 2], [-1, -2]],
    ["$ + 1", [1], [2]],
  ]);

  itGives("does not unwrap for .type() and .size()", [
    ["$.type()", [1], ["array"]],
    ["$.size()", [1, 2], [2]],
    ["$.size()", "x", [1]],
  ]);

  itGives("wraps a lone item where an array is wanted", [
    ["$[0]", 7, [7]],
    ["$[*]", { a: 1 }, [{ a: 1 }]],
    ["$[last]", 7, [7]],
  ]);
});

describe("strict mode", () => {
  itGives("raises PostgreSQL's code for each kind of miss", [
    ["strict $.a", {}, "2203A"],
    ["strict $.a", [{ a: 1 }], "2203A"],
    ["strict $[*]", 1, "22039"],
    ["strict $[0]", 1, "22039"],
    ["strict $.size()", 1, "22039"],
    ["strict $.*", [], "2203C"],
    ["strict $[1]", [1], "22033"],
    ["strict $[1 to 0]", [1, 2], "22033"],
  ]);

  itGives("forgives misses after .**", [["strict $.**.a", { a: 1, b: [{ a: 2 }, 3] }, [1, 2]]]);
});

describe("subscripts", () => {
  itGives("take lists, ranges, last and expressions", [
    ["$[0, 2 to last, 0]", [1, 2, 3, 4], [1, 3, 4, 1]],
    ["$[last - 1]", [1, 2, 3], [2]],
    ["$.a[$.i]", { a: ["x", "y"], i: 1 }, ["y"]],
    ["$[1.9]", [1, 2, 3], [2]],
    ["$[0 to 2000000000]", [1], [1]],
  ]);

  itGives("must be one number that fits 32 bits", [
    ["$[$[*]]", [0, 1], "22033"],
    ["$[true]", [0], "22033"],
    ["$[10000000000]", [0], "22033"],
  ]);

  itGives("bind last to the latest array subscripted", [["$[$[0][0] ? (@ == last)]", [[1, 2], 5, 6], [5]]]);
});

describe(".**", () => {
  const doc = { a: { b: 1 }, c: [2] };

  itGives("selects levels, parents before children", [
    ["$.**", doc, [doc, doc.a, 1, doc.c, 2]],
    ["$.**{1}", doc, [doc.a, doc.c]],
    ["$.**{2 to last}", doc, [1, 2]],
    ["$.**{last}", doc, [1, 2]],
    ["$.**{last}", 1, []],
  ]);

  itGives("goes on below a suppressed fault at its top level", [
    ["$.**.a.double()", { a: "x", b: { a: "1" } }, [1], { silent: true }],
    ["$.**.a.double()", { a: "x", b: { a: "1" } }, "22036"],
    ["$.**.a.double()", { a: "x", b: { a: "1" } }, ["bad"], { defaultOnError: "bad" }],
  ]);
});

describe("member order", () => {
  const doc = { zz: 1, é: 2, b: 3, a: 4 };
  itGives("is the object's own in the js dialect", [["$.*", doc, [1, 2, 3, 4]]], ["js"]);
  itGives(
    "is by length in bytes, then by bytes, in the postgres dialect",
    [
      ["$.*", doc, [4, 3, 1, 2]],
      ["$.**{1}", doc, [4, 3, 1, 2]],
      ["$.keyvalue().key", doc, ["a", "b", "zz", "é"]],
    ],
    ["postgres"],
  );
});
