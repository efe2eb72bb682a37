// Splits a SQL datetime template into fields and literal characters.

/** Longer names come before their prefixes. */
const FIELD_NAMES = [
  ...["A.D.", "B.C.", "AD", "BC", "A.M.", "P.M.", "AM", "PM", "CC", "J", "Q", "RM", "WW", "W"],
  ...["Y,YYY", "YYYY", "YYY", "YY", "Y", "IYYY", "IYY", "IY", "IDDD", "ID", "IW", "I"],
  ...["MONTH", "MON", "MM", "DAY", "DY", "DDD", "DD", "D"],
  ...["HH24", "HH12", "HH", "MI", "SSSSS", "SSSS", "SS", "MS", "US", "FF1", "FF2", "FF3", "FF4", "FF5", "FF6"],
  ...["TZH", "TZM", "TZ", "OF", "FX"],
] as const;

export type FieldName = (typeof FIELD_NAMES)[number];

export interface TemplateField {
  readonly name: FieldName;
  /** `FM`: the number may be shorter than its field. */
  readonly unpadded: boolean;
  /** `TH`: an ordinal suffix follows the number. */
  readonly ordinal: boolean;
}

/** A field, or one character that the input must repeat. */
export type Token = TemplateField | string;

export type Template = { readonly tokens: readonly Token[] } | { readonly strayCharacter: string };

const SEPARATORS = "-./,':; ";

const SPELLINGS = [
  ...["Month", "Mon", "Day", "Dy"],
  ...FIELD_NAMES.flatMap(name => [name, name.toLowerCase()]).map(name => name.replaceAll(".", "\\.")),
];

// PostgreSQL drops a prefix that no field follows.
const TOKEN = new RegExp(
  String.raw`(FM|fm|TM|tm)?(?:(${SPELLINGS.join("|")})(TH|th|SP)?|"((?:\\[^]|[^"])*)"?|([^])|$)`,
  "gu",
);

/** A template with a stray character is an error only once it is used, as in PostgreSQL. */
export function sqlTemplate(text: string): Template {
  const tokens: Token[] = [];
  for (const [, prefix, name, suffix, quoted, other] of text.matchAll(TOKEN)) {
    if (name !== undefined) {
      const unpadded = prefix?.toUpperCase() === "FM";
      tokens.push({ name: name.toUpperCase() as FieldName, unpadded, ordinal: suffix?.toUpperCase() === "TH" });
    } else if (quoted !== undefined) {
      for (const character of quoted.replace(/\\([^])/gu, "$1")) tokens.push(character);
    } else if (other !== undefined) {
      if (!SEPARATORS.includes(other)) return { strayCharacter: other };
      tokens.push(other);
    }
  }
  return { tokens };
}
