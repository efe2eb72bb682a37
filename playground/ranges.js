import { eachToken } from "../dist/src/runtime/json/tokens.js";

const escaped = name => name.replaceAll("~", "~0").replaceAll("/", "~1");

/** Where the values with these JSON Pointers are in valid JSON text, in order. One that is inside another is left out. */
export function rangesOf(text, pointers) {
  const found = new Map();
  const open = [];
  const nextPointer = () => (open.length > 0 ? `${open.at(-1).pointer}/${open.at(-1).key}` : "");
  // Of two members with one name, the later counts.
  const add = (pointer, start, end) => pointers.has(pointer) && found.set(pointer, { start, end });

  eachToken(text, /[{}[\],]|[\w.+-]+/, (start, end) => {
    const [token, parent] = [text.slice(start, end), open.at(-1)];
    if (token === "{" || token === "[")
      open.push({ pointer: nextPointer(), start, key: token === "[" ? 0 : undefined });
    else if (token === "}" || token === "]") add(open.pop().pointer, parent.start, end);
    else if (token === ",") parent.key = typeof parent.key === "number" ? parent.key + 1 : undefined;
    else if (parent && parent.key === undefined) parent.key = escaped(JSON.parse(token));
    else add(nextPointer(), start, end);
  });

  let reached = 0;
  return [...found.values()]
    .sort((a, b) => a.start - b.start)
    .filter(({ start, end }) => start >= reached && (reached = end));
}
