import { clip, SqlJsonPathError, type Site } from "../runtime/errors.js";

export function lacking(what: string, site?: Site): never {
  throw new SqlJsonPathError("0A000", `sqljsonpath/lite lacks ${what}. Import from "sqljsonpath/interpreter"`, site);
}

/** For text that is not in ISO 8601's usual form. Only if it has no digit is it sure to be no date. */
export const otherDate = (text: string, site: Site): undefined =>
  /\d/.test(text) ? lacking(`the reading of dates such as ${JSON.stringify(clip(text))}`, site) : undefined;
