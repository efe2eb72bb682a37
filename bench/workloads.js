// Each workload: our path, the hand-written function, and the same job for each peer that can express it.
//
// `records` arrive one at a time and are counted if they pass; the peers' `script`, `rfc` and `jmes` are then filter
// expressions. A `document` gives an array of items in one call, and a `stream` is read through an iterator.
import { earthquakes, flights, movies, quakes, webhooks } from "./data.js";

const AIRPORTS = ["SFO", "LAX", "JFK", "ORD", "ATL", "DEN", "SEA", "BOS", "MIA", "DFW", "PHX", "IAH"];
const airportSet = new Set(AIRPORTS);
const anyAirport = write => AIRPORTS.map(write).join(" || ");
const SINCE = "2021-01-01T00:00:00Z";
const since = Date.parse(SINCE);
const limits = { delay: 30, origin: "LAS" };
const at = path => ({ var: path });
const is = (path, value) => ({ "===": [at(path), value] });

/** CEL finds a key in a map sooner than an element in a list. */
const celAirports = { name: "airports", type: "map<string, bool>", value: new Map(AIRPORTS.map(code => [code, true])) };

function logins(value, out) {
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) if (typeof value[i] === "object" && value[i]) logins(value[i], out);
    return out;
  }
  if (value.login !== undefined) out.push(value.login);
  for (const key in value) if (typeof value[key] === "object" && value[key]) logins(value[key], out);
  return out;
}

export const WORKLOADS = [
  {
    name: "two fields",
    records: flights,
    path: "$ ? (@.delay > 60 && @.distance < 500)",
    hand: d => d.delay > 60 && d.distance < 500,
    script: "@.delay > 60 && @.distance < 500",
    jmes: "delay > `60` && distance < `500`",
    sift: { delay: { $gt: 60 }, distance: { $lt: 500 } },
    logic: { and: [{ ">": [at("delay"), 60] }, { "<": [at("distance"), 500] }] },
    cel: { text: "delay > 60.0 && distance < 500.0", members: { delay: "double", distance: "double" } },
  },
  {
    name: "nested fields",
    records: quakes,
    path: '$.properties.mag >= 2.5 && $.properties.net == "us"',
    hand: d => d.properties.mag >= 2.5 && d.properties.net === "us",
    script: '@.properties.mag >= 2.5 && @.properties.net == "us"',
    jmes: "properties.mag >= `2.5` && properties.net == 'us'",
    sift: { "properties.mag": { $gte: 2.5 }, "properties.net": "us" },
    logic: { and: [{ ">=": [at("properties.mag"), 2.5] }, is("properties.net", "us")] },
    cel: { text: 'properties.mag >= 2.5 && properties.net == "us"', members: { properties: "dyn" } },
  },
  {
    name: "frequent nulls",
    records: movies,
    path: '$ ? (@."Running Time min" > 120 && @."Major Genre" == "Drama")',
    hand: d => d["Running Time min"] > 120 && d["Major Genre"] === "Drama",
    script: '@["Running Time min"] > 120 && @["Major Genre"] == "Drama"',
    jmes: '"Running Time min" > `120` && "Major Genre" == \'Drama\'',
    sift: { "Running Time min": { $gt: 120 }, "Major Genre": "Drama" },
    logic: { and: [{ ">": [at("Running Time min"), 120] }, is("Major Genre", "Drama")] },
    cel: { text: 'd["Running Time min"] != null && d["Running Time min"] > 120.0 && d["Major Genre"] == "Drama"' },
  },
  {
    name: "many shapes",
    records: webhooks,
    path: '$ ? (@.action == "created" && @.sender.type == "User")',
    hand: d => d.action === "created" && d.sender?.type === "User",
    script: '@.action == "created" && @.sender && @.sender.type == "User"',
    jmes: "action == 'created' && sender.type == 'User'",
    sift: { action: "created", "sender.type": "User" },
    logic: { and: [is("action", "created"), is("sender.type", "User")] },
    cel: { text: 'has(d.action) && d.action == "created" && has(d.sender) && d.sender.type == "User"' },
  },
  {
    name: "12 alternatives",
    records: flights,
    path: `$ ? (${anyAirport(code => `@.origin == "${code}"`)})`,
    hand: d => airportSet.has(d.origin),
    script: anyAirport(code => `@.origin == "${code}"`),
    jmes: `contains(\`${JSON.stringify(AIRPORTS)}\`, origin)`,
    sift: { origin: { $in: AIRPORTS } },
    logic: { in: [at("origin"), AIRPORTS] },
    cel: { text: "origin in airports", members: { origin: "string" }, constants: [celAirports] },
  },
  {
    name: "variables",
    records: flights,
    path: "$ ? (@.delay > $delay && @.origin == $origin)",
    variables: limits,
    hand: d => d.delay > limits.delay && d.origin === limits.origin,
    script: '@.delay > 30 && @.origin == "LAS"',
    jmes: "delay > `30` && origin == 'LAS'",
    sift: { delay: { $gt: 30 }, origin: "LAS" },
    logic: { and: [{ ">": [at("delay"), 30] }, is("origin", "LAS")] },
    cel: { text: 'delay > 30.0 && origin == "LAS"', members: { delay: "double", origin: "string" } },
  },
  {
    name: "in a list",
    records: flights,
    path: "$ ? (@.destination == $airports[*])",
    variables: { airports: AIRPORTS },
    hand: d => airportSet.has(d.destination),
    script: anyAirport(code => `@.destination == "${code}"`),
    jmes: `contains(\`${JSON.stringify(AIRPORTS)}\`, destination)`,
    sift: { destination: { $in: AIRPORTS } },
    logic: { in: [at("destination"), AIRPORTS] },
    cel: { text: "destination in airports", members: { destination: "string" }, constants: [celAirports] },
  },
  {
    name: "starts with",
    records: quakes,
    path: '$ ? (@.id starts with "ci3")',
    hand: d => d.id.startsWith("ci3"),
    callScript: '@.id.startsWith("ci3")',
    rfc: 'match(@.id, "ci3.*")',
    jmes: "starts_with(id, 'ci3')",
    sift: { id: /^ci3/ },
    logic: { "===": [{ substr: [at("id"), 0, 3] }, "ci3"] },
    cel: { text: 'id.startsWith("ci3")', members: { id: "string" } },
  },
  {
    name: "regex",
    records: quakes,
    path: '$ ? (@.properties.place like_regex "^[0-9]+km [NS][EW] of .*Alaska$")',
    hand: (
      pattern => d =>
        pattern.test(d.properties.place)
    )(/^[0-9]+km [NS][EW] of .*Alaska$/),
    callScript: "@.properties.place.match(/^[0-9]+km [NS][EW] of .*Alaska$/)",
    rfc: 'match(@.properties.place, "[0-9]+km [NS][EW] of .*Alaska")',
    sift: { "properties.place": /^[0-9]+km [NS][EW] of .*Alaska$/ },
    cel: { text: 'properties.place.matches("^[0-9]+km [NS][EW] of .*Alaska$")', members: { properties: "dyn" } },
  },
  {
    name: "arithmetic",
    records: flights,
    path: "$ ? (@.delay * 8 + 100 > @.distance)",
    hand: d => d.delay * 8 + 100 > d.distance,
    script: "@.delay * 8 + 100 > @.distance",
    rfc: null,
    logic: { ">": [{ "+": [{ "*": [at("delay"), 8] }, 100] }, at("distance")] },
    cel: { text: "delay * 8.0 + 100.0 > distance", members: { delay: "double", distance: "double" } },
  },
  {
    name: "dates",
    records: webhooks,
    path: "$ ? (@.repository.updated_at.datetime() > $since.datetime())",
    variables: { since: SINCE },
    hand: d => Date.parse(d.repository?.updated_at) > since,
    cel: {
      text: "has(d.repository) && has(d.repository.updated_at) && timestamp(d.repository.updated_at) > since",
      constants: [{ name: "since", type: "google.protobuf.Timestamp", value: new Date(SINCE) }],
    },
  },
  {
    name: "nested exists",
    records: webhooks,
    path: '$ ? (exists(@.pull_request.labels[*] ? (@.name == "bug")))',
    hand: d => {
      const labels = d.pull_request?.labels;
      if (labels) for (let i = 0; i < labels.length; i++) if (labels[i].name === "bug") return true;
      return false;
    },
    rfc: '@.pull_request.labels[?@.name == "bug"]',
    jmes: "pull_request.labels[?name == 'bug']",
    sift: { "pull_request.labels.name": "bug" },
    logic: { some: [at("pull_request.labels"), is("name", "bug")] },
    cel: {
      text: 'has(d.pull_request) && has(d.pull_request.labels) && d.pull_request.labels.exists(l, l.name == "bug")',
    },
  },
  {
    name: "strict misses",
    records: webhooks,
    path: 'strict $.pull_request.head.repo.name ? (@ == "Hello-World")',
    hand: d => d.pull_request?.head?.repo?.name === "Hello-World",
    script: '@.pull_request && @.pull_request.head.repo && @.pull_request.head.repo.name == "Hello-World"',
    rfc: '@.pull_request.head.repo.name == "Hello-World"',
    jmes: "pull_request.head.repo.name == 'Hello-World'",
    sift: { "pull_request.head.repo.name": "Hello-World" },
    logic: is("pull_request.head.repo.name", "Hello-World"),
    cel: {
      text: 'has(d.pull_request) && d.pull_request.head.repo != null && d.pull_request.head.repo.name == "Hello-World"',
    },
  },
  {
    name: "projection",
    document: earthquakes,
    path: "$.features[*].properties.mag",
    hand: ({ features }) => {
      const out = [];
      for (let i = 0; i < features.length; i++) out.push(features[i].properties.mag);
      return out;
    },
    script: "$.features[*].properties.mag",
    jmes: "features[*].properties.mag",
    logic: { map: [at("features"), at("properties.mag")] },
    cel: { text: "features.map(f, f.properties.mag)", members: { features: "dyn" } },
  },
  {
    name: "filter and project",
    document: earthquakes,
    path: "$.features[*] ? (@.geometry.coordinates[2] > 50).properties.place",
    hand: ({ features }) => {
      const out = [];
      for (let i = 0; i < features.length; i++) {
        if (features[i].geometry.coordinates[2] > 50) out.push(features[i].properties.place);
      }
      return out;
    },
    script: "$.features[?(@.geometry.coordinates[2] > 50)].properties.place",
    jmes: "features[?geometry.coordinates[2] > `50`].properties.place",
    logic: { map: [{ filter: [at("features"), { ">": [at("geometry.coordinates.2"), 50] }] }, at("properties.place")] },
    cel: {
      text: "features.map(f, f.geometry.coordinates[2] > 50.0, f.properties.place)",
      members: { features: "dyn" },
    },
  },
  {
    name: "filter an array",
    document: flights,
    path: "$[*] ? (@.delay > 60 && @.distance < 500)",
    hand: records => {
      const out = [];
      for (let i = 0; i < records.length; i++) {
        const d = records[i];
        if (d.delay > 60 && d.distance < 500) out.push(d);
      }
      return out;
    },
    script: "$[?(@.delay > 60 && @.distance < 500)]",
    jmes: "[?delay > `60` && distance < `500`]",
    logic: { filter: [at(""), { and: [{ ">": [at("delay"), 60] }, { "<": [at("distance"), 500] }] }] },
    cel: { text: "d.filter(f, f.delay > 60.0 && f.distance < 500.0)", type: "list<map<string, double>>" },
  },
  {
    name: ".*",
    ordersMembers: true,
    document: earthquakes,
    path: "$.features[*].properties.*",
    hand: ({ features }) => {
      const out = [];
      for (let i = 0; i < features.length; i++) {
        const { properties } = features[i];
        for (const key in properties) out.push(properties[key]);
      }
      return out;
    },
    script: "$.features[*].properties.*",
  },
  {
    name: ".**",
    ordersMembers: true,
    document: webhooks.slice(0, 60),
    path: "strict $.**.login",
    hand: doc => logins(doc, []),
    script: "$..login",
  },
  {
    name: "stream of values",
    stream: flights,
    path: "$ ? (@.delay > 30).origin",
    hand: function* (docs) {
      for (const d of docs) if (d.delay > 30) yield d.origin;
    },
    script: "$[?(@.delay > 30)].origin",
    jmes: "[?delay > `30`].origin",
    cel: { text: "delay > 30.0 ? [origin] : []", members: { delay: "double", origin: "string" } },
  },
];
