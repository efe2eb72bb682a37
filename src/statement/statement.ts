// A statement over either engine. Each method is made on first use, and is then the engine's own function: a wrapper
// shared by all statements would make its call site megamorphic.
import type { Path } from "../ast/nodes.js";
import { printChecked } from "../ast/print.js";
import { METHOD_NAMES, type Method, type StatementMethod } from "../plan/types.js";
import { adapting } from "../query/call.js";
import { Engine, type Generator } from "../query/engine.js";
import { withHandle } from "../query/handle.js";
import { QUERY_OPTIONS, readOptions } from "../query/options.js";
import { Query } from "../query/query.js";
import { withDefaults } from "../runtime/defaults.js";
import type { CompileOptions, SqlJsonPathStatement } from "./types.js";

class Statement {
  readonly source: string;
  readonly mode: "lax" | "strict";
  readonly dialect: SqlJsonPathStatement["dialect"];
  readonly variables: readonly string[];
  readonly #query: Query;
  readonly #methods: Partial<Record<StatementMethod, Method>> = { __proto__: null } as object;
  #ast: Path | undefined;

  constructor(query: Query) {
    const { adapt, maxSteps, regex, functions, dialect } = query.options;
    this.source = query.source;
    this.mode = query.plan().lax ? "lax" : "strict";
    this.dialect = dialect.name;
    this.variables = query.variables;
    this.#query = query;
    withHandle(this, query, { adapt, maxSteps, regex, functions, defaults: query.defaults });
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
    const query = this.#query;
    const { adapt, defaults, engine } = query;
    function methodFor(usesDefaults: boolean): Method {
      const plan = query.plan(usesDefaults);
      const method = engine.method(plan, name);
      return adapt ? adapting(adapt, plan.variables, name, method) : method;
    }
    const bound = methodFor(true);
    if (!defaults) return bound;
    const method = withDefaults(defaults, this.variables, bound, () => methodFor(false));
    return engine.generator?.shortcut({ method, bound, defaults }) ?? method;
  }

  get engine(): SqlJsonPathStatement["engine"] {
    return this.#query.engine.name;
  }

  get fnSource(): string | undefined {
    return this.engine === "codegen" ? this.#query.engine.generator?.source(this.#query.plan(true)) : undefined;
  }

  get ast(): Path {
    return (this.#ast ??= this.#query.tree());
  }

  toString(): string {
    return printChecked(this.#query.tree(), this.#query.options.dialect.printsVerbatim);
  }
}

/** `printsDigits` is for the command, whose results are text and so need not be JavaScript's numbers. */
export function createStatement(
  path: string | Path,
  given: CompileOptions | undefined,
  generator?: Generator,
  printsDigits = false,
): SqlJsonPathStatement {
  const options = { ...readOptions(given, QUERY_OPTIONS), printsDigits };
  return new Statement(
    new Query(path, options, new Engine(options.engine, generator)),
  ) as unknown as SqlJsonPathStatement;
}
