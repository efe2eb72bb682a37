import { lacking } from "../../lacking.js";
import type * as full from "../../../runtime/jsonb-order.js";

export const jsonbKeys: typeof full.jsonbKeys = () => lacking("the postgres dialect");
