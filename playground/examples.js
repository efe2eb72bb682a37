const json = value => JSON.stringify(value, null, 2);

const orders = json({
  orders: [
    { id: 1, total: 120.5, placed: "2026-03-01T09:30:00Z", tags: ["gift", "express"] },
    { id: 2, total: 0.1, placed: "2026-02-11T17:05:00+01:00", tags: [] },
    { id: 3, total: 80, placed: "2026-03-04T12:00:00Z", coupon: null },
  ],
});

const example = (path, more) => ({ path, document: orders, variables: "{}", dialect: "js", ...more });

export const EXAMPLES = {
  "Filter with a variable": example("$.orders[*] ? (@.total > $min).id", { variables: '{ "min": 50 }' }),
  "Any element": example('$.orders[*] ? (@.tags[*] == "gift")'),
  Dates: example('$.orders[*] ? (@.placed.datetime() >= "2026-03-01".datetime()).placed'),
  "Exact decimals": example("$.orders[1].total + 0.2 == 0.3", { dialect: "postgres" }),
  "Strict mode": example("strict $.orders[*].coupon"),
  "Why no match": example('$.orders[*] ? (@.totl > 100 || @.tags[*] == "rush")'),
  "A warning": example("$.**.id"),
};
