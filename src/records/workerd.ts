// `sqljsonpath/records` in Cloudflare Workers, which compile WebAssembly only while they start. It is compiled here, so that
// `wasm: true` works inside a request too.
import { compileScanner } from "../scanner/instantiate.js";
import * as records from "./index.js";

/** Written so that a bundler drops the scanner along with an export that is not used. */
const withScanner = <Value>(value: Value): Value => (compileScanner(), value);

export const overJson = withScanner(records.overJson);
export const filterRecords = withScanner(records.filterRecords);
export { readRecords, RecordError } from "./index.js";
