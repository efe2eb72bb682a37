import type { DocumentMethod } from "../src/plan/route.js";
import type { Plan, Predicate, RuntimeName, Route } from "../src/plan/types.js";
import type { Site } from "../src/runtime/errors.js";
import { identifier, js, type Code } from "./code.js";
import { BLANK_LINE, braces, declare, declareLet, returns, type Block } from "./statements.js";

/** The first few functions are nearly sure to run in the first call. */
const MAX_EAGER = 8;

/** Gives `item`, then `item2`. A role is always one of our own words, never text from the path. */
export class Names {
  private readonly counts = new Map<string, number>();

  next(role: string, numbersFirst = false): Code {
    const count = (this.counts.get(role) ?? 0) + 1;
    this.counts.set(role, count);
    return identifier(count === 1 && !numbersFirst ? role : role + count);
  }
}

/** What a function may be given, apart from an item. */
export type InputName = "current" | "last" | "place" | "doc" | "config" | "cache" | "budget";

/** What a function does, in terms that let the interpreter do it in its place. */
export type Purpose =
  | { readonly method: DocumentMethod }
  | { readonly route: Route; readonly predicate: Predicate; readonly inputs: readonly InputName[] };

export interface Definition {
  readonly role: string;
  readonly params: Code;
  readonly write: (unit: Unit, name: Code) => Block;
  /** Set for a general route, which most statements never need. */
  readonly purpose?: Purpose | undefined;
}

/**
 * The code for one path: its constants and functions. All functions are at the top level and get what they share as
 * arguments, so that a call allocates no closures.
 */
export class Unit {
  readonly imports = new Set<RuntimeName>();
  private readonly names = new Names();
  private readonly constants: Block[] = [];
  private readonly known = new Map<unknown, Map<string, Code>>();
  /** Functions that have a name and are still to be written. The general routes wait until the end. */
  private readonly usual: [Code, Definition][] = [];
  private readonly general: [Code, Definition][] = [];

  /** Given `deferred`, general routes are listed there rather than written. */
  constructor(
    readonly plan: Plan,
    private readonly deferred?: Definition[],
  ) {}

  runtime(name: RuntimeName): Code {
    this.imports.add(name);
    return identifier(name);
  }

  /** One from the `functions` option, which is then in scope beside the runtime. */
  function(name: string): Code {
    return this.constant("method", js`${this.runtime("functions" as RuntimeName)}[${name}]`);
  }

  /** Names something once for each owner and variant, however many times it is asked for. */
  private named(owner: unknown, variant: string, make: () => Code): Code {
    const variants = this.known.get(owner) ?? new Map<string, Code>();
    if (!variants.has(variant)) this.known.set(owner, variants.set(variant, make()));
    return variants.get(variant)!;
  }

  /** A value made once for the statement. Equal ones are shared, unless they have different owners. */
  constant(role: string, value: Code, owner: unknown = value.text): Code {
    return this.named(owner, role, () => {
      const name = this.names.next(role);
      this.constants.push(declare(name, value));
      return name;
    });
  }

  source(): Code {
    return this.named(this.plan, "path", () => this.constant("path", js`${this.plan.source}`));
  }

  site({ start, end }: Site): Code {
    return this.constant("at", js`{ source: ${this.source()}, start: ${start}, end: ${end} }`);
  }

  /** The name of a function, whose body is written later. */
  define(owner: unknown, variant: string, definition: Definition): Code {
    return this.named(owner, variant, () => {
      // A number keeps a function's name apart from the runtime's.
      const name = this.names.next(definition.role, true);
      if (!definition.purpose) this.usual.push([name, definition]);
      else this.general.push([name, this.deferred ? this.stubFor(definition, this.deferred) : definition]);
      return name;
    });
  }

  /** A function that has the real one generated when it is first called. */
  private stubFor(definition: Definition, deferred: Definition[]): Definition {
    const made = this.names.next("generated");
    this.constants.push(declareLet(made));
    const generate = js`${made} ??= later(${deferred.push(definition) - 1})`;
    return { ...definition, write: () => returns(js`${generate}(${definition.params})`) };
  }

  /** Writes the functions, each before those that it calls, and then the constants. */
  finish(): { functions: Block; constants: Block } {
    const functions: Block[] = [];
    const write = ([name, { params, write, purpose }]: [Code, Definition]): void => {
      const body = write(this, name);
      // V8 compiles a function in parentheses at once, and otherwise parses it twice: now, and at its first call.
      const isEager = this.deferred && !purpose && functions.length < MAX_EAGER;
      const text = isEager
        ? braces(js`const ${name} = (function (${params})`, body, js`);`)
        : braces(js`function ${name}(${params})`, body);
      functions.push([text, BLANK_LINE]);
    };
    // Writing a function adds to both lists.
    for (let usual = 0, general = 0; usual < this.usual.length || general < this.general.length;) {
      write(usual < this.usual.length ? this.usual[usual++]! : this.general[general++]!);
    }
    return { functions, constants: this.constants };
  }
}
