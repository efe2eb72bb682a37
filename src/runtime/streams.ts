// Statements over streams: one document at a time, on demand, closing the source when the reader stops early.
import type { Config } from "./results.js";

type Method<Result> = (doc: unknown, config: Config) => Result;
type Source = Partial<Iterable<unknown> & AsyncIterable<unknown> & Iterator<unknown>>;

/** Any iterable or iterator but a string or an array. */
export function isStream(input: unknown): input is object {
  if (typeof input !== "object" || input === null || Array.isArray(input)) return false;
  const source: Source = input;
  return (
    typeof source[Symbol.iterator] === "function" ||
    typeof source[Symbol.asyncIterator] === "function" ||
    // A polluted prototype must not turn every document into an iterator.
    (typeof source.next === "function" && source.next !== (Object.prototype as Source).next)
  );
}

const NOTHING: readonly unknown[] = [];

/** A class, because a generator costs several times as much per item. */
class Results implements IterableIterator<unknown> {
  #documents: Iterator<unknown> | undefined;
  #items = NOTHING;
  #index = 0;
  readonly #evaluate: Method<readonly unknown[]>;
  readonly #config: Config;

  constructor(documents: Iterator<unknown>, evaluate: Method<readonly unknown[]>, config: Config) {
    this.#documents = documents;
    this.#evaluate = evaluate;
    this.#config = config;
  }

  next(): IteratorResult<unknown> {
    if (this.#index >= this.#items.length && !this.#refill()) return { value: undefined, done: true };
    return { value: this.#items[this.#index++], done: false };
  }

  #refill(): boolean {
    const documents = this.#documents;
    if (documents === undefined) return false;
    // Whatever throws below, this iterator is finished.
    this.#documents = undefined;
    for (let step = documents.next(); !step.done; step = documents.next()) {
      // Without this, an async iterator that is not iterable would look like an endless run of `undefined`.
      if (step.value === undefined && (step as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "Promise")
        throw new TypeError("An async stream needs a Symbol.asyncIterator method");
      let items;
      try {
        items = this.#evaluate(step.value, this.#config);
      } catch (error) {
        documents.return?.();
        throw error;
      }
      if (items.length === 0) continue;
      this.#items = items;
      this.#index = 0;
      this.#documents = documents;
      return true;
    }
    return false;
  }

  return(value?: unknown): IteratorResult<unknown> {
    const documents = this.#documents;
    this.#documents = undefined;
    this.#items = NOTHING;
    documents?.return?.();
    return { value, done: true };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

// Gives results the iterator helpers (`map`, `take`, ...) wherever the host has them.
Object.setPrototypeOf(Results.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())));

function asyncResults(
  source: AsyncIterable<unknown>,
  evaluate: Method<readonly unknown[]>,
  config: Config,
): AsyncIterableIterator<unknown> {
  let started = false;
  const results = (async function* () {
    started = true;
    for await (const doc of source) for (const item of evaluate(doc, config)) yield item;
  })();
  const finish = results.return.bind(results);
  // A generator that has not started runs no code when it is stopped, and neither does a Node stream's.
  results.return = async value => {
    if (!started) {
      started = true;
      await source[Symbol.asyncIterator]().return?.();
      (source as { destroy?(): void }).destroy?.();
    }
    return finish(value);
  };
  return results;
}

/** `values`: the items of one document or of a stream. Nothing is evaluated before the first `next()`. */
export function valuesOf(
  input: unknown,
  all: Method<readonly unknown[]>,
  config: Config,
): IterableIterator<unknown> | AsyncIterableIterator<unknown> {
  const source: Source = isStream(input) ? input : [input];
  if (typeof source[Symbol.asyncIterator] === "function") {
    return asyncResults(source as AsyncIterable<unknown>, all, config);
  }
  return new Results(source[Symbol.iterator]?.() ?? (source as Iterator<unknown>), all, config);
}

/** `exists` over a stream: one answer per document. */
export const answersOf = (stream: object, exists: Method<unknown>, config: Config): ReturnType<typeof valuesOf> =>
  valuesOf(stream, doc => [exists(doc, config)], config);
