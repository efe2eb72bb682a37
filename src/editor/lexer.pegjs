// Splits any text into tokens. The build joins this to grammar.pegjs, whose rules then run without their actions, and
// so refuse nothing.

Lexemes
  = (type:Lexeme { return { type, from: range().start, to: range().end }; })*

Lexeme
  = Comment { return "comment"; }
  / Variable { return "variable"; }
  / String { return "string"; }
  / Number { return "number"; }
  / Word { return "word"; }
  / [ \t\n\r\f]+ { return "space"; }
  / ([=!<>]+ / "&&" / "||" / "**" / .) { return "symbol"; }
