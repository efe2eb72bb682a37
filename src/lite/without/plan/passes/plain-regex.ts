import type * as full from "../../../../plan/passes/plain-regex.js";

export const plainRegex: typeof full.plainRegex = match => match;
