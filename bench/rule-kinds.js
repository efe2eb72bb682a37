// The kinds of rule that are indexed. Each has rule `n`, and what an event holds so that it matches one or two rules near `n`.
const code = n => String(n).padStart(7, "0");
const minute = n => new Date(Date.UTC(2026, 0, 1, 0, n));
const iso = n => minute(n).toJSON();

/** Every rule also asks for the type that every event has. */
const kind = (condition, members, variables) => ({
  rule: n => [`$ ? (@.type == "order" && ${condition(n)})`, variables && { variables: variables(n) }],
  event: n => ({ type: "order", ...members(n) }),
});

export const KINDS = {
  equality: kind(
    n => `@.customer == "c${code(n)}"`,
    n => ({ customer: `c${code(n)}` }),
  ),
  prefix: kind(
    n => `@.sku starts with "${code(n)}-"`,
    n => ({ sku: `${code(n)}-x` }),
  ),
  range: kind(
    n => `@.total >= ${10 * n} && @.total < ${10 * n + 20}`,
    n => ({ total: 10 * n + 5 }),
  ),
  suffix: kind(
    n => `@.email like_regex "@shop${n}\\\\.com$"`,
    n => ({ email: `ada@shop${n}.com` }),
  ),
  substring: kind(
    n => `@.note like_regex "gift ${code(n)}"`,
    n => ({ note: `wrap gift ${code(n)} with care` }),
  ),
  "substring, any case": kind(
    n => `@.note like_regex "gift ${code(n)}" flag "i"`,
    n => ({ note: `Wrap GIFT ${code(n)} with care` }),
  ),
  "word in a pattern": kind(
    n => `@.log like_regex "^(warn|error):.*\\\\bjob${code(n)}\\\\b"`,
    n => ({ log: `error: job${code(n)} has failed` }),
  ),
  exists: kind(
    n => `exists(@.flags.f${n})`,
    n => ({ flags: { [`f${n}`]: true } }),
  ),
  "range of text": kind(
    n => `@.day >= "${iso(n)}" && @.day < "${iso(n + 2)}"`,
    n => ({ day: iso(n + 0.5) }),
  ),
  "range of dates in text": kind(
    n => `@.at.datetime() >= "${iso(n)}".datetime() && @.at.datetime() < "${iso(n + 2)}".datetime()`,
    n => ({ at: iso(n) }),
  ),
  "range of Date variables": kind(
    () => "@.since.datetime() >= $from && @.since.datetime() < $to",
    n => ({ since: iso(n) }),
    n => ({ from: minute(n), to: minute(n + 2) }),
  ),
  "range in a filter": kind(
    n => `exists(@.lines[*] ? (@.price >= ${10 * n} && @.price < ${10 * n + 10}))`,
    n => ({ lines: [{ price: -1 }, { price: 10 * n + 5 }, { price: 1e9 }] }),
  ),
  "!=": kind(
    n => `@.status != "${n === 50 ? "failed" : "ok"}"`,
    () => ({ status: "ok" }),
  ),
  "not in": kind(
    () => "!(@.region == $list[*])",
    () => ({ region: "eu" }),
    n => ({ list: [`r${n}`, n === 50 ? "us" : "eu"] }),
  ),
  "!exists": kind(
    n => `!exists(@.${n === 50 ? "coupon" : "address"})`,
    () => ({ address: {} }),
  ),
};

/** Rules of several kinds in turn, and an event that has a member for each. */
export function mixOf(...names) {
  const kinds = names.map(name => KINDS[name]);
  return {
    rule: n => kinds[n % kinds.length].rule(n),
    event: n => Object.assign({}, ...kinds.map(({ event }) => event(n))),
  };
}
