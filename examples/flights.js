// Filters 20,000 US flights (Bureau of Transportation Statistics, from the vega-datasets package).
import { readFileSync } from "node:fs";
import { compile } from "sqljsonpath";

const file = new URL("../data/flights-20k.json", import.meta.resolve("vega-datasets"));
const flights = JSON.parse(readFileSync(file, "utf8"));

const late = compile('$ ? (@.delay > 120 && @.origin == "SFO")');
console.log(`${late.source}\n\ncompiles to\n\n${late.fnSource.match(/^function test[^]*?^}/m)[0]}\n`);

const found = flights.filter(late.test);
console.log(`${found.length} of ${flights.length} flights pass:`);
console.table(found);
