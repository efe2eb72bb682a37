// Records of four sizes, each with a filter on two members in every language that is compared.
import { flights, movies, quakes, webhooks } from "./data.js";

export const LOGS = [
  {
    name: "webhooks",
    records: webhooks,
    path: '$.action == "labeled" && $.sender.type == "User"',
    hand: d => d.action === "labeled" && d.sender?.type === "User",
    jq: '.action == "labeled" and .sender.type == "User"',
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
    columns: "delay: 'DOUBLE', distance: 'DOUBLE'",
    sql: "delay > 60 and distance < 500",
    fields: ["$.date", "$.delay", "$.distance", "$.origin", "$.destination"],
  },
];
