// Reads a path's text as a type, as far as inferring its items needs.

type Blank = " " | "\n" | "\t" | "\r";
export type TrimStart<Text> = Text extends `${Blank}${infer Rest}` ? TrimStart<Rest> : Text;

type Containing<Part extends string> = `${string}${Part}${string}`;
type PredicateMark = "=" | "<" | ">" | "&&" | "||";
type PredicateWord = "like_regex" | "starts with" | "is unknown";

/** Stands for an escape, and for a string that could be mistaken for syntax. No known member has it in its name. */
export type Opaque = "\0";

type WithoutEscapes<Text, Done extends string = ""> = Text extends `${infer Before}\\${string}${infer After}`
  ? WithoutEscapes<After, `${Done}${Before}${Opaque}`>
  : `${Done}${Text & string}`;

type Unsafe = Containing<"(" | ")" | "[" | "]" | "/*" | PredicateMark | PredicateWord>;

type WithSafeStrings<Text, Done extends string = ""> = Text extends `${infer Before}"${infer Inside}"${infer After}`
  ? WithSafeStrings<After, `${Done}${Before}"${Inside extends Unsafe ? Opaque : Inside}"`>
  : `${Done}${Text & string}`;

type BeforeLastOpening<Text, Done extends string = ""> = Text extends `${infer Before}(${infer After}`
  ? After extends Containing<"(">
    ? BeforeLastOpening<After, `${Done}${Before}(`>
    : `${Done}${Before}`
  : Done;

/** Stands for a pair of parentheses and all that they hold. */
export type Group = "\x01";

type WithoutGroups<Text> = Text extends `${infer Before})${infer After}`
  ? WithoutGroups<`${BeforeLastOpening<Before>}${Group}${After}`>
  : Text;

/** The top level of a path: `$.a ? (@.b > 1).size()` becomes `$.a ? G.sizeG`. One with a comment is `Opaque`. */
export type PathOutline<Source> =
  Source extends Containing<"/*"> ? Opaque : TrimStart<WithoutGroups<WithSafeStrings<WithoutEscapes<Source>>>>;

export type PredicateText =
  | Containing<PredicateMark | `${Blank}${PredicateWord}${Blank}` | `${Group}${Blank}is unknown`>
  | `${"" | "!"}${"exists" | "exists "}${Group}`
  | `!${Group}`;

type UpTo<Text, Mark extends string> = Text extends `${infer Before}${Mark}${string}` ? Before : Text;

/** The member's name that the text begins with, or the method's name and its `Group`. */
export type FirstName<Text> = UpTo<UpTo<UpTo<UpTo<UpTo<Text, ".">, "[">, "?">, " ">, "\n">;

/** What `FirstName` gives when arithmetic or `.**` comes next. */
export type NotAName = "" | Containing<"+" | "-" | "*" | "/" | "%" | "\t" | "\r" | Opaque | Group>;

/** Subscripts that are no member's name, and hold no brackets of their own. */
export type NotSubscripts = Containing<'"' | "[">;
