import { compareStrings } from "./compare.js";
import type { KeyOrder } from "./navigation.js";

function utf8Length(text: string): number {
  let bytes = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    // Each half of a surrogate pair stands for two of its four bytes.
    if (unit >= 0x80) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return bytes;
}

const sorted = (keys: readonly string[]): string[] =>
  keys
    .map(key => ({ key, bytes: utf8Length(key) }))
    .sort((a, b) => a.bytes - b.bytes || compareStrings(a.key, b.key))
    .map(entry => entry.key);

const MAX_SHAPES = 256;
const MAX_SHAPE_LENGTH = 4096;

/** Documents repeat a few lists of keys, and sorting is most of the cost of `.*`. Found by last key, then by length. */
const shapes = /* @__PURE__ */ new Map<string, Map<number, { keys: string[]; order: string[] }>>();
let shapeCount = 0;

/** jsonb's member order: by length in bytes, then by bytes. */
export const jsonbKeys: KeyOrder = object => {
  const keys = Object.keys(object);
  if (keys.length < 2) return keys;
  const last = keys[keys.length - 1]!;
  const known = shapes.get(last)?.get(keys.length);
  if (known?.keys.every((key, i) => key === keys[i])) return known.order;

  const order = sorted(keys);
  if (keys.reduce((length, key) => length + key.length, 0) > MAX_SHAPE_LENGTH) return order;
  if (++shapeCount % MAX_SHAPES === 0) shapes.clear();
  shapes.set(last, (shapes.get(last) ?? new Map()).set(keys.length, { keys, order }));
  return order;
};
