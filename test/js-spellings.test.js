// How the js dialect reads the dates, numbers and patterns that people write.
import { expect } from "chai";
import { Settings } from "luxon";
import { itGives, onEveryEngine, thrownBy } from "./support/engines.js";

const instants = rows =>
  Object.entries(rows).map(([text, iso]) => ["$.datetime()", text, /Z$/.test(iso) ? [new Date(iso).toJSON()] : iso]);
const inJs = (title, rows) => itGives(title, rows, ["js"]);

describe(".datetime() in the js dialect", () => {
  inJs(
    "reads offsets and zones as RFC 9557 does",
    instants({
      "2026-03-01T10:00:00Z[Asia/Tokyo]": "2026-03-01T10:00Z",
      "2026-03-01T10:00:00+01:00[Asia/Tokyo][u-ca=iso8601]": "2026-03-01T09:00Z",
      "2026-03-01T10:00:00[Asia/Tokyo]": "2026-03-01T01:00Z",
      "2026-03-01T10:00:00+0010": "2026-03-01T09:50Z",
      "2026-03-01 10:00:00 -0030": "2026-03-01T10:30Z",
      "2026-03-01T10:00:00+99:99": "22031",
      "2016-12-31T23:59:60Z": "2017-01-01T00:00Z",
    }),
  );

  inJs(
    "reads the spellings of logs",
    instants({
      "2026-03-01 10:00:00.123 +0000 UTC": "2026-03-01T10:00:00.123Z",
      "2026-03-01 10:00:00 -0800 PST m=+0.000012": "2026-03-01T18:00Z",
      "Sun Mar 01 2026 10:00:00 GMT+0100 (Central European Standard Time)": "2026-03-01T09:00Z",
      "2026-3-1 9:5:3": "2026-03-01T09:05:03Z",
      "2026-03-01 1000+0130": "2026-03-01T08:30Z",
      "2026/03/07": "2026-03-07T00:00Z",
      "March 7, 2026": "2026-03-07T00:00Z",
      "Sun, 01 Mar 2026 10:00:00 UT": "2026-03-01T10:00Z",
      "1 Mar 26 10:00 +0100": "2026-03-01T09:00Z",
      "1 Mar 99 10:00 EST": "1999-03-01T15:00Z",
      "Mon, 01 Mar 2026 10:00:00 GMT": "22031",
      "2026-03-01 10:00:00 (PST)": "22031",
      "February 30, 2026": "22031",
    }),
  );
});

onEveryEngine(".datetime() in the js dialect", compile => {
  it("asks for a template where the day and the month could be swapped", () => {
    expect(thrownBy(() => compile("$.datetime()").all("03/07/2026")).reason).to.include("Give a template");
  });

  it("refuses a template that means months by mm", () => {
    for (const template of ["yyyy-mm-dd", "dd/mm/yyyy HH:mm", "yyyymmdd"])
      expect(thrownBy(() => compile(`$.datetime("${template}")`)).reason).to.include("Months are MM");
    expect(compile('$.datetime("yyyy-MM-dd HH:mm")').first("2026-12-24 01:02")).to.eql(new Date("2026-12-24T01:02Z"));
  });

  it("depends on neither today's date nor Luxon's settings", () => {
    const { now, twoDigitCutoffYear, defaultOutputCalendar } = Settings;
    const read = (text, template = "") => compile(`$.datetime(${template})`).first(text).toJSON();
    try {
      for (const today of ["2026-01-15", "2026-07-15"]) {
        const theirs = { now: () => Date.parse(today), twoDigitCutoffYear: 0, defaultOutputCalendar: "islamic" };
        Object.assign(Settings, theirs);
        // As in PostgreSQL, a repeated hour is read with the offset that holds after the change.
        expect(read("2026-11-01 01:30:00 America/New_York")).to.equal("2026-11-01T06:30:00.000Z");
        expect(read("2026-11-01 01:30 America/New_York", '"yyyy-MM-dd HH:mm z"')).to.equal("2026-11-01T06:30:00.000Z");
        expect(read("7 March 26", '"d MMMM yy"')).to.equal("2026-03-07T00:00:00.000Z");
        expect([Settings.now, Settings.twoDigitCutoffYear]).to.eql([theirs.now, 0]);
      }
    } finally {
      Object.assign(Settings, { now, twoDigitCutoffYear, defaultOutputCalendar });
    }
  });

  it("makes one formatter for a zone, whatever the case of its name", () => {
    const { DateTimeFormat } = Intl;
    let made = 0;
    Intl.DateTimeFormat = new Proxy(DateTimeFormat, { construct: (_, args) => (made++, new DateTimeFormat(...args)) });
    try {
      const { first } = compile("$.datetime()");
      for (let bits = 0; bits < 64; bits++) {
        const name = [..."africa/nairobi"].map((letter, i) => ((bits >> i) & 1 ? letter.toUpperCase() : letter));
        expect(first(`2026-03-01 10:00:00 ${name.join("")}`)).to.eql(new Date("2026-03-01T07:00Z"));
      }
    } finally {
      Intl.DateTimeFormat = DateTimeFormat;
    }
    expect(made).to.be.at.most(1);
  });
});

describe(".double()", () => {
  inJs("is the nearest double in the js dialect", [
    ["$.double()", "1234567890123456", [1234567890123456]],
    ["$.double()", "0.30000000000000004", [0.30000000000000004]],
  ]);
  itGives(
    "keeps 15 digits in the postgres dialect",
    [
      ["$.double()", "1234567890123456", [1234567890123460]],
      ["$.double()", "0.1234567890123456789", [0.123456789012346]],
    ],
    ["postgres"],
  );
});

describe("like_regex", () => {
  const matches = (pattern, text, expected, flags = "") => [
    `$ like_regex ${JSON.stringify(pattern)} flag "${flags}"`,
    text,
    typeof expected === "string" ? expected : [expected],
  ];

  itGives("has PostgreSQL's classes, anchors and (?i) in both dialects", [
    matches("^[[:digit:]]+$", "123", true),
    matches("^[[:digit:]]+$", "d]", false),
    matches("^[^[:space:][:upper:]]+$", "éa", true),
    matches("^[[:alpha:]_-]+$", "é_-", true),
    matches("\\ycat\\y", "a cat.", true),
    matches("\\ycat\\y", "ycaty", false),
    matches("\\mcat", "bobcat", false),
    matches("cat\\M", "bobcat", true),
    matches("\\Aab\\Z", "ab", true),
    matches("\\Aab\\Z", "x\nab", false, "m"),
    matches("(?i)^abc", "ABC", true),
    matches("[[:digit:]]", "1", false, "q"),
    matches("[[:digits:]]", "1", "2201B"),
    matches("[[:DIGIT:]]", "1", "2201B"),
  ]);

  inJs("makes no range of a dash beside a named class", [
    matches("[a[:digit:]-z]", "b", false),
    matches("[a-[:digit:]z]", "b", false),
    matches("[a[:digit:]-z]", "-", true),
  ]);
});

describe("a list of names in the js dialect", () => {
  inJs("selects each member, in the order of the list", [
    ['$["c", "x", "a", "c"]', { a: 1, b: 2, c: 3 }, [3, 1, 3]],
    ['$["a", "b"]', [{ b: 1 }, 5, null, { a: 2, b: 3 }, [{ a: 4 }]], [1, 2, 3]],
    ['$["a", "b"]["a", "b"]', { a: { b: 1 }, b: [{ a: 2 }] }, [1, 2]],
    ['strict $.**["password", "token"]', { token: 1, u: [{ password: 2 }, "s"] }, [1, 2]],
    [
      '$[*] ? (@["a", "b"] == 1).n',
      [
        { b: 1, n: 1 },
        { a: 2, n: 2 },
      ],
      [1],
    ],
    ['$["length", "constructor", "__proto__"]', ["text", {}, [1]], []],
  ]);

  inJs("needs every member in strict mode", [
    ['strict $["a", "b"]', { a: 1, b: null }, [1, null]],
    ['strict $["a", "b"]', { a: 1 }, "2203A"],
    ['strict $["a", "b"]', [{ a: 1, b: 2 }], "2203A"],
    ['strict $["a", "b"]', 1, "2203A"],
  ]);

  inJs("is still a list of subscripts if it has anything but names", [['$["a", 0]', [1], "22033"]]);
  itGives("is a list of subscripts to PostgreSQL", [['$["a", "b"]', { a: 1 }, "22033"]], ["postgres"]);
});
