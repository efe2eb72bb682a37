export const ORDER_SCHEMA = {
  $schema: "https://json-schema.org/draft/2020-12/schema",
  type: "object",
  properties: {
    type: { enum: ["order.paid", "order.sent"] },
    total: { type: "number", description: "In euros" },
    code: { type: "string" },
    at: { type: "string", format: "date-time" },
    paid: { type: "boolean" },
    note: { type: "string", nullable: true },
    "first name": { type: "string" },
    tags: { type: "array", items: { type: "string", examples: ["gift"] } },
    lines: { type: "array", items: { $ref: "#/$defs/line" } },
    point: { type: "array", prefixItems: [{ type: "number" }, { type: "string" }], items: false },
    stock: { type: "object", additionalProperties: { type: "integer" } },
    extra: { type: "object" },
    payment: {
      oneOf: [
        { type: "object", properties: { kind: { const: "card" }, last4: { type: "string" } } },
        { type: "object", properties: { kind: { const: "cash" }, change: { type: "number" } } },
      ],
    },
  },
  $defs: {
    line: {
      allOf: [
        { type: "object", properties: { sku: { type: "string" }, qty: { type: "integer" } } },
        { properties: { parts: { type: "array", items: { $ref: "#/$defs/line" } } } },
      ],
    },
  },
};
