import { lacking } from "../../lacking.js";
import type * as full from "../../../plan/survey.js";

// The features that ask for this compile the path again, with their own entry's parts.
export const survey: typeof full.survey = () => lacking("rules and the scanner");
