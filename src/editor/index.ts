// `sqljsonpath/editor`: what an editor needs to know about a path that is being typed. It uses no DOM.
export type { CompletionOption } from "./candidates.js";
export { complete, typeAt, type Completion, type TypeInfo } from "./cursor.js";
export { tokens, type Token, type TokenKind } from "./tokens.js";
export type { EditorOptions } from "./types.js";
