import { queryOf, type AnyStatement } from "../query/query.js";
import { Outside, Place } from "../runtime/places.js";
import type { StatementConfig } from "../statement/types.js";
import { locatedAt, type Located } from "./location.js";

/** The items that `all` gives, each with its location in the document. */
export function locate(statement: AnyStatement, doc: unknown, config?: StatementConfig): Located[] {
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
