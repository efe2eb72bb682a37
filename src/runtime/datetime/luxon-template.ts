import { SqlJsonPathSyntaxError, type Site } from "../errors.js";

/** Of a template, and of any text that Luxon is given. */
export const MAX_TEXT_LENGTH = 256;

export const QUOTED_OR_TOKEN = /'[^']*'?|([a-z])\1*/gi;

/** If the template has the token `z`, which is a zone's name, the words of the text that could be one. */
export const zoneWordsIn = (text: string, template: string): RegExpExecArray[] | undefined =>
  template.includes("z") && template.match(QUOTED_OR_TOKEN)!.includes("z")
    ? [...text.matchAll(/[a-z][\w+-]*(?:\/[\w+-]+)*/gi)]
    : undefined;

/** Minutes that stand beside a year or a day, and not beside hours or seconds. */
const meansMonths = (token: string, before: string, after: string): boolean =>
  /^mm?$/.test(token) && !/^[Hh]/.test(before) && !/^s/.test(after) && (/^[yd]/.test(before) || /^[yd]/.test(after));

/** Refuses templates that can never be what was meant, or that would make Luxon's matcher backtrack for ever. */
export function checkLuxonTemplate(template: string, site: Site): void {
  const refuse = (reason: string): never => {
    throw new SqlJsonPathSyntaxError("22007", reason, site);
  };
  if (template.length > MAX_TEXT_LENGTH) refuse(`A template may have at most ${MAX_TEXT_LENGTH} characters`);
  const unquoted = template.replace(/'[^']*'?/g, " ");
  if (/YY|HH(?:12|24)|MI/i.exec(unquoted.replace(/y/g, ""))) {
    refuse(
      'This is a SQL template, but the js dialect takes Luxon tokens such as "yyyy-MM-dd HH:mm:ss". ' +
        'For SQL templates, compile with { dialect: "postgres" }',
    );
  }
  const tokens: string[] = unquoted.match(/([a-z])\1*/gi) ?? [];
  if (tokens.some((token, i) => meansMonths(token, tokens[i - 1] ?? "", tokens[i + 1] ?? ""))) {
    refuse('In a template, mm is minutes. Months are MM, as in "yyyy-MM-dd"');
  }
  const repeated = tokens.find((token, i) => /^[yMLdoHhmsSukWqz]/.test(token) && tokens.indexOf(token) < i);
  if (repeated) refuse(`The template has the token ${repeated} twice; put literal text in single quotes`);
}
