// A statement over either engine. Each method is made on first use, and is then the engine's own function: a wrapper
// shared by all statements would make its call site megamorphic.
import { adapting, type Adapt } from "../adapt/index.js";
import type { Path } from "../ast/nodes.js";
import { parse } from "../ast/parse.js";
import { printChecked } from "../ast/print.js";
import { METHOD_NAMES, type Method, type StatementMethod, type Plan } from "../plan/types.js";
import { withDefaults } from "../runtime/defaults.js";
import { bindingOf, type Binding } from "./binding.js";
import { Engine, type Generator } from "./engine.js";
import { checkOptions, type CheckedOptions } from "./options.js";
import { PLAN, prepare } from "./prepare.js";
import { SETUP, type Setup } from "./setup.js";
import type { CompileOptions, SqlJsonPathStatement } from "./types.js";

class Statement {
  readonly source: string;
  readonly mode: "lax" | "strict";
  readonly dialect: SqlJsonPathStatement["dialect"];
  readonly variables: readonly string[];
  readonly #plan: Plan;
  readonly #binding: Binding | undefined;
  readonly #adapt: Adapt | undefined;
  readonly #engine: Engine;
  readonly #methods: Partial<Record<StatementMethod, Method>> = { __proto__: null } as object;
  #ast: Path | undefined;

  constructor(
    plan: Plan,
    binding: Binding | undefined,
    { engine, adapt }: CheckedOptions,
    generator: Generator | undefined,
  ) {
    this.source = plan.source;
    this.mode = plan.lax ? "lax" : "strict";
    this.dialect = plan.dialect.name;
    this.variables = Object.freeze(plan.variables);
    this.#plan = plan;
    this.#binding = binding;
    this.#adapt = adapt;
    this.#engine = new Engine(engine, generator);
  }

  static {
    for (const name of METHOD_NAMES) {
      Object.defineProperty(this.prototype, name, {
        __proto__: null,
        get(this: Statement): Method {
          const value = (this.#methods[name] ??= this.#make(name));
          // From now on it is a plain property, unless the statement has been frozen.
          Reflect.defineProperty(this, name, { __proto__: null, value } as PropertyDescriptor);
          return value;
        },
      } as PropertyDescriptor);
    }
  }

  #make(name: StatementMethod): Method {
    const [binding, adapt] = [this.#binding, this.#adapt];
    const methodOf = (plan: Plan): Method => {
      const method = this.#engine.method(plan, name);
      return adapt ? adapting(adapt, plan.variables, name, method) : method;
    };
    if (!binding) return methodOf(this.#plan);
    const [bound, { defaults }] = [methodOf(binding.plan), binding];
    const method = withDefaults(defaults, this.variables, bound, () => methodOf(this.#plan));
    return this.#engine.generator?.shortcut({ method, bound, defaults }) ?? method;
  }

  get engine(): "codegen" | "interpreter" {
    return this.#engine.name;
  }

  get [PLAN](): Plan {
    return this.#plan;
  }

  get [SETUP](): Setup {
    const { maxSteps, regex } = this.#plan;
    return { maxSteps, regex, adapt: this.#adapt, defaults: this.#binding?.defaults };
  }

  get fnSource(): string | undefined {
    return this.engine === "codegen" ? this.#engine.generator?.source(this.#binding?.plan ?? this.#plan) : undefined;
  }

  get ast(): Path {
    return (this.#ast ??= this.#parse());
  }

  toString(): string {
    return printChecked(this.#parse(), this.#plan.dialect.printsVerbatim);
  }

  #parse(): Path {
    return parse(this.source, { dialect: this.dialect });
  }
}

export function createStatement(
  path: string | Path,
  given: CompileOptions | undefined,
  generator: Generator | undefined,
): SqlJsonPathStatement {
  const options = checkOptions(given);
  const { ast, plan } = prepare(path, options);
  return new Statement(plan, bindingOf(ast, plan, options), options, generator) as unknown as SqlJsonPathStatement;
}
