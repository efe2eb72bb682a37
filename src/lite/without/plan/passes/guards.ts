// With no guarded tests, every predicate takes its general form.
import type * as full from "../../../../plan/passes/guards.js";
import { lacking } from "../../../lacking.js";

export const guarded: typeof full.guarded = () => lacking("guarded tests");
