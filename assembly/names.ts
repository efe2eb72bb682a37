// Finds a member's name in a node of the selection.
import { MAX_NAME_LENGTH, MEMBER_LENGTH, MEMBER_NAME, MEMBER_WORDS } from "../src/scanner/protocol";
import { NODE_LENGTHS, NODE_MEMBER_COUNT, NODE_WORDS, SELECTION } from "../src/scanner/protocol";
import { BACKSLASH, byteAt, codeUnitAt, unescaped } from "./tokens";

/** A word of a node or of a member. */
export function wordOf(offset: usize, index: i32): i32 {
  return load<i32>(offset + 4 * index, SELECTION);
}

/** Negative, zero or positive. */
export function compareBytes(a: usize, b: usize, length: i32): i32 {
  for (let i = 0; i < length; i += 16) {
    const same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(a + i), v128.load(b + i))));
    if (same < 16) return i + same < length ? byteAt(a + i + same) - byteAt(b + i + same) : 0;
  }
  return 0;
}

function search(node: usize, name: usize, length: i32): usize {
  let low = 0;
  let high = wordOf(node, NODE_MEMBER_COUNT);
  while (low < high) {
    const middle = (low + high) >> 1;
    const member = node + 4 * (NODE_WORDS + middle * MEMBER_WORDS);
    let order = length - wordOf(member, MEMBER_LENGTH);
    if (order == 0) order = inline.always(compareBytes(name, SELECTION + wordOf(member, MEMBER_NAME), length));
    if (order == 0) return member;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return 0;
}

/** The member with this name, or 0. */
export function findMember(node: usize, name: usize, length: i32): usize {
  return (wordOf(node, NODE_LENGTHS) >>> length) & 1 ? inline.always(search(node, name, length)) : 0;
}

const spelling = memory.data(MAX_NAME_LENGTH + 32);

function writeUtf8(at: usize, codePoint: i32): i32 {
  const length = codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  for (let i = length - 1; i > 0; i--, codePoint >>= 6) store<u8>(at + i, 0x80 | (codePoint & 0x3f));
  store<u8>(at, length == 1 ? codePoint : (0xf00 >> length) | codePoint);
  return length;
}

/** The same for a valid name that has escapes in it. */
export function findEscapedMember(node: usize, at: usize, end: usize): usize {
  let length = 0;
  while (at < end) {
    if (length > MAX_NAME_LENGTH) return 0;
    if (byteAt(at) != BACKSLASH) store<u8>(spelling + length++, byteAt(at++));
    else if (byteAt(at + 1) != 0x75) {
      store<u8>(spelling + length++, unescaped(byteAt(at + 1)));
      at += 2;
    } else {
      let codePoint = codeUnitAt(at + 2);
      at += 6;
      const next = byteAt(at) == BACKSLASH && byteAt(at + 1) == 0x75 ? codeUnitAt(at + 2) : 0;
      if ((codePoint & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
        codePoint = 0x10000 + ((codePoint & 0x3ff) << 10) + (next & 0x3ff);
        at += 6;
      }
      length += writeUtf8(spelling + length, codePoint);
    }
  }
  return findMember(node, spelling, length);
}
