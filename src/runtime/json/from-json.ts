import { needs, type Fault } from "../fault.js";
import { parseExact } from "./parse.js";

const NOT_JSON = /* @__PURE__ */ needs("22032", "a string of JSON text");

/** `.from_json()`, which loses no digit of a number. */
export function fromJson(item: unknown): unknown | Fault {
  if (typeof item !== "string") return NOT_JSON;
  try {
    return parseExact(item);
  } catch {
    return NOT_JSON;
  }
}
