// Public data from npm: vega-datasets (BSD-3-Clause) and GitHub's webhook examples (@octokit/webhooks-examples, MIT).
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const vega = name =>
  JSON.parse(readFileSync(new URL(`../data/${name}.json`, import.meta.resolve("vega-datasets")), "utf8"));

export const flights = vega("flights-5k");
export const movies = vega("movies");
export const earthquakes = vega("earthquakes");
export const quakes = earthquakes.features;
export const webhooks = require("@octokit/webhooks-examples").flatMap(({ examples }) => examples);
