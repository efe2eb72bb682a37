import { inspect } from "node:util";
import { expect } from "chai";
import { compile } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import { scratchFolder } from "./support/cli.js";
import { DIALECTS, outcome } from "./support/outcome.js";
import { typeErrors } from "./support/typescript.js";

const ORDER = {
  id: 2n ** 70n,
  "first name": "Ada",
  at: new Date(0),
  day: "2026-03-01",
  lines: [
    { price: 2.5, qty: 2, note: "gift" },
    { price: 1, qty: 1 },
  ],
  grid: [[1, 2], [3]],
  pair: ["a", undefined],
  paid: { kind: "card", last4: "1234" },
  tags: "one",
  stock: { a: 1 },
  extra: [1],
  coupon: null,
};

const PRELUDE = `import { compile, locate, set, update, type Located, type SqlDateTime, type StatementConfig } from "sqljsonpath";
interface Line { price: number; qty: number; note?: string }
interface Order {
  id: bigint; "first name": string; at: Date; day: string; lines: readonly Line[]; grid: number[][];
  pair: [string, number?]; paid: { kind: "card"; last4: string } | { kind: "cash"; change: number };
  tags: string | string[]; stock: Record<string, number>; extra: object; coupon: { code: string } | null;
}
declare const order: Order, sqlDateTime: SqlDateTime;
type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
const is = <Expected,>() => <Actual,>(_: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => {};
`;

const ITEM_TYPES = {
  "$.lines.price.max()": "number",
  "$.lines.count()": "number",
  "$.lines[*] ? (@.qty > 1).price": "number",
  "$.lines.price": "number",
  "$.lines": "readonly Line[]",
  '$.lines?(@.note == "a)\\"(" && (@.qty > 0))': "Line",
  "strict $.lines ? (@.size() > 1)": "readonly Line[]",
  "lax $.lines[0 to last].note": "string",
  "$.lines[*].*": "number | string",
  '$."first name"': "string",
  '$["first name"]': "string",
  "$.grid[*]": "number[]",
  "$.grid[0][last - 1]": "number",
  "$.grid ? (@ > 0)": "number[]",
  "$.pair[*]": "string | number | null",
  "$.paid.kind": '"card" | "cash"',
  "$.paid.last4": "string",
  "$.tags[*]": "string",
  "$.stock.a": "number",
  "$.coupon": "{ code: string } | null",
  "$.coupon.code": "string",
  "$.at": "Date",
  "$[0].id": "bigint",
  "$.lines.size()": "number",
  "$.lines.price.floor()": "number",
  "$.id.abs()": "number | bigint",
  "$.id.number()": "number | bigint",
  "$.id.double()": "number | bigint",
  "$.id.string().bigint()": "number | bigint",
  "$.id.string().number()": "number",
  "$.tags.upper()": "string",
  "$.day.date()": "SqlDateTime",
  "$.day.datetime()": "Date | SqlDateTime",
  "$.at.timestamp_tz()": "SqlDateTime",
  "$.stock.keyvalue()": "{ id: number; key: string; value: number }",
  "$.lines.price > 1": "boolean | null",
  '$.tags starts with "o"': "boolean | null",
  '$.tags like_regex "o"': "boolean | null",
  "!exists($.a)": "boolean | null",
  "($.id > 1) is unknown": "boolean | null",
  "$.**.price": "unknown",
  "$.extra[*]": "unknown",
  "$.missing": "unknown",
  "$.id + 1": "unknown",
  "$.lines.price[0]*2": "unknown",
  "$.\\u0069d": "unknown",
  "$.id /* > */": "unknown",
  "($.id > 1).type()": "unknown",
};

const CALLS = `const prices = compile("$.lines.price");
declare const events: AsyncIterable<Order>, config: StatementConfig, text: string;
is<number | undefined>()(prices.first(order));
is<number | null | undefined>()(prices.first(order, { defaultOnEmpty: null }));
is<(number | boolean)[]>()(prices.all(order, { defaultOnError: false as boolean }));
is<IterableIterator<number>>()(prices.values(order));
is<IterableIterator<number>>()(prices.values(new Set([order])));
is<AsyncIterableIterator<number>>()(prices.values(events));
is<unknown[]>()(prices.all(order, config));
is<unknown[]>()(prices.all(JSON.parse("{}")));
is<unknown[]>()(compile(text).all(order));
is<unknown[]>()(compile(\`$.\${text}\` as const).all(order));
is<unknown[]>()(compile("$.at", { adapt: true }).all(order));
is<unknown[]>()([prices, compile("$.day")][1]!.all(order));
// @ts-expect-error: where the result goes says nothing of the defaults
const strings: string[] = prices.all(order);
`;

const CHANGES = `import { overJson } from "sqljsonpath/records";
is<Order>()(update(prices, order, price => (is<number>()(price), price * 2)));
update([prices, compile("$.day")], order, value => is<number | string>()(value));
update(compile(text), order, value => is<unknown>()(value));
update(prices, JSON.parse("{}"), value => is<unknown>()(value));
is<Located<number>[]>()(locate(prices, order));
is<Located<number | null>[]>()(locate(prices, order, { defaultOnEmpty: null }));
is<Order>()(set(prices, order, 0));
is<string>()(overJson(prices).remove(text));
is<Buffer<ArrayBuffer>>()(overJson([prices]).update(Buffer.from(text), (price: number) => price));
// A callback may say its own type, and so may the type arguments.
update(compile("$.**.price"), order, (price: number) => price + 1);
update(prices, order, (price: string) => price.length);
update<Order, string>(prices, order, price => price.length);
update<Order>(prices, order, price => is<unknown>()(price));
const located: Located[] = locate(prices, order, config);
`;

const PRECOMPILED = `import { above } from "./queries.js";
is<number[]>()(above.all(order, { variables: { min: 1 } }));
update(above, order, price => is<number>()(price));
// @ts-expect-error: the variable is required
above.all(order);
// @ts-expect-error: the method was left out
above.first;
`;

/** An item as TypeScript that has its type. */
const codeOf = item =>
  item instanceof Date
    ? "new Date()"
    : item?.toDate
      ? "sqlDateTime"
      : inspect(item, { depth: null, breakLength: Infinity });

describe("the types", () => {
  const file = scratchFolder();

  it("are those of the items that each path gives, and released programs still compile", () => {
    const rows = Object.entries(ITEM_TYPES).map(([path, type]) => {
      const items = DIALECTS.flatMap(dialect => outcome(() => compile(path, { dialect }).all(ORDER)).value ?? []);
      compile(path);
      const found = type === "unknown" ? "" : `[${items.map(codeOf)}] satisfies (${type})[];`;
      return `is<(${type})[]>()(compile(${JSON.stringify(path)}).all(order));\n${found}`;
    });
    file("queries.d.ts", precompile({ above: "$.lines ? (@.qty > $min).price" }, { methods: ["all"] }).types);
    const sources = [
      file("items.ts", PRELUDE + rows.join("\n")),
      file("calls.ts", PRELUDE + CALLS + CHANGES + PRECOMPILED),
    ];
    expect(typeErrors([...sources, "test/fixtures/program-v1.ts"])).to.eql([]);
  });
});
