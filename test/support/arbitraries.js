// Random paths and documents. The alphabets are small, so that a path often finds something in a document.
import fc from "fast-check";

export const pick = (...values) => fc.constantFrom(...values);

/** A template literal whose holes are arbitraries. */
export const text = (parts, ...holes) =>
  fc.tuple(...holes).map(values => values.reduce((out, value, i) => out + value + parts[i + 1], parts[0]));

/** `[weight, arbitrary]` pairs; the first is the way out of a recursion. */
export const weighted = (options, ...entries) =>
  fc.oneof(options, ...entries.map(([weight, arbitrary]) => ({ weight, arbitrary })));

export const joined = (arbitrary, minLength, maxLength, separator = "") =>
  fc.array(arbitrary, { minLength, maxLength }).map(parts => parts.join(separator));

const KEYS = ["a", "a", "a", "b", "b", "aa", "é", "length", "constructor", "0"];
const NUMBERS = [0, 1, 1, 2, 2, 3, -1, 1.5, -2.5, 0.1, 0.2, 100, 2 ** 31, 2 ** 53 - 1, 1e21];
const STRINGS = ["", "a", "a", "ab", "b", "A b", "1", "2.5", " 7 ", "true", "é", "😀", "￮"];
const DATES = ["2020-01-02", "2020-01-02T00:00:00Z", "2020-01-02 03:04:05", "2020-01-02T03:04:05.678901+02:00"];

export const scalar = weighted(
  {},
  [5, pick(...NUMBERS)],
  [4, pick(...STRINGS)],
  [1, pick(...DATES)],
  [2, pick(true, false, null)],
);

/** `objectOf` makes an arbitrary object from arbitrary entries. */
export function documentOf(leaf, objectOf = entries => entries.map(Object.fromEntries)) {
  const nested = depth => {
    if (depth === 0) return leaf;
    const inner = nested(depth - 1);
    const object = fc.array(fc.tuple(pick(...KEYS), inner), { minLength: depth > 2 ? 2 : 0, maxLength: 4 });
    return weighted({}, [depth > 2 ? 1 : 6, leaf], [3, fc.array(inner, { maxLength: 4 })], [5, objectOf(object)]);
  };
  return nested(3);
}

export const document = documentOf(scalar);

const quoted = values => pick(...values.map(value => JSON.stringify(value)));
const numberLiteral = pick("0", "1", "1", "2", "3", "-1", "1.5", "1.50", "0.1", "0x64", "1e21", "9007199254740993");
const literal = weighted({}, [5, numberLiteral], [4, quoted(STRINGS)], [2, pick("true", "false", "null")]);
const member = pick(...KEYS.map(key => `."${key}"`));
const comparison = pick("==", "==", "!=", "<", "<=", ">", ">=");

// prettier-ignore
export const METHODS = [
  "type()", "size()", "size()", "abs()", "floor()", "ceiling()", "double()", "number()", "integer()", "bigint()",
  "decimal(4,1)", "boolean()", "string()", "lower()", "upper()", "initcap()", "ltrim()", 'rtrim("b")', "btrim()",
  'replace("a","b")', 'split_part(" ",2)', "keyvalue().key", "keyvalue().value", 'datetime("YYYY-MM-DD")',
];
const dateMethod = pick(".datetime()", ".datetime()", ".date()", ".timestamp()", ".timestamp_tz()", ".time(1)");
const levels = pick("", "", "{0}", "{1}", "{2}", "{1 to 2}", "{last}", "{1 to last}", "{last to 1}");

/** Paths of every node kind, with these item methods. */
export function pathOf(methods = METHODS) {
  const memo = new Map();
  const grammar = (depth, inFilter, inSubscript) => {
    const key = `${depth} ${inFilter} ${inSubscript}`;
    if (!memo.has(key)) memo.set(key, build(depth, inFilter, inSubscript));
    return memo.get(key);
  };

  function build(depth, inFilter, inSubscript) {
    const start = pick("$", "$v", ...(inFilter ? Array(6).fill("@") : ["$", "$", "$"]));
    const simple = weighted(
      {},
      [8, text`${start}${joined(member, 0, 2)}`],
      [3, literal],
      [1, pick("$n", "$s", "$v[*]", inSubscript ? "last" : "$n", "$n", "$s", "$missing")],
    );
    if (depth === 0) return { value: simple, predicate: text`${simple} ${comparison} ${literal}` };

    const { value, predicate } = grammar(depth - 1, inFilter, inSubscript);
    const index = weighted(
      {},
      [5, pick("0", "1", "last", "last - 1", "-1", "1.7")],
      [1, grammar(depth - 1, inFilter, true).value],
    );
    const subscript = fc.oneof(index, index, text`${index} to ${index}`);
    const accessor = weighted(
      {},
      [8, member],
      [3, pick("[*]", "[*]", ".*")],
      [2, text`[${joined(subscript, 1, 2, ", ")}]`],
      [1, text`.**${levels}`],
      [3, text` ? (${grammar(depth - 1, true, inSubscript).predicate})`],
      [3, text`.${pick(...methods)}`],
      // The list comes with the rest of the js dialect's syntax.
      ...(methods.includes("count()") ? [[1, pick('["a", "b"]', '["c", "a", "c"]')]] : []),
    );
    const operand = weighted({}, [3, simple], [2, value]);
    const date = fc.oneof(text`${start}${joined(member, 0, 1)}${dateMethod}`, text`${quoted(DATES)}${dateMethod}`);
    const equalities = fc
      .tuple(
        simple,
        fc.oneof(...[numberLiteral, quoted(STRINGS)].map(one => fc.array(one, { minLength: 2, maxLength: 10 }))),
      )
      .map(([left, values]) => values.map(right => `${left} == ${right}`).join(" || "));
    return {
      value: weighted(
        {},
        [12, text`${start}${joined(accessor, 1, 3)}`],
        [3, text`${operand} ${pick("+", "-", "*", "/", "%")} ${fc.oneof(operand, numberLiteral)}`],
        [1, text`${pick("-", "+")}(${value})`],
        [2, text`(${fc.oneof(value, value, predicate)})${joined(accessor, 1, 2)}`],
        [1, date],
      ),
      predicate: weighted(
        {},
        [10, text`${operand} ${comparison} ${fc.oneof(literal, operand)}`],
        [1, text`${date} ${comparison} ${fc.oneof(date, date, simple)}`],
        [1, equalities],
        [5, text`(${predicate}) ${pick("&&", "||")} (${predicate})`],
        [3, text`!(${predicate})`],
        [1, text`(${predicate}) is unknown`],
        [3, text`exists(${operand})`],
        [1, text`${operand} starts with ${pick('"a"', '""', "$s", "$v")}`],
        [
          1,
          text`${operand} like_regex ${pick('"^a"', '"b$"', '"a"', '"^a$"', '"^[0-9]"', '"A" flag "i"', '"." flag "q"')}`,
        ],
      ),
    };
  }

  const body = [1, 2, 3].flatMap(depth => [
    grammar(depth, false, false).value,
    grammar(depth, false, false).predicate,
    text`${pick("$", "$", "$[*]", "$.*", "$.a")} ? (${grammar(depth, true, false).predicate})`,
  ]);
  return text`${pick("", "", "strict ")}${fc.oneof(...body)}`;
}

export const path = pathOf();
export const JS_METHODS = [
  ...METHODS.map(method => method.replace("YYYY-MM-DD", "yyyy-MM-dd")),
  ...["count()", "count()", "sum()", "avg()", "min()", "max()", "length()"],
  ...['join(",")', "from_json()", 'from_epoch("s")', 'datetime().epoch("ms")'],
];
export const jsPath = pathOf(JS_METHODS);

export const variablesOf = (doc, leaf) =>
  fc.record({ v: fc.oneof(leaf, fc.array(leaf, { maxLength: 3 }), doc), n: pick(...NUMBERS), s: pick(...STRINGS) });

export const variables = variablesOf(document, scalar);
