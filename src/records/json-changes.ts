// What `overJson` has in the place of `locate`, `update`, `remove`, `set` and `pick`.
import { calling, KEEPING, REMOVAL, replacing } from "../change/index.js";
import { pathsOf } from "../change/paths.js";
import type { Change } from "../change/tree.js";
import { locate } from "../locate/locate.js";
import type { Located, Location } from "../locate/location.js";
import { badOption } from "../query/options.js";
import type { AnyStatement } from "../query/query.js";
import { isContainer } from "../runtime/items.js";
import type { Config } from "../runtime/settings.js";
import type { Rest } from "../statement/types.js";
import { isNothing } from "./changes/edits.js";
import { TextChanger } from "./changes/index.js";
import type { JsonText } from "./changes/text.js";
import type { ReadContext } from "./json-record.js";
import { documentIn } from "./json-text.js";
import { selecting } from "./selecting.js";

/** A string gives a string, and bytes give bytes of the same class. */
type Like<Text> = Text extends string ? string : Text;

export interface JsonChanges<Variable extends string = never> {
  readonly locate: (text: JsonText, ...rest: Rest<Variable>) => Located[];
  readonly update: <Text extends JsonText, Value = unknown>(
    text: Text,
    change: (value: Value, location: Location) => unknown,
    ...rest: Rest<Variable>
  ) => Like<Text>;
  readonly remove: <Text extends JsonText>(text: Text, ...rest: Rest<Variable>) => Like<Text>;
  readonly set: <Text extends JsonText>(text: Text, value: unknown, ...rest: Rest<Variable>) => Like<Text>;
  readonly pick: this["remove"];
}

export function changesOver(
  statements: readonly AnyStatement[],
  context: ReadContext,
  wasm: boolean | undefined,
): JsonChanges & { readonly route: "wasm" | "parse" } {
  const changerFor = (creates: boolean): TextChanger => new TextChanger(pathsOf(statements, creates), context, wasm);
  const changer = changerFor(false);
  let creator: TextChanger | undefined;
  const forItems = changer.paths.queries.map(query => selecting(query, true, wasm));
  const apply = (text: JsonText, change: Change, config: unknown, by = changer): never =>
    by.change(text, [{ searches: by.paths.searches, change }], config as Config) as never;

  function located(text: JsonText, config: Config, i: number): Located[] {
    const selection = forItems[i]!();
    const found = locate(statements[i]!, documentIn(text, selection, context), config);
    const isPartial = selection?.mayGiveRoot && found.some(({ value }) => isContainer(value));
    return isPartial ? locate(statements[i]!, documentIn(text, undefined, context), config) : found;
  }

  return {
    locate: (text, config) => statements.flatMap((_, i) => located(text, config as Config, i)),
    update: (text, change, config) => apply(text, calling(change), config),
    remove: (text, config) => apply(text, REMOVAL, config),
    set: (text, value, config) =>
      isNothing(value)
        ? badOption("set needs a value that JSON can hold. To leave a member out, use remove")
        : apply(text, replacing(value), config, (creator ??= changerFor(true))),
    pick: (text, config) => apply(text, KEEPING, config),
    get route() {
      return changer.selection ? "wasm" : "parse";
    },
  };
}
