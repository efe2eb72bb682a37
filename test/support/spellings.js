// The many ways to write one JSON value. `choose()` gives a number from 0 to 9, and 0 to 2 lead to the rarer spellings.

export function chooser(choices) {
  let turn = 0;
  return () => choices[turn++ % choices.length];
}

function escaped(character, choose) {
  const hex = unit => unit.charCodeAt(0).toString(16).padStart(4, "0");
  return character.replace(/[^]/g, unit => `\\u${choose() % 2 ? hex(unit).toUpperCase() : hex(unit)}`);
}

function spellString(text, choose) {
  const spell = one => (choose() === 0 ? escaped(one, choose) : one === "/" ? "\\/" : JSON.stringify(one).slice(1, -1));
  return `"${[...text].map(spell).join("")}"`;
}

function spellNumber(value, choose) {
  const text = String(value);
  if (/e/.test(text) || typeof value === "bigint") return text;
  return text + (["e0", "E+00", text.includes(".") ? "00" : ".0"][choose()] ?? "");
}

/** With random space and escapes, and with members that a later one of the same name overrides. */
export function respelt(value, choose, spaces = [" ", "\n", " \t\r\n"]) {
  const pad = text => (spaces[choose()] ?? "") + text + (spaces[choose()] ?? "");
  const spell = inner => respelt(inner, choose, spaces);
  if (typeof value === "string") return pad(spellString(value, choose));
  if (typeof value === "number" || typeof value === "bigint") return pad(spellNumber(value, choose));
  if (typeof value !== "object" || value === null) return pad(String(value));
  if (Array.isArray(value)) return pad(`[${value.map(spell).join() || pad("")}]`);
  const overridden = key => (choose() === 1 ? [`${spell(key)}:${['{"a":1,"b":[2]}', '"a"', "1"][choose() % 3]}`] : []);
  const members = Object.entries(value).flatMap(([key, inner]) => [
    ...overridden(key),
    `${spell(key)}:${spell(inner)}`,
  ]);
  return pad(`{${members.join() || pad("")}}`);
}
