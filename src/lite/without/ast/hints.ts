import type * as full from "../../../ast/hints.js";

export const slipBetween: typeof full.slipBetween = () => undefined;
export const methodHint: typeof full.methodHint = () => "";
