// scripts/build.js compiles assembly/ to this module.

/** The scanner's WebAssembly, in base 64. */
export const BINARY: string;
