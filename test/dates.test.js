import { expect } from "chai";
import { itGives, onEveryEngine } from "./support/engines.js";

const BERLIN = { timeZone: "Europe/Berlin" };

describe("dates and times", () => {
  itGives("cast between the five SQL types", [
    ["$.date()", "2023-08-15 12:34:56", ["2023-08-15"]],
    ["$.time(1)", "12:34:56.75", ["12:34:56.8"]],
    ["$.timestamp(0)", "2023-12-31T23:59:59.9", ["2024-01-01T00:00:00"]],
    ["$.timestamp_tz()", "2023-08-15T12:34:56.123456+05:30", ["2023-08-15T12:34:56.123456+05:30"]],
    ["$.time_tz()", "2023-08-15T12:00:00Z", ["17:30:00+05:30"], { timeZone: "+05:30" }],
    ["$.date()", "12:34:56", "22031"],
  ]);

  itGives("resolve daylight-saving gaps and overlaps as PostgreSQL does", [
    ["$.timestamp_tz()", "2024-03-31 02:30:00", ["2024-03-31T02:30:00+01:00"], BERLIN],
    ["$.timestamp_tz()", "2024-10-27 02:30:00", ["2024-10-27T02:30:00+01:00"], BERLIN],
  ]);

  itGives("compare instants across offsets, and with a Date", [
    ["$[0].datetime() == $[1].datetime()", ["2020-01-01T02:00:00+02:00", "2020-01-01T00:00:00Z"], [true]],
    ["$.datetime() < $t", "2020-01-01T00:00:00Z", [true], { variables: { t: new Date("2020-01-01T00:00:00.001Z") } }],
    ["$[0].datetime() < $[1].datetime()", ["1815-06-18", "2400-01-01"], [true]],
    ["$[0].datetime() < $[1].datetime()", ["12:00:00", "2020-01-01"], [null]],
  ]);

  itGives("name a zone that does not exist", [["$.timestamp_tz()", "2020-01-01", "22023", { timeZone: "Mars/Base" }]]);
});

describe("dates in the js dialect", () => {
  itGives(
    "are Dates, read from ISO 8601, SQL or RFC 2822 text, in UTC unless a zone is given",
    [
      ["$.datetime()", "2020-02-01", ["2020-02-01T00:00:00.000Z"]],
      ["$.datetime()", "2020-W05-6T10:00", ["2020-02-01T10:00:00.000Z"]],
      ["$.datetime()", "2020-02-01T10:00:00.123456789Z", ["2020-02-01T10:00:00.123Z"]],
      ["$.datetime()", "2020-02-01 10:00", ["2020-02-01T09:00:00.000Z"], BERLIN],
      ["$.datetime()", "Sat, 01 Feb 2020 10:00:00 GMT", ["2020-02-01T10:00:00.000Z"], BERLIN],
      ["$.datetime().type()", ["2020-02-01", "12:34"], ["date", "time without time zone"]],
      ["$.datetime()", "2020-02-01T23:59+23:59", ["2020-02-01T00:00:00.000Z"], BERLIN],
      ["$.datetime()", "2023-02-30", "22031"],
      ["$.datetime()", "2023-00-10", "22031"],
      ["$.datetime()", "03-04-05", "22031"],
    ],
    ["js"],
  );

  itGives(
    "take Luxon templates",
    [
      ['$.datetime("LLLL d, yyyy")', "May 5, 2001", ["2001-05-05T00:00:00.000Z"]],
      ['$.datetime("d.M.yyyy H:mm")', "1.7.2020 12:00", ["2020-07-01T10:00:00.000Z"], BERLIN],
      ['$.datetime("M/d/yyyy")', "nope", "22007"],
    ],
    ["js"],
  );
});

describe("dates in the postgres dialect", () => {
  itGives(
    "take SQL templates",
    [
      ['$.datetime("DD.MM.YYYY HH12:MI AM")', "10.03.2017 01:30 PM", ["2017-03-10T13:30:00"]],
      ['$.datetime("IYYY-IW-ID")', "2020-53-5", ["2021-01-01"]],
      ['$.datetime("IW")', "32", "22007"],
      ['$.datetime("YYYY-MM-DD")', "2023-02-30", "22008"],
    ],
    ["postgres"],
  );

  itGives(
    "need a zone for casts that depend on one, and nothing suppresses that error",
    [
      ["$.timestamp_tz()", "2020-01-01", "0A000", { silent: true }],
      ["$ ? (@[0].datetime() < @[1].datetime())", [["2020-01-01", "2020-01-01T00:00:00Z"]], "0A000"],
    ],
    ["postgres"],
  );
});

onEveryEngine("a SQL date or time", compile => {
  const read = text => compile("$.datetime()", { dialect: "postgres" }).first(text);

  it("is immutable, and gives its type, text and Date", () => {
    const value = read("2020-06-01 12:00:00");
    expect(value).to.be.frozen;
    expect([value.type, String(value)]).to.eql(["timestamp without time zone", "2020-06-01T12:00:00"]);
    expect(value.toDate()).to.eql(new Date("2020-06-01T12:00:00Z"));
    expect(value.toDate("Europe/Berlin")).to.eql(new Date("2020-06-01T10:00:00Z"));
  });

  it("can be passed back in, as a scalar", () => {
    const variables = { day: read("2020-06-01") };
    expect(compile("$.date() == $day").match("2020-06-01", { variables })).to.equal(true);
    expect(compile("$day.**.type").all(null, { variables })).to.eql([]);
  });
});
