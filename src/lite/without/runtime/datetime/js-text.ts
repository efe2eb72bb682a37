import { parseIso, toMicroseconds } from "../../../../runtime/datetime/iso.js";
import { otherDate } from "../../../lacking.js";
import type * as full from "../../../../runtime/datetime/js-text.js";

export const namesZone: typeof full.namesZone = () => false;
export const parseJsText: typeof full.parseJsText = (text, site) =>
  parseIso(text) ?? parseIso(toMicroseconds(text)) ?? otherDate(text, site);
