import { COMPILERS } from "./engines.js";

const METHODS = ["test", "all", "update"];

/** Every engine, and a module that has code of its own for changes. */
export function onEveryChanger(title, define) {
  const withPlaces = (path, options) => COMPILERS.precompiled(path, { ...options, methods: METHODS });
  for (const [name, compile] of Object.entries({ ...COMPILERS, "precompiled for changes": withPlaces }))
    describe(`${title} (${name})`, () => define(compile));
}

export function frozen(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
