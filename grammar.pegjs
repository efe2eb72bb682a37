// PostgreSQL 19's SQL/JSON path syntax, with the js dialect's extras behind `options.extras`.
//
// Predicates and values share one ladder of operators, and src/ast/check.ts tells them apart afterwards. No rule has
// to guess what a parenthesis holds, so none backtracks over one, and parsing takes linear time.

{{
import * as build from "./build.js";
import * as syntax from "./syntax.js";
}}

{
  const span = () => { const { start, end } = range(); return { start, end }; };
  const site = () => ({ source: input, ...span() });
  const here = node => Object.assign(node, { span: span() });
  const refuse = reason => syntax.refuse(reason, site());
}

Path
  = _ mode:(@Mode _)? root:Or _
    { return build.path(root, { lax: mode !== "strict" }); }

// Operators, loosest first

Or
  = head:And tail:(_ operator:"||" _ right:And { return { operator, right, end: span().end }; })*
    { return syntax.chain(head, tail, offset()); }

And
  = head:Test tail:(_ operator:"&&" _ right:Test { return { operator, right, end: span().end }; })*
    { return syntax.chain(head, tail, offset()); }

Test
  = "!" !"=" _ operand:Negated { return here(build.unary("!", operand)); }
  / Exists
  / left:Sum test:(_ @Relation)? { return test ? here(test(left)) : left; }

Negated
  = Exists
  / !{ return options.extras; } @Group
  / &{ return options.extras; } @Postfix

Exists
  = EXISTS _ operand:Group { return here(build.unary("exists", operand)); }

Relation
  = operator:$("==" / "!=" / "<>" / "<=" / ">=" / "<" / ">") _ right:Sum
    { return left => build.binary(operator === "<>" ? "!=" : operator, left, right); }
  / STARTS _ WITH _ prefix:(StringNode / Variable)
    { return left => build.binary("starts with", left, prefix); }
  / LIKE_REGEX _ pattern:String flags:(_ FLAG _ @String)?
    { return left => build.regex(left, pattern, flags ?? ""); }

Sum
  = head:Product tail:(_ operator:[+-] _ right:Product { return { operator, right, end: span().end }; })*
    { return syntax.chain(head, tail, offset()); }

Product
  = head:Signed tail:(_ operator:[*/%] _ right:Signed { return { operator, right, end: span().end }; })*
    { return syntax.chain(head, tail, offset()); }

Signed
  = signs:(operator:[+-] _ { return { operator, start: offset() }; })* operand:Postfix
    { return syntax.signed(signs, operand, span().end); }

Postfix
  = operand:Group rest:(IsUnknown / Accessors)
    { return rest === true ? here(build.unary("is unknown", operand)) : syntax.applied(operand, rest, span()); }
  / head:Primary rest:Accessors
    { return syntax.applied(head, rest, span()); }

IsUnknown
  = _ IS _ UNKNOWN { return true; }

Group
  = "(" _ @Or _ ")"

// Values

Primary
  = Variable
  / "$" { return here(build.root()); }
  / "@" { return here(build.current()); }
  / StringNode
  / Number
  / ConstantNode
  / LAST { return here(build.last()); }

Variable
  = "$" name:(String / $(WordCharacter (WordCharacter / "$" &{ return options.extras; })*))
    { return here(build.variable(name)); }

// Accessors

Accessors
  = accessors:(_ @Accessor)* startsWith:(_ @StartsWith)? { return { accessors, startsWith }; }

Accessor
  = "." _ "**" levels:(_ "{" _ @Levels _ "}")? { return here(build.any(...(levels ?? []))); }
  / "." _ "*" { return here(build.anyKey()); }
  / "." _ name:String { return here(build.key(name)); }
  / !StartsWithOpening "." _ name:Word args:(_ "(" _ @Argument|.., _ "," _| _ ")")? !(_ "(")
    { return here(args ? syntax.call(name, args, site(), options.functions) : build.key(name)); }
  / "[" _ "*" _ "]" { return here(build.anyArray()); }
  / "[" _ subscripts:Subscript|1.., _ "," _| _ "]" { return here(syntax.brackets(subscripts, options.extras)); }
  / "?" _ predicate:Group { return here(build.filter(predicate)); }

StartsWithOpening
  = &{ return options.extras; } "." _ "startsWith" _ &"("

StartsWith
  = StartsWithOpening @Group

Levels
  = first:Level last:(_ TO _ @Level)? { return [first, last ?? first]; }

Level
  = LAST { return "last"; }
  / level:Number { return level.kind === "integer" ? Number(level.value) : refuse("A level must be an integer or last"); }

Subscript
  = from:Or to:(_ TO _ @Or)? { return here(build.subscript(from, to ?? undefined)); }

Argument
  = StringNode
  / sign:$[+-]? _ number:Number { return here(syntax.number(sign + number.literal, site())); }
  / Variable
  / ConstantNode

// Keywords are words like any other, and so can be spelt with escapes.

Mode "a mode" = @word:Keyword &{ return word === "strict" || word === "lax"; }
Constant "a constant" = @word:Word &{ return word === "true" || word === "false" || word === "null"; }

EXISTS "exists" = word:Keyword &{ return word === "exists"; }
FLAG "flag" = word:Keyword &{ return word === "flag"; }
IS "is" = word:Keyword &{ return word === "is"; }
LAST "last" = word:Keyword &{ return word === "last"; }
LIKE_REGEX "like_regex" = word:Keyword &{ return word === "like_regex"; }
STARTS "starts" = word:Keyword &{ return word === "starts"; }
TO "to" = word:Keyword &{ return word === "to"; }
UNKNOWN "unknown" = word:Keyword &{ return word === "unknown"; }
WITH "with" = word:Keyword &{ return word === "with"; }

Keyword
  = word:Word { return syntax.foldCase(word); }

// Tokens

Number
  = Digits junk:WordPart?
    { return junk ? refuse("This number is malformed") : here(syntax.number(text(), site())); }

Digits "a number"
  = "0x"i [0-9a-f]i+ ("_" [0-9a-f]i+)*
  / "0o"i [0-7]+ ("_" [0-7]+)*
  / "0b"i [01]+ ("_" [01]+)*
  / (("0" / [1-9] ("_"? [0-9])*) ("." Decimals?)? / "." Decimals) ("e"i [+-]? Decimals)?

Decimals
  = [0-9]+ ("_" [0-9]+)*

ConstantNode
  = word:Constant { return here(build.literal(JSON.parse(word))); }

StringNode
  = value:String { return here(build.literal(value)); }

String "a string"
  = '"' parts:($[^"\\]+ / Escape)* closing:'"'?
    { return closing ? syntax.text(parts.join(""), site()) : refuse("This string has no closing quote"); }

Word "a name"
  = ![0-9] parts:($WordCharacter+ / Escape)+ { return syntax.text(parts.join(""), site()); }

WordPart
  = WordCharacter / "\\"

WordCharacter "a name"
  = [^?%$.[\]{}()|&!=<>@#,*:+/\\" \t\n\r\f-]

Escape
  = "\\u" digits:($[0-9a-f]i|4| / "{" @$[0-9a-f]i|1..6| "}") { return syntax.codePoint(digits, site()); }
  / "\\x" digits:$[0-9a-f]i|2| { return syntax.codePoint(digits, site()); }
  / "\\" character:[^ux\n] { return syntax.escaped(character); }
  / "\\" .? { return refuse("This escape is incomplete: write \\xNN, \\uNNNN or \\u{N}"); }

_ "white space"
  = [ \t\n\r\f]* (Comment [ \t\n\r\f]*)*

Comment
  = "/*" (!"*/" .)* closing:"*/"? { return closing ?? refuse("This comment has no closing */"); }
