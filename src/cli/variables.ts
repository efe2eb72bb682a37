import { Failure } from "./failure.js";

export interface Config {
  readonly variables: object;
  readonly timeZone: string | undefined;
}

export function requireVariables(names: readonly string[], { variables }: Config): void {
  const missing = names.find(name => !Object.hasOwn(variables, name));
  if (missing !== undefined)
    throw new Failure(`The path uses $${missing}; give it with --var ${missing}=TEXT or --json-var ${missing}=JSON`);
}
