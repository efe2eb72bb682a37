/** A value with a place among its equals, so that one of many with the same limit is found by bisection. */
export interface Sortable {
  readonly order: number;
}

interface SortedBlock<V> {
  readonly limits: number[];
  readonly values: V[];
}

/** Adding or deleting moves the entries of one block, so blocks are kept short. */
const MAX_BLOCK = 512;

/** The first index below `length` at which `isBefore` is false. */
function bisect(length: number, isBefore: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Values sorted by a limit, for "all whose limit is at most x". */
export class Thresholds<V extends Sortable> {
  private readonly blocks: SortedBlock<V>[] = [{ limits: [], values: [] }];

  /** Where the entry is, or belongs: a block's index, and a position in that block. */
  private locate(limit: number, order: number): [number, number] {
    const { blocks } = this;
    const isBefore = ({ limits, values }: SortedBlock<V>, i: number): boolean =>
      limits[i]! < limit || (limits[i] === limit && values[i]!.order < order);
    const index = bisect(blocks.length - 1, i => isBefore(blocks[i]!, blocks[i]!.limits.length - 1));
    return [index, bisect(blocks[index]!.limits.length, i => isBefore(blocks[index]!, i))];
  }

  /** How many have a limit of at most `limit`. */
  count(limit: number): number {
    const [index, position] = this.locate(limit, Infinity);
    return this.blocks.slice(0, index).reduce((sum, block) => sum + block.limits.length, position);
  }

  add(limit: number, value: V): void {
    const [index, position] = this.locate(limit, value.order);
    const { limits, values } = this.blocks[index]!;
    limits.splice(position, 0, limit);
    values.splice(position, 0, value);
    if (limits.length <= MAX_BLOCK) return;
    this.blocks.splice(index + 1, 0, { limits: limits.splice(MAX_BLOCK / 2), values: values.splice(MAX_BLOCK / 2) });
  }

  delete(limit: number, value: V): void {
    const [index, position] = this.locate(limit, value.order);
    const { limits, values } = this.blocks[index]!;
    limits.splice(position, 1);
    values.splice(position, 1);
    if (limits.length === 0 && this.blocks.length > 1) this.blocks.splice(index, 1);
  }

  collect(limit: number, into: V[]): void {
    for (const { limits, values } of this.blocks) {
      for (let i = 0; i < limits.length; i++) {
        if (limits[i]! > limit) return;
        into.push(values[i]!);
      }
    }
  }
}
