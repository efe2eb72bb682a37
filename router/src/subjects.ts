/** The server closes a connection whose command line is over 4,096 bytes. */
const MAX_BYTES = 1000;

export const isSubject = (text: string): boolean =>
  Buffer.byteLength(text) <= MAX_BYTES && text.split(".").every(token => /^[^\s\p{Cc}\p{Cs}*>]+$/u.test(token));

/** A subject that may have wildcards. */
export const isPattern = (text: string): boolean => isSubject(text.replace(/(?<=^|\.)(\*(?=\.|$)|>$)/g, "x"));

/** Whether some subject matches both patterns. */
export function overlap(first: string, second: string): boolean {
  const [a, b] = [first.split("."), second.split(".")];
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    if (a[i] === ">" || b[i] === ">") return true;
    if (a[i] !== b[i] && a[i] !== "*" && b[i] !== "*") return false;
  }
  return a.length === b.length;
}

/** An id that is no subject is percent-encoded, so `large orders` goes to `routed.large%20orders`. */
export function subjectFor(prefix: string, id: string): string | undefined {
  if (/\p{Cs}/u.test(id)) return undefined;
  const tail = isSubject(id) ? id : encodeURIComponent(id).replaceAll(".", "%2E").replaceAll("*", "%2A");
  return isSubject(`${prefix}.${tail}`) ? `${prefix}.${tail}` : undefined;
}
