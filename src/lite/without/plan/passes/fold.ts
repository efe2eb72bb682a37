import type * as full from "../../../../plan/passes/fold.js";

export const foldConstants: typeof full.foldConstants = chain => chain;
