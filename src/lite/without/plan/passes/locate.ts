import type * as full from "../../../../plan/passes/locate.js";
import { lacking } from "../../../lacking.js";

export const located: typeof full.located = () => lacking("locations");
