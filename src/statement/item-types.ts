// The type of a path's items, from the path's text and the document's type. Whatever cannot be known is `unknown`.
import type { SqlDateTime } from "../runtime/datetime/value.js";
import type {
  FirstName,
  Group,
  NotAName,
  NotSubscripts,
  Opaque,
  PathOutline,
  PredicateText,
  TrimStart,
} from "./path-text.js";

type Scalar = string | number | bigint | boolean | null | Date | SqlDateTime;

/** Outside an object, `undefined` is `null`. */
type AsItem<Value> = unknown extends Value ? unknown : Value extends undefined ? null : Value;
/** Inside one, it is no item. */
type AsMember<Value> = unknown extends Value ? unknown : Exclude<Value, undefined>;

/** An array's elements, and anything else as it is. A type such as `object` may or may not be an array. */
type Unwrapped<Item> = Item extends readonly (infer Element)[]
  ? AsItem<Element>
  : never[] extends Item
    ? unknown
    : Item;
type UnwrappedIf<Lax, Item> = Lax extends true ? Unwrapped<Item> : Item;

type Objects<Item> = Exclude<Item, Scalar | readonly unknown[]>;
/** `Record<number, T>` has the member "1" under the key 1. */
type KeysFor<Name> = Name | (Name extends `${infer Index extends number}` ? Index : never);

type Declared<Item, Key> = Item extends unknown
  ? [keyof Item] extends [never]
    ? unknown
    : Item[Key & keyof Item]
  : never;

/** A member that no type in the union declares may be there all the same. */
type Member<Item, Name> = unknown extends Item
  ? unknown
  : Name extends `${string}${Opaque}${string}`
    ? unknown
    : OrUnknown<AsMember<Declared<Objects<Item>, KeysFor<Name>>>>;

type OrUnknown<Item> = [Item] extends [never] ? unknown : Item;

type Members<Item> = unknown extends Item ? unknown : OrUnknown<AsMember<Declared<Objects<Item>, string | number>>>;

/** An integer stays a `bigint` where a double cannot hold it. */
type Rounded<Item> = unknown extends Item ? number | bigint : number | (Item extends bigint ? bigint : never);

type Ordered<Item> = unknown extends Item ? unknown : OrUnknown<Extract<Item, Exclude<Scalar, boolean | null>>>;

type Methods<Item> = Record<"type" | "string" | "lower" | "upper" | "initcap" | "replace" | "split_part", string> &
  Record<"ltrim" | "rtrim" | "btrim" | "join", string> &
  Record<"size" | "integer" | "count" | "length" | "epoch", number> &
  Record<"abs" | "floor" | "ceiling" | "number" | "decimal" | "double" | "sum" | "avg", Rounded<Item>> &
  Record<"date" | "time" | "time_tz" | "timestamp" | "timestamp_tz", SqlDateTime> & {
    bigint: number | bigint;
    boolean: boolean;
    min: Ordered<Item>;
    max: Ordered<Item>;
    datetime: Date | SqlDateTime;
    from_epoch: Date;
    keyvalue: { id: number; key: string; value: Members<Item> };
  };

type Called<Item, Name> = Name extends keyof Methods<Item> ? Methods<Item>[Name] : unknown;

/** The items that the accessors in `Text` make of `Item`. */
type Chain<Text, Item, Lax> = Text extends ""
  ? Item
  : Text extends `.${infer Rest}`
    ? AfterDot<Rest, UnwrappedIf<Lax, Item>, Lax>
    : Text extends `["${infer Name}"]${infer Rest}`
      ? Name extends NotSubscripts
        ? unknown
        : Chain<TrimStart<Rest>, Member<UnwrappedIf<Lax, Item>, Name>, Lax>
      : Text extends `[${infer Subscripts}]${infer Rest}`
        ? Subscripts extends NotSubscripts
          ? unknown
          : Chain<TrimStart<Rest>, Unwrapped<Item>, Lax>
        : Text extends `?${"" | " "}${Group}${infer Rest}`
          ? Chain<TrimStart<Rest>, UnwrappedIf<Lax, Item>, Lax>
          : unknown;

type AfterDot<Text, Item, Lax> = Text extends `"${infer Name}"${infer Rest}`
  ? Chain<TrimStart<Rest>, Member<Item, Name>, Lax>
  : Text extends `${FirstName<Text> & string}${infer Rest}`
    ? FirstName<Text> extends "*"
      ? Chain<TrimStart<Rest>, Members<Item>, Lax>
      : FirstName<Text> extends `${infer Method}${Group}`
        ? Chain<TrimStart<Rest>, Called<Item, Method>, Lax>
        : FirstName<Text> extends NotAName
          ? unknown
          : Chain<TrimStart<Rest>, Member<Item, FirstName<Text>>, Lax>
    : unknown;

type Expression<Text, Doc, Lax> = Text extends PredicateText
  ? boolean | null
  : Text extends `$${infer Rest}`
    ? Chain<TrimStart<Rest>, AsItem<Doc>, Lax>
    : unknown;

type WithMode<Text, Doc> = Text extends `strict ${infer Rest}`
  ? Expression<TrimStart<Rest>, Doc, false>
  : Expression<Text extends `lax ${infer Rest}` ? TrimStart<Rest> : Text, Doc, true>;

/** Only a literal gives a record a key that it must have. */
type IsLiteral<Source extends string> = Record<never, never> extends Record<Source, true> ? false : true;

export type ItemOf<Source extends string, Doc> = 0 extends 1 & Doc
  ? unknown
  : Source extends unknown
    ? IsLiteral<Source> extends true
      ? WithMode<PathOutline<Source>, Doc>
      : unknown
    : never;
