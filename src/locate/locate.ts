import { listOf, queryOf, type AnyStatement, type Statements } from "../query/query.js";
import { Outside, Place } from "../runtime/places.js";
import type { Default, ItemFrom, StatementConfig } from "../statement/types.js";
import { locatedAt, type Located } from "./location.js";

function locateOne(statement: AnyStatement, doc: unknown, config: StatementConfig | undefined): Located[] {
  const query = queryOf(statement);
  const call = query.begin(config);
  // A default from the config comes as it is.
  return (query.run("places", call.view(doc), call) as unknown[]).map(found =>
    locatedAt(
      found instanceof Place || found instanceof Outside ? call.result(found.value) : found,
      found,
      call.budget,
    ),
  );
}

/** The items that `all` gives, each with its location in the document. Those of several statements come in turn. */
export function locate<Given extends Statements, Doc, OnEmpty = never, OnError = never>(
  statements: Given,
  doc: Doc,
  config?: StatementConfig<OnEmpty, OnError>,
): Located<ItemFrom<Given, Doc> | Default<OnEmpty | OnError>>[];
export function locate(statements: Statements, doc: unknown, config?: StatementConfig): Located[];
export function locate(statements: Statements, doc: unknown, config?: StatementConfig): Located[] {
  if (!Array.isArray(statements)) return locateOne(statements as AnyStatement, doc, config);
  return listOf(statements).flatMap(statement => locateOne(statement, doc, config));
}
