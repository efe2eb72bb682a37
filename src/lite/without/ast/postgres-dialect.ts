import { lacking } from "../../lacking.js";
import type * as full from "../../../ast/postgres-dialect.js";

export const postgresDialect: typeof full.postgresDialect = () => lacking("the postgres dialect");
