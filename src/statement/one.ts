/** The next item of an iterator, or `null` when there is none. */
export function one<Item>(iterator: Iterator<Item>): Item | null;
export function one<Item>(iterator: AsyncIterator<Item>): Promise<Item | null>;
export function one<Item>(iterator: Iterator<Item> | AsyncIterator<Item>): Item | null | Promise<Item | null> {
  const itemOf = (step: IteratorResult<Item>): Item | null => (step.done ? null : step.value);
  const step = iterator.next();
  return "then" in step ? step.then(itemOf) : itemOf(step);
}
