/** Whether this is `npm run test:long`, which runs all that `npm test` does, and what is too slow for it. */
export const IS_LONG = Boolean(process.env.LONG_TESTS);

/** `it`, for a test that only `npm run test:long` runs. */
export function itLong(title, test) {
  if (IS_LONG) it(title, test);
}
