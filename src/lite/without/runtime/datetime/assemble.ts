import { NO_MATCH } from "../../../../runtime/datetime/scanner.js";
import { otherDate } from "../../../lacking.js";
import type * as full from "../../../../runtime/datetime/assemble.js";

export const parseWithTemplate: typeof full.parseWithTemplate = (text, _, site) => otherDate(text, site) ?? NO_MATCH;
