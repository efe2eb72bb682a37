import { lacking } from "../../../lacking.js";
import type * as full from "../../../../runtime/datetime/luxon-template.js";

export { MAX_TEXT_LENGTH } from "../../../../runtime/datetime/luxon-template.js";

export const zoneWordsIn: typeof full.zoneWordsIn = () => undefined;
export const checkLuxonTemplate: typeof full.checkLuxonTemplate = (_, site) => lacking("date templates", site);
