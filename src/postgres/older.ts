// What servers older than PostgreSQL 19 lack, and how a path can do without it.
import { path as pathOf, variable } from "../ast/build.js";
import { callOf, isCall } from "../ast/methods.js";
import type { MethodName, Node, Path } from "../ast/nodes.js";
import { accessorsOf, isConst, isInfix, isLogical, isTest, nextOf } from "../ast/roles.js";
import { childrenOf, walk } from "../ast/walk.js";
import { momentText } from "../runtime/datetime/moment.js";
import { parseStandard } from "../runtime/datetime/sql-methods.js";
import { sqlTemplate, type Token } from "../runtime/datetime/template.js";
import { NOWHERE } from "../runtime/errors.js";
import { hasOwn } from "../runtime/own.js";
import { methodsIn } from "./features.js";
import type { Inlined } from "./inline.js";
import { rewritten } from "./rewrite.js";
import { refuse } from "./values.js";

export const NEWEST = 19;

/** From this version on, there are `.date()` and its kin. */
export const HAS_CASTS = 17;

/** The version that brought each method which PostgreSQL 12, the first with paths, does not have. */
const METHODS_SINCE: readonly (readonly [number, readonly MethodName[]])[] = [
  [13, ["datetime"]],
  [17, ["number", "integer", "bigint", "decimal", "boolean", "string"]],
  [HAS_CASTS, ["date", "time", "time_tz", "timestamp", "timestamp_tz"]],
  [19, ["lower", "upper", "initcap", "ltrim", "rtrim", "btrim", "replace", "split_part"]],
];

/** From this version on, `.datetime()` reads zones that are written in letters. */
export const READS_Z = 17;

export function checkVersion({ root }: Path, version: number): void {
  if (version < 12) refuse(`Paths came in PostgreSQL 12, and serverVersion is ${version}`);
  const used = methodsIn(root);
  for (const [since, names] of METHODS_SINCE) {
    const name = version < since ? names.find(one => used.has(one)) : undefined;
    if (name) refuse(`.${name}() came in PostgreSQL ${since}, and serverVersion is ${version}`);
  }
  if (version < READS_Z && hasZoneField(root))
    refuse(`TZ and OF in templates came in PostgreSQL ${READS_Z}, and serverVersion is ${version}. Use TZH:TZM`);
}

function hasZoneField(root: Node): boolean {
  const tokens: Token[] = [];
  walk(root, node => {
    const text = isCall(node) && callOf(node).name === "datetime" ? callOf(node).args[0] : undefined;
    const template = text?.kind === "string" && sqlTemplate(text.value);
    if (template && hasOwn(template, "tokens")) for (const token of template.tokens) tokens.push(token);
  });
  return tokens.some(token => typeof token !== "string" && ["TZ", "OF"].includes(token.name));
}

/** The variable that holds the document with `+00:00` in the place of each `Z`. */
export const WITH_OFFSETS = "document";

/** The arguments of `regexp_replace` that make it from the document's text. A member's name is followed by a colon. */
export const Z_PATTERN = String.raw`(\d: *\d+: *\d+(?:\.\d*)?)(?:Z|ZULU|UTC?|GMT)(?: |\\[fnrt]|\\u000b)*"(?!:)`;
export const Z_REPLACEMENT = String.raw`\1+00:00"`;

const HAS_TIME = /\d: *\d+: *\d/;
const HAS_ZONE_LETTERS = /\d: *\d+: *[\d.]+[a-z]/i;

const isDatetime = (node: Node | undefined): boolean =>
  node !== undefined && isCall(node) && callOf(node).name === "datetime" && callOf(node).args.length === 0;

function readsDates(chain: Node): boolean {
  let reads = false;
  walk(chain, node => void (reads ||= isDatetime(node)));
  return reads;
}

/** The first method after which a chain no longer gives the strings that it started with. */
const conversionOf = (chain: Node): Node | undefined =>
  accessorsOf(chain).find(step => isCall(step) && callOf(step).name !== "keyvalue");

const refuseZ = (version: number, cure: string): never =>
  refuse(`.datetime() in PostgreSQL ${version} does not read a zone in letters, such as a trailing Z. ${cure}`);

/** Refuses a path in which some test could tell the changed strings from those that are stored. */
function checkUnnoticed({ path, variables }: Inlined, version: number): void {
  const changed = new Set<Node>();
  walk(path, node => {
    if (isConst(node, "root") && readsDates(node))
      walk(node, inner => void ((inner === node || isConst(inner, "current")) && changed.add(inner)));
  });
  const givesChangedText = (node: Node): boolean => changed.has(node) && !conversionOf(node);
  function mayGiveTime(node: Node): boolean {
    if (conversionOf(node)) return false;
    if (node.kind === "variable") return HAS_TIME.test(variables.get(node.name)!);
    return node.kind === "string" ? HAS_TIME.test(node.value) : isConst(node, "root") || isConst(node, "current");
  }
  function notices(node: Node): boolean {
    if (node.kind === "regex") return givesChangedText(node.operand);
    if (isInfix(node) && isTest(node) && !isLogical(node))
      return childrenOf(node).some(givesChangedText) && childrenOf(node).every(mayGiveTime);
    const conversion = changed.has(node) ? conversionOf(node) : undefined;
    return conversion?.kind === "unary" && !isDatetime(conversion);
  }
  walk(path, node => {
    if (notices(node))
      refuseZ(
        version,
        "That cannot be made up for in a filter that also tests text. Give the date a filter of its own",
      );
  });
}

/** The names of members stay as they are, and after `.keyvalue()` only `.value` or another name rules them out. */
function mayReadDateInName({ root }: Path): boolean {
  let mayRead = false;
  walk(root, (node, before) => {
    const isOfValue = before?.kind === "key" ? before.name !== "key" : before?.kind === "string";
    mayRead ||= isDatetime(node) && !isOfValue;
  });
  return mayRead && methodsIn(root).has("keyvalue");
}

/** The same path for a server before `READS_Z`. What reads dates from the document starts at `WITH_OFFSETS`. */
export function withOffsets(given: Inlined, version: number): Path {
  const { path, variables } = given;
  checkUnnoticed(given, version);
  if (mayReadDateInName(path)) refuseZ(version, "That cannot be made up for in the names that .keyvalue() gives");
  const root = rewritten(path.root, (node, original) => {
    if (isConst(node, "root")) return readsDates(original) ? { ...variable(WITH_OFFSETS), next: node.next! } : node;
    const text = node.kind === "string" ? node.value : node.kind === "variable" && variables.get(node.name)!;
    if (!text || !HAS_ZONE_LETTERS.test(text) || !readsDates(original)) return node;
    if (node.kind !== "string" || !isDatetime(nextOf(node))) return refuseZ(version, "Give the variable as a Date");
    const moment = parseStandard(text, NOWHERE);
    return moment ? { ...node, value: momentText(moment) } : node;
  });
  return pathOf(root, { lax: path.lax });
}
