// Tells the kinds of failure apart, and words them. Nothing here decides whether a path matches.
import { isPlain, prototypesOf } from "../adapt/containers.js";
import { nearest } from "../ast/spelling.js";
import type { Descend, Member } from "../plan/types.js";
import { costOf, type Budget } from "../runtime/budget.js";
import { clip, textAt, type Site, type SqlJsonPathError } from "../runtime/errors.js";
import { describe } from "../runtime/fault.js";
import { isBytes } from "../runtime/host-objects.js";
import { isContainer, isJsonObject, typeOf } from "../runtime/items.js";
import { isNumberText } from "../runtime/numbers/text.js";
import { originOf, Place, variableOf, type Found } from "../runtime/places.js";
import type { DeadEnd, ChainFault } from "./follow.js";
import type { Facts, Finding, ReasonCode } from "./reasons.js";

const ADAPT = "Compile with { adapt: true } to read it";
const JSON_TEXT = 'The document is JSON text. Parse it first, or use overJson from "sqljsonpath/records"';
const MAX_NAMES_SEARCHED = 1000;
const MAX_NAME_LENGTH = 100;

const quoted = (name: string): string => JSON.stringify(clip(name));
const isInstance = (item: unknown): item is object => isJsonObject(item) && !isPlain(item);
const isJsonText = (item: unknown): boolean =>
  typeof item === "string" && /^\s*(?:\{\s*["}]|\[\s*[[\]{"\d-])/.test(item.slice(0, 200));

/** Whether `adapt` might find the member. */
function hides(object: object, key: string): boolean {
  if ((object as Map<string, unknown>)[Symbol.toStringTag] === "Map") return (object as Map<string, unknown>).has(key);
  return prototypesOf(object).some(prototype => Object.hasOwn(prototype, key) && key !== "constructor");
}

/** A hint is not worth an error, so there is none once the budget is spent. */
function nearName(object: unknown, key: string, budget: Budget): string | undefined {
  if (!isJsonObject(object) || key.length > MAX_NAME_LENGTH || budget.left <= 0) return undefined;
  const all = Object.keys(object);
  const names = all.slice(0, MAX_NAMES_SEARCHED).filter(name => name !== key);
  budget.left -= all.length + names.length * costOf(key);
  return nearest(key, names, key.length < 3 ? 0 : key.length < 6 ? 1 : 2);
}

/** The pointer leads to a place in the document, so a message has to say when its subject is not there. */
function whereabouts(at: Found): string {
  if (at instanceof Place) return "";
  return at.variable === undefined ? ", which the path computed" : `, from the variable $${clip(at.variable)}`;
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
  constructor(
    private readonly showsValues: boolean,
    private readonly budget: Budget,
  ) {}

  private name(item: unknown): string {
    if (this.showsValues || item === undefined || item === null || isContainer(item)) return describe(item);
    return `a ${typeOf(item, "date")}`;
  }

  /** `other` is what the item was compared with. */
  private finding(code: ReasonCode, site: Site, at: Found, say: () => string | Facts, other?: Found): Finding {
    const variable = variableOf(at) ?? (other && variableOf(other));
    function facts(): Facts {
      const said = say();
      return { ...(typeof said === "string" ? { message: said } : said), ...(variable !== undefined && { variable }) };
    }
    return { code, site, place: originOf(at), facts };
  }

  /** Set when the item is not the JSON value that the path was written for. */
  private notJson(site: Site, at: Found): Finding | undefined {
    if (!(at instanceof Place) || at.parent || !((isInstance(at.value) && isBytes(at.value)) || isJsonText(at.value)))
      return undefined;
    return this.finding("json-text", site, at, () => JSON_TEXT);
  }

  missingMember({ key, site }: Member, at: Found, near?: string): Finding {
    const { value } = at;
    const about = (code: ReasonCode, message: string): Finding =>
      this.finding(code, site, at, () => ({ message, member: key }));
    const text = this.notJson(site, at);
    if (text) return text;
    if (isInstance(value) && hides(value, key))
      return about("inherited-member", `The member ${quoted(key)} is not an own property of the object. ${ADAPT}`);
    if (
      isInstance(value) &&
      (Symbol.iterator in value || prototypesOf(value).some(one => Object.hasOwn(one, "toJSON")))
    )
      return about(
        "value-object",
        `There is no member ${quoted(key)} in this object, which is not plain JSON. ${ADAPT}`,
      );
    return this.finding("missing-member", site, at, () => {
      const suggestion = near ?? nearName(value, key, this.budget);
      const holder = isJsonObject(value) && at instanceof Place ? "" : ` in ${this.name(value)}${whereabouts(at)}`;
      const advice = suggestion
        ? `. Did you mean ${quoted(suggestion)}?`
        : isJsonText(value)
          ? ". The string looks like JSON text, which has to be parsed first"
          : "";
      return {
        message: `There is no member ${quoted(key)}${holder}${advice}`,
        member: key,
        ...(suggestion && { suggestion }),
      };
    });
  }

  /** For `.**.name`, where every value that `.**` selects is a dead end. */
  missingBelow({ levels, site }: Descend, step: Member, deadEnds: readonly DeadEnd[]): Finding {
    const { key } = step;
    for (const { at } of deadEnds.slice(0, MAX_NAMES_SEARCHED)) {
      const near = nearName(at.value, key, this.budget);
      if (near || (isInstance(at.value) && hides(at.value, key))) return this.missingMember(step, at, near);
    }
    const [{ at }] = deadEnds as [DeadEnd];
    const where =
      levels.first === 0 && levels.last === Infinity ? "at any depth" : `in the values that ${textAt(site)} selects`;
    const holder = at instanceof Place ? "" : ` of ${this.name(at.value)}${whereabouts(at)}`;
    const message = `There is no member ${quoted(key)} ${where}${levels.first === 0 ? holder : whereabouts(at)}`;
    return (
      this.notJson(step.site, at) ?? this.finding("missing-member", step.site, at, () => ({ message, member: key }))
    );
  }

  /** A step other than a member or a filter gave nothing. */
  nothing(site: Site, at: Found): Finding {
    const { value } = at;
    if (Array.isArray(value) && value.length === 0)
      return this.finding("empty-array", site, at, () => `The array${whereabouts(at).replace(/.$/, "$&,")} is empty`);
    if (isInstance(value))
      return this.finding(
        "value-object",
        site,
        at,
        () => `${textAt(site)} finds nothing in this object, which is not plain JSON. ${ADAPT}`,
      );
    const size = Array.isArray(value) ? ` of length ${value.length}` : "";
    return (
      this.notJson(site, at) ??
      this.finding(
        "no-item",
        site,
        at,
        () => `${textAt(site)} finds nothing in ${this.name(value)}${size}${whereabouts(at)}`,
      )
    );
  }

  failure({ fault, site, item }: ChainFault, at: Found): Finding {
    const special = this.notJson(site, at);
    if (special) return special;
    return this.finding(isInstance(item) ? "value-object" : "error", site, at, () => {
      const cause = this.showsValues
        ? fault.explain(textAt(site), item)
        : `${textAt(site)} fails on ${this.name(at.value)}`;
      const advice = isInstance(item)
        ? `. ${ADAPT}`
        : fault.code === "22038" && typeof item === "string"
          ? conversionAdvice(item, 0)
          : "";
      return `${cause} (error ${fault.code}, which a filter does not raise)${advice}`;
    });
  }

  /** A test of `at` against `others` had this value, where the other was wanted. There are no others for a pattern. */
  tested(truth: boolean, site: Site, at: Found, others: readonly Found[]): Finding {
    const against =
      others.length === 0
        ? ""
        : ` against ${others.length > 1 ? `${others.length} values` : this.name(others[0]!.value)}`;
    const verdict = truth ? "true, under !," : "false";
    return (
      this.notJson(site, at) ??
      this.finding(
        truth ? "negated" : "comparison-false",
        site,
        at,
        () => `${textAt(site)} is ${verdict} for ${this.name(at.value)}${against}`,
        others[0],
      )
    );
  }

  incomparable(site: Site, at: Found, other: Found | undefined): Finding {
    const isValueObject = isInstance(at.value) || isInstance(other?.value);
    return (
      this.notJson(site, at) ??
      this.finding(
        isValueObject ? "value-object" : "type-mismatch",
        site,
        at,
        () => {
          const problem = other
            ? `${this.name(at.value)} cannot be compared with ${this.name(other.value)}`
            : `it needs a string, but got ${this.name(at.value)}`;
          const advice = isValueObject
            ? `. The object is not plain JSON. ${ADAPT}`
            : other
              ? conversionAdvice(at.value, other.value)
              : "";
          return `${textAt(site)} is unknown: ${problem}${advice}`;
        },
        other,
      )
    );
  }

  /** An error that nothing suppresses, in a part of the path that `test` did not come to. */
  thrown({ code, reason }: SqlJsonPathError, site: Site, at: Found): Finding {
    const cause = this.showsValues || code === "42704" ? reason : `${textAt(site)} fails`;
    return this.finding("error", site, at, () => `${cause} (error ${code})`);
  }

  limit({ reason }: SqlJsonPathError, site: Site, at: Found): Finding {
    return this.finding("limit", site, at, () => `The search for reasons stopped early. ${reason}`);
  }

  stopped({ reason }: SqlJsonPathError, site: Site, at: Found): Finding {
    return this.finding("limit", site, at, () => `The rule was stopped. ${reason}`);
  }

  found(site: Site, at: Found): Finding {
    return this.finding("negated", site, at, () => `${textAt(site)} exists, under !, and is ${this.name(at.value)}`);
  }

  negatedUnknown(site: Site, at: Found): Finding {
    return this.finding(
      "negated-unknown",
      site,
      at,
      () => `${textAt(site)} is unknown, and ! leaves it unknown. To keep such items, add || (...) is unknown`,
    );
  }

  /** `is unknown` had this value, where the other was wanted. */
  isUnknown(truth: boolean, site: Site, at: Found): Finding {
    return this.finding(
      truth ? "negated" : "not-unknown",
      site,
      at,
      () => `${textAt(site)} is ${truth ? "unknown, under !" : "not unknown"}`,
    );
  }
}
