// Tells the kinds of failure apart, and words them. Nothing here decides whether a path matches.
import { isPlain, prototypesOf } from "../adapt/containers.js";
import { nearest } from "../ast/spelling.js";
import { originOf, Place, type Match } from "../locate/place.js";
import type { Member } from "../plan/types.js";
import { clip, textAt, type Site, type SqlJsonPathError } from "../runtime/errors.js";
import { describe } from "../runtime/fault.js";
import { isContainer, isJsonObject, typeOf } from "../runtime/items.js";
import { isNumberText } from "../runtime/numbers/text.js";
import type { DeadEnd, ChainFault } from "./follow.js";
import type { Finding, ReasonCode } from "./reasons.js";

const ADAPT = "Compile with { adapt: true } to read it";
const MAX_NAMES_SEARCHED = 1000;
const MAX_NAME_LENGTH = 100;

const quoted = (name: string): string => JSON.stringify(clip(name));
const isInstance = (item: unknown): item is object => isJsonObject(item) && !isPlain(item);
const isBytes = (item: unknown): boolean =>
  isInstance(item) && ["Uint8Array", "ArrayBuffer"].includes((item as Uint8Array)[Symbol.toStringTag]);
const isJsonText = (item: unknown): boolean =>
  typeof item === "string" && /^\s*(?:\{\s*["}]|\[\s*[[\]{"\d-])/.test(item.slice(0, 200));

/** Whether `adapt` might find the member. */
function hides(object: object, key: string): boolean {
  if ((object as Map<string, unknown>)[Symbol.toStringTag] === "Map") return (object as Map<string, unknown>).has(key);
  return prototypesOf(object).some(prototype => Object.hasOwn(prototype, key) && key !== "constructor");
}

function nearName(object: unknown, key: string): string | undefined {
  if (!isJsonObject(object) || key.length > MAX_NAME_LENGTH) return undefined;
  const names = Object.keys(object)
    .slice(0, MAX_NAMES_SEARCHED)
    .filter(name => name !== key);
  return nearest(key, names, key.length < 3 ? 0 : key.length < 6 ? 1 : 2);
}

/** What would make two items of different types comparable. */
function conversionAdvice(left: unknown, right: unknown): string {
  const text = [left, right].find(item => typeof item === "string");
  const other = typeOf(text === left ? right : left, "date");
  if (Array.isArray(left) || Array.isArray(right)) return ". Use [*] to compare an array's elements";
  if (text === undefined) return "";
  if (other === "number")
    return !isNumberText(text.slice(0, 100).trim()) ? "" : ". Use .number() on the string to compare it as a number";
  if (other === "boolean") return ". Use .boolean() on the string to compare it as a boolean";
  return /^(?:date|time)/.test(other) ? ". Use .datetime() on the string to compare it as a date" : "";
}

export class Wording {
  constructor(private readonly showsValues: boolean) {}

  private name(item: unknown): string {
    if (this.showsValues || item === undefined || item === null || isContainer(item)) return describe(item);
    return `a ${typeOf(item, "date")}`;
  }

  private finding(code: ReasonCode, site: Site, { source }: Match, message: () => string): Finding {
    return { code, site, place: originOf(source), message };
  }

  /** Set when the item is not the JSON value that the path was written for. */
  private notJson(site: Site, at: Match): Finding | undefined {
    const { item, source } = at;
    if (!(source instanceof Place) || source.parent || !(isBytes(item) || isJsonText(item))) return undefined;
    return this.finding(
      "json-text",
      site,
      at,
      () => 'The document is JSON text. Parse it first, or use overJson from "sqljsonpath/records"',
    );
  }

  missingMember({ key, site }: Member, at: Match): Finding {
    const { item } = at;
    const text = this.notJson(site, at);
    if (text) return text;
    if (isInstance(item) && hides(item, key))
      return this.finding(
        "inherited-member",
        site,
        at,
        () => `The member ${quoted(key)} is not an own property of the object. ${ADAPT}`,
      );
    if (isInstance(item) && (Symbol.iterator in item || prototypesOf(item).some(one => Object.hasOwn(one, "toJSON"))))
      return this.finding(
        "value-object",
        site,
        at,
        () => `There is no member ${quoted(key)} in this object, which is not plain JSON. ${ADAPT}`,
      );
    return this.finding("missing-member", site, at, () => {
      const near = nearName(item, key);
      if (isJsonObject(item))
        return `There is no member ${quoted(key)}${near ? `. Did you mean ${quoted(near)}?` : ""}`;
      const advice = isJsonText(item) ? ". The string looks like JSON text, which has to be parsed first" : "";
      return `There is no member ${quoted(key)} in ${this.name(item)}${advice}`;
    });
  }

  /** For `.**.name`, where every value in the document is a dead end. */
  missingAtAnyDepth(step: Member, deadEnds: readonly DeadEnd[]): Finding {
    const at = deadEnds
      .slice(0, MAX_NAMES_SEARCHED)
      .find(({ item }) => nearName(item, step.key) || (isInstance(item) && hides(item, step.key)));
    const [first] = deadEnds as [DeadEnd];
    if (at) return this.missingMember(step, at);
    return (
      this.notJson(step.site, first) ??
      this.finding("missing-member", step.site, first, () => `There is no member ${quoted(step.key)} at any depth`)
    );
  }

  /** A step other than a member or a filter gave nothing. */
  nothing(site: Site, at: Match): Finding {
    const { item } = at;
    if (Array.isArray(item) && item.length === 0)
      return this.finding("empty-array", site, at, () => "The array is empty");
    if (isInstance(item))
      return this.finding(
        "value-object",
        site,
        at,
        () => `${textAt(site)} finds nothing in this object, which is not plain JSON. ${ADAPT}`,
      );
    const size = Array.isArray(item) ? ` of length ${item.length}` : "";
    return (
      this.notJson(site, at) ??
      this.finding("no-item", site, at, () => `${textAt(site)} finds nothing in ${this.name(item)}${size}`)
    );
  }

  failure({ fault, site, item }: ChainFault, at: Match): Finding {
    const special = this.notJson(site, at);
    if (special) return special;
    return this.finding(isInstance(item) ? "value-object" : "error", site, at, () => {
      const cause = this.showsValues
        ? fault.explain(textAt(site), item)
        : `${textAt(site)} fails on ${this.name(at.item)}`;
      const advice = isInstance(item)
        ? `. ${ADAPT}`
        : fault.code === "22038" && typeof item === "string"
          ? conversionAdvice(item, 0)
          : "";
      return `${cause} (error ${fault.code}, which a filter does not raise)${advice}`;
    });
  }

  /** A test of `at` against `others` had this value, where the other was wanted. There are no others for a pattern. */
  tested(truth: boolean, site: Site, at: Match, others: readonly Match[]): Finding {
    const against =
      others.length === 0
        ? ""
        : ` against ${others.length > 1 ? `${others.length} values` : this.name(others[0]!.item)}`;
    const verdict = truth ? "true, under !," : "false";
    return (
      this.notJson(site, at) ??
      this.finding(
        truth ? "negated" : "comparison-false",
        site,
        at,
        () => `${textAt(site)} is ${verdict} for ${this.name(at.item)}${against}`,
      )
    );
  }

  incomparable(site: Site, at: Match, other: Match | undefined): Finding {
    const isValueObject = isInstance(at.item) || isInstance(other?.item);
    return (
      this.notJson(site, at) ??
      this.finding(isValueObject ? "value-object" : "type-mismatch", site, at, () => {
        const problem = other
          ? `${this.name(at.item)} cannot be compared with ${this.name(other.item)}`
          : `it needs a string, but got ${this.name(at.item)}`;
        const advice = isValueObject
          ? `. The object is not plain JSON. ${ADAPT}`
          : other
            ? conversionAdvice(at.item, other.item)
            : "";
        return `${textAt(site)} is unknown: ${problem}${advice}`;
      })
    );
  }

  /** An error that nothing suppresses, in a part of the path that `test` did not come to. */
  thrown({ code, reason }: SqlJsonPathError, site: Site, at: Match): Finding {
    const cause = this.showsValues || code === "42704" ? reason : `${textAt(site)} fails`;
    return this.finding("error", site, at, () => `${cause} (error ${code})`);
  }

  limit({ reason }: SqlJsonPathError, site: Site, at: Match): Finding {
    return this.finding("limit", site, at, () => `The search for reasons stopped early. ${reason}`);
  }

  found(site: Site, at: Match): Finding {
    return this.finding("negated", site, at, () => `${textAt(site)} exists, under !, and is ${this.name(at.item)}`);
  }

  negatedUnknown(site: Site, at: Match): Finding {
    return this.finding(
      "negated-unknown",
      site,
      at,
      () => `${textAt(site)} is unknown, and ! leaves it unknown. To keep such items, add || (...) is unknown`,
    );
  }

  /** `is unknown` had this value, where the other was wanted. */
  isUnknown(truth: boolean, site: Site, at: Match): Finding {
    return this.finding(
      truth ? "negated" : "not-unknown",
      site,
      at,
      () => `${textAt(site)} is ${truth ? "unknown, under !" : "not unknown"}`,
    );
  }
}
