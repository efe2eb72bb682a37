import type { Exists, ItemTest, MethodName, Plan, RuntimeName } from "../src/plan/types.js";
import type { Site } from "../src/runtime/errors.js";
import { commas, identifier, js, type Code } from "./code.js";

/** A value that exists once per call of a method, and that is handed to each function which needs it. */
interface Input {
  readonly name: Code;
  readonly order: number;
  /** Absent when the method itself provides it. */
  readonly declaration?: Code;
  readonly needs: ReadonlySet<Input>;
}

export type Callable = (...args: Code[]) => Code;

/** The general route of a method, on one document, or of one predicate. */
export type GeneralTarget =
  { readonly generalMethod: Exclude<MethodName, "values"> } | { readonly generalLeaf: Exists | ItemTest };

/** A function to generate. */
export type Target = { readonly method: MethodName } | GeneralTarget;

const inOrder = (inputs: Iterable<Input>): Input[] => [...inputs].sort((a, b) => a.order - b.order);

/**
 * The code for one path: its names, constants and functions. All functions are at the top level and get what they
 * share as arguments, so that a call allocates no closures.
 */
export class Unit {
  readonly imports = new Set<RuntimeName>();
  private readonly counts = new Map<string, number>();
  private readonly constants = new Map<string | object, { name: Code; value: Code }>();
  private readonly functions: Code[] = [];
  private readonly inputs = new Map<string, Input>();
  private readonly made = new Map<object, Map<string, unknown>>();
  /** The inputs used by each function that is being written, innermost last. */
  private readonly open: Set<Input>[] = [];
  private sourceName: Code | undefined;

  /** Given `deferred`, general routes are listed there rather than written: most are never needed. */
  constructor(
    readonly plan: Plan,
    readonly deferred?: GeneralTarget[],
  ) {}

  /** An expression for the target's function, which is generated when it is first called. */
  defer(target: GeneralTarget): Code {
    const name = this.name("general");
    this.functions.push(js`let ${name};`);
    return js`(${name} ??= later(${this.deferred!.push(target) - 1}))`;
  }

  /** A fresh name. The prefix is always one of our own words, never text from the path. */
  name(prefix: string): Code {
    const count = (this.counts.get(prefix) ?? 0) + 1;
    this.counts.set(prefix, count);
    return identifier(prefix + count);
  }

  runtime(name: RuntimeName): Code {
    this.imports.add(name);
    return identifier(name);
  }

  /** A value made once for the statement. Equal ones are shared, unless they have different owners. */
  constant(prefix: string, value: Code, owner: string | object = value.text): Code {
    let known = this.constants.get(owner);
    if (!known) this.constants.set(owner, (known = { name: this.name(prefix), value }));
    return known.name;
  }

  source(): Code {
    return (this.sourceName ??= this.constant("path", js`${this.plan.source}`));
  }

  site({ start, end }: Site): Code {
    return this.constant("at", js`{ source: ${this.source()}, start: ${start}, end: ${end} }`);
  }

  /** Makes something once for a part of the plan, however many routes lead to it. */
  once<T>(part: object, variant: string, make: () => T): T {
    const variants = this.made.get(part) ?? new Map<string, unknown>();
    this.made.set(part, variants);
    if (!variants.has(variant)) variants.set(variant, make());
    return variants.get(variant) as T;
  }

  /** The input known by `key`, marked as needed by the function being written. */
  input(key: string, makeName: () => Code, declare?: (name: Code) => Code): Code {
    let input = this.inputs.get(key);
    if (!input) {
      const name = makeName();
      const [declaration, needs] = this.track(() => declare?.(name));
      input = { name, order: this.inputs.size, needs, ...(declaration && { declaration }) };
      this.inputs.set(key, input);
    }
    this.open.at(-1)!.add(input);
    return input.name;
  }

  private track<T>(write: () => T): [T, Set<Input>] {
    this.open.push(new Set());
    return [write(), this.open.pop()!];
  }

  /** Writes a function. `self` passes on the inputs used so far, so a recursive call must be written last. */
  define(prefix: string, params: readonly Code[], write: (self: Callable) => Code): Callable {
    const name = this.name(prefix);
    const slot = this.functions.push(js``) - 1;
    const call = (args: readonly Code[], inputs: Iterable<Input>): Code =>
      js`${name}(${commas([...args, ...inOrder(inputs).map(input => input.name)])})`;
    const [body, inputs] = this.track(() => write((...args) => call(args, this.open.at(-1)!)));
    this.functions[slot] = js`function ${call(params, inputs)} {
      ${body}
    }`;
    return (...args) => {
      for (const input of inputs) this.open.at(-1)!.add(input);
      return call(args, inputs);
    };
  }

  /** Writes a function of `(doc, config, ...more)` that declares the other inputs itself, after `opening`. */
  defineMethod(prefix: string, write: () => { opening?: Code | undefined; body: Code }, ...more: Code[]): Code {
    const name = this.name(prefix);
    const slot = this.functions.push(js``) - 1;
    const [{ opening, body }, inputs] = this.track(write);
    // Iterating a Set also visits what is added along the way.
    for (const input of inputs) for (const needed of input.needs) inputs.add(needed);
    this.functions[slot] = js`function ${name}(${commas([js`doc = null, config`, ...more])}) {
      ${opening}
      ${inOrder(inputs).map(input => input.declaration)}
      ${body}
    }`;
    return name;
  }

  declarations(): Code {
    return js`${[...this.constants.values()].map(({ name, value }) => js`const ${name} = ${value};`)}${this.functions}`;
  }
}
