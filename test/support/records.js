import { readRecords } from "sqljsonpath/records";

export function* chunked(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** The records, the errors that were passed over, and as `fatal` the one that ended the input. */
export async function readAll(source, options) {
  const [values, errors] = [[], []];
  try {
    for await (const value of readRecords(source, { ...options, onError: error => errors.push(error) }))
      values.push(value);
  } catch (fatal) {
    return { values, errors, fatal };
  }
  return { values, errors };
}
