// The choice between generated code and the interpreter, which the host may make for us at any moment.
import type { emitRows } from "../../codegen/rows.js";
import { interpret } from "../interpreter/index.js";
import type { InternalMethod, Method, StatementMethod, Plan } from "../plan/types.js";
import type { Defaults } from "../runtime/defaults.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import type { QueryOptions } from "./options.js";

/** The code generator, given from outside so that one entry point can do without it. */
export interface Generator {
  /** Whether the host allows generated code at this moment. */
  isAllowed(): boolean;
  /** `undefined` when the host refuses. */
  method(plan: Plan, name: StatementMethod | InternalMethod): Method | undefined;
  /** A copy of `method` for one statement alone, which calls `bound` directly when there is no config. */
  shortcut(parts: { method: Method; bound: Method; defaults: Defaults }): Method | undefined;
  /** `{ ...object }` for an object with this many members, or `undefined` when the host refuses. */
  spread(object: object, size: number): object | undefined;
  source(plan: Plan): string;
  /** The loops of a table. */
  rows(...table: Parameters<typeof emitRows>): unknown;
}

const refused = (): Error =>
  new SqlJsonPathError("0A000", 'Generated code is not allowed here; use the engine "auto" or "interpreter"');

export class Engine {
  /** Unset once the host has refused. */
  generator: Generator | undefined;
  private readonly mustGenerate: boolean;
  private hasGenerated = false;

  /** A precompiled statement has its own code, and what is built on it is interpreted. */
  constructor(
    private readonly choice: QueryOptions["engine"] | "precompiled",
    generator: Generator | undefined,
  ) {
    this.mustGenerate = choice === "codegen";
    this.generator = choice === "interpreter" ? undefined : generator;
    if (this.mustGenerate && !generator?.isAllowed()) throw refused();
  }

  /** With `mayInterpret`, a host's refusal is no error even where generated code was asked for. */
  method(plan: Plan, name: StatementMethod | InternalMethod, mayInterpret = false): Method {
    const generated = this.generator?.method(plan, name);
    this.hasGenerated ||= generated !== undefined;
    if (generated) return generated;
    if (!this.mustGenerate) this.generator = undefined;
    else if (!mayInterpret) throw refused();
    return interpret(plan, name);
  }

  get name(): "codegen" | "interpreter" | "precompiled" {
    if (this.choice === "precompiled") return this.choice;
    if (!this.mustGenerate && !this.hasGenerated && !this.generator?.isAllowed()) this.generator = undefined;
    return this.generator ? "codegen" : "interpreter";
  }
}
