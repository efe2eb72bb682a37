import { lacking } from "../../../lacking.js";
import type * as full from "../../../../runtime/datetime/luxon.js";

export const parseByTemplate: typeof full.parseByTemplate = () => lacking("date templates");
