// Records of four sizes, each with a filter on two members in every language that is compared.
import { flights, movies, quakes, webhooks } from "./data.js";

export const LOGS = [
  {
    name: "webhooks",
    records: webhooks,
    path: '$.action == "labeled" && $.sender.type == "User"',
    hand: d => d.action === "labeled" && d.sender?.type === "User",
    jq: '.action == "labeled" and .sender.type == "User"',
    simdjson: ["/action", "=", "labeled", "/sender/type", "=", "User"],
    columns: "action: 'VARCHAR', sender: 'STRUCT(type VARCHAR)'",
    sql: "action = 'labeled' and sender.type = 'User'",
    fields: ["$.action", "$.sender.login", "$.sender.type", "$.repository.name", "$.organization.login"],
  },
  {
    name: "earthquakes",
    records: quakes,
    path: '$.properties.mag >= 2.5 && $.properties.net == "us"',
    hand: d => d.properties.mag >= 2.5 && d.properties.net === "us",
    jq: '.properties.mag >= 2.5 and .properties.net == "us"',
    simdjson: ["/properties/mag", ">=", "2.5", "/properties/net", "=", "us"],
    columns: "properties: 'STRUCT(mag DOUBLE, net VARCHAR)'",
    sql: "properties.mag >= 2.5 and properties.net = 'us'",
    fields: ["$.id", "$.properties.mag", "$.properties.code", "$.properties.sig", "$.properties.time"],
  },
  {
    name: "movies",
    records: movies,
    path: '$."Running Time min" > 120 && $."Major Genre" == "Drama"',
    hand: d => d["Running Time min"] > 120 && d["Major Genre"] === "Drama",
    jq: '."Running Time min" > 120 and ."Major Genre" == "Drama"',
    simdjson: ["/Running Time min", ">", "120", "/Major Genre", "=", "Drama"],
    columns: `"Running Time min": 'DOUBLE', "Major Genre": 'VARCHAR'`,
    sql: `"Running Time min" > 120 and "Major Genre" = 'Drama'`,
    fields: ["$.Title", '$."US Gross"', '$."Release Date"', '$."IMDB Votes"', '$."Worldwide Gross"'],
  },
  {
    name: "flights",
    records: flights,
    path: "$.delay > 60 && $.distance < 500",
    hand: d => d.delay > 60 && d.distance < 500,
    jq: ".delay > 60 and .distance < 500",
    simdjson: ["/delay", ">", "60", "/distance", "<", "500"],
    columns: "delay: 'DOUBLE', distance: 'DOUBLE'",
    sql: "delay > 60 and distance < 500",
    fields: ["$.date", "$.delay", "$.distance", "$.origin", "$.destination"],
  },
];

/** The same numbers on every run. */
function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) / 2 ** 32;
}
const random = seeded(1);
const shuffled = items =>
  items
    .map(item => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
const [MOVIES, FLIGHTS] = LOGS.slice(2);

/** Logs in which the next name is hard to foresee. */
export const IRREGULAR_LOGS = [
  {
    ...FLIGHTS,
    name: "mixed layouts",
    // Three kinds of record in no order, of which one lacks its members that are null.
    records: shuffled([
      ...flights.slice(0, 2000),
      ...quakes.slice(0, 1000),
      ...movies.map(movie => Object.fromEntries(Object.entries(movie).filter(([, value]) => value !== null))),
    ]),
  },
  {
    ...MOVIES,
    name: "names in random order",
    records: movies.map(movie => Object.fromEntries(shuffled(Object.entries(movie)))),
  },
];
