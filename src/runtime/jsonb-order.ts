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

/** jsonb's member order: by length in bytes, then by bytes. */
export const jsonbKeys: KeyOrder = object => {
  const keys = Object.keys(object);
  if (keys.length < 2) return keys;
  return keys
    .map(key => ({ key, bytes: utf8Length(key) }))
    .sort((a, b) => a.bytes - b.bytes || compareStrings(a.key, b.key))
    .map(entry => entry.key);
};
