// The public face of a statement.
import type { DialectName } from "../ast/dialects.js";
import type { Functions } from "../ast/methods.js";
import type { Path } from "../ast/nodes.js";
import type { RegexFactory } from "../runtime/regex/matcher.js";
import type { ItemOf } from "./item-types.js";

export interface CompileOptions {
  /** `"js"` unless given. */
  readonly dialect?: DialectName | undefined;
  /** `"auto"`, the default, generates code and falls back to the interpreter when the host refuses. */
  readonly engine?: "auto" | "codegen" | "interpreter" | undefined;
  /** The most work that one document may cost; past it comes error `54000`. */
  readonly maxSteps?: number | undefined;
  /** The most characters in a path; a longer one is error `54000`. */
  readonly maxPathLength?: number | undefined;
  /** Makes the matchers for `like_regex`, in place of `RegExp`. */
  readonly regex?: RegexFactory | undefined;
  /** Reads Maps, class instances and value objects as JSON. A function is asked first, and may give `undefined`. */
  readonly adapt?: boolean | ((object: object) => unknown) | undefined;
  /** Methods of your own. Each must be pure, and is given the item and then its arguments. */
  readonly functions?: Functions | undefined;
  /** The values of the variables that a call does not give. */
  readonly variables?: object | undefined;
  /** The time zone for a call that gives none. */
  readonly timeZone?: string | undefined;
}

export interface StatementConfig<OnEmpty = unknown, OnError = unknown> {
  /** Values for `$name`, without the `$`. */
  readonly variables?: object | undefined;
  /** An IANA name, or an offset such as `+05:30`. */
  readonly timeZone?: string | undefined;
  /** Suppresses errors in the data, keeping the items found before one. */
  readonly silent?: boolean | undefined;
  /** Stands in for a document's result when it has no item. */
  readonly defaultOnEmpty?: OnEmpty;
  /** Replaces a document's whole result after an error in the data. */
  readonly defaultOnError?: OnError;
}

/**
 * What follows the input. With no variables to require it is optional, and may be the index that `filter` and `map`
 * pass to their callbacks.
 */
export type Rest<Variable extends string, OnEmpty = unknown, OnError = unknown> = [Variable] extends [never]
  ? [config?: StatementConfig<OnEmpty, OnError> | number]
  : [config: StatementConfig<OnEmpty, OnError> & { readonly variables: { readonly [Name in Variable]: unknown } }];

/** `Single` for one document, and an iterator of `Each` for a stream. `any` and `unknown` count as one document. */
export type PerInput<Input, Single, Each> = unknown extends Input
  ? Single
  : Input extends string | readonly unknown[]
    ? Single
    : Input extends AsyncIterable<unknown>
      ? AsyncIterableIterator<Each>
      : Input extends Iterable<unknown> | Iterator<unknown>
        ? IterableIterator<Each>
        : Single;

/** A compiled path. `Variable` names the variables that every call must give; precompiled statements set it. */
export interface SqlJsonPathStatement<Variable extends string = never> {
  /** Whether the path finds an item; for a stream, one answer per document. */
  readonly exists: <Input, OnError = never>(
    input: Input,
    ...rest: Rest<Variable, unknown, OnError>
  ) => PerInput<Input, boolean | OnError, boolean | OnError>;

  /** The items of one document or of a stream, evaluated on demand. */
  readonly values: <Input>(
    input: Input,
    ...rest: Rest<Variable>
  ) => PerInput<Input, IterableIterator<unknown>, unknown>;

  /** The items of one document. */
  readonly all: (doc: unknown, ...rest: Rest<Variable>) => unknown[];

  /** The first item, or `undefined`. */
  readonly first: (doc: unknown, ...rest: Rest<Variable>) => unknown;

  /** The value of a predicate path: `true`, `false`, or `null` for unknown. */
  readonly match: <OnEmpty = never, OnError = never>(
    doc: unknown,
    ...rest: Rest<Variable, OnEmpty, OnError>
  ) => boolean | null | OnEmpty | OnError;

  /** Whether to keep the document: a predicate path is true, or any other finds an item. Data errors give `false`. */
  readonly test: <OnError = never>(doc: unknown, ...rest: Rest<Variable, unknown, OnError>) => boolean | OnError;

  /** The text that was compiled, or the canonical text of the tree that was. Spans refer to it. */
  readonly source: string;
  readonly mode: "lax" | "strict";
  readonly dialect: DialectName;
  /** The engine in use. Under `"auto"` it turns to `"interpreter"` once the host has refused generated code. */
  readonly engine: "codegen" | "interpreter" | "precompiled";
  /** The names of the variables that the path uses, in order of first use. */
  readonly variables: readonly string[];
  readonly ast: Path;
  /** The JavaScript of all the methods; `undefined` for the interpreter. */
  readonly fnSource: string | undefined;
  /** The canonical text. */
  toString(): string;
}

/** The documents of a stream, or else the input itself. */
type DocumentOf<Input> = Input extends string | readonly unknown[]
  ? Input
  : Input extends AsyncIterable<infer Doc> | Iterable<infer Doc> | Iterator<infer Doc>
    ? Doc
    : Input;

/** The methods that give items, with the type that the path `Source` finds in the document's type. */
export type TypedMethods<Source extends string, Variable extends string = never> = {
  // Each has the untyped signature too. TypeScript compares overloads loosely, so one statement can replace another.
  readonly all: {
    <Doc, OnEmpty = never, OnError = never>(
      doc: Doc,
      ...rest: Rest<Variable, OnEmpty, OnError>
    ): (ItemOf<Source, Doc> | Default<OnEmpty | OnError>)[];
    (doc: unknown, ...rest: Rest<Variable>): unknown[];
  };

  readonly first: {
    <Doc, OnEmpty = never, OnError = never>(
      doc: Doc,
      ...rest: Rest<Variable, OnEmpty, OnError>
    ): ItemOf<Source, Doc> | Default<OnEmpty | OnError> | undefined;
    (doc: unknown, ...rest: Rest<Variable>): unknown;
  };

  readonly values: {
    <Input, OnEmpty = never, OnError = never>(
      input: Input,
      ...rest: Rest<Variable, OnEmpty, OnError>
    ): Iterating<Input, ItemOf<Source, DocumentOf<Input>> | Default<OnEmpty | OnError>>;
    <Input>(input: Input, ...rest: Rest<Variable>): Iterating<Input, unknown>;
  };
} & {
  // This key, which no statement has, keeps TypeScript from taking a list of different ones for a list of the first.
  readonly [Key in `typed by ${Source}`]?: never;
};

type SourceOf<Key> = Key extends `typed by ${infer Source}` ? Source : never;

/** The type of the items that a statement, or any in a list, finds in the document's type. */
export type ItemFrom<Given, Doc> = Given extends readonly (infer Statement)[]
  ? ItemFrom<Statement, Doc>
  : [SourceOf<keyof Given>] extends [never]
    ? unknown
    : ItemOf<SourceOf<keyof Given>, Doc>;

type Iterating<Input, Item> = PerInput<Input, IterableIterator<Item>, Item>;

/** A conditional type, so that a default's type comes from the config and never from where the result is put. */
export type Default<Value> = [Value][Value extends unknown ? 0 : never];

export interface Compile {
  /** Compiles a path. If its text is a literal, the items have the type that it finds in the document's. */
  <Source extends string>(
    path: Source,
    options?: CompileOptions & { readonly adapt?: false | undefined },
  ): string extends Source ? SqlJsonPathStatement : TypedMethods<Source> & SqlJsonPathStatement;
  /** Compiles a path, given as text or as a syntax tree. */
  (path: string | Path, options?: CompileOptions): SqlJsonPathStatement;
}
