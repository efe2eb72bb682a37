// The lexer that the build generates from lexer.pegjs and the grammar.
export interface Lexeme {
  readonly type: "comment" | "variable" | "string" | "number" | "word" | "space" | "symbol";
  readonly from: number;
  readonly to: number;
}

export function parse(text: string, options: { extras: boolean }): Lexeme[];
