import type * as full from "../../../../runtime/datetime/template.js";

export const sqlTemplate: typeof full.sqlTemplate = () => ({ tokens: [] });
