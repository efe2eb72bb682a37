import type * as full from "../../../../plan/passes/among.js";

export const gatherEqualities: typeof full.gatherEqualities = operands => [...operands];
