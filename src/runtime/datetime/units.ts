/** How many digits of a second each unit of `.epoch()` has. */
export const UNIT_DIGITS = { s: 0, ms: 3, us: 6, ns: 9 } as const;

export type Unit = keyof typeof UNIT_DIGITS;
