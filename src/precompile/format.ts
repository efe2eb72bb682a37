/**
 * The version of emitted modules. Raise it when they come to need something new from `sqljsonpath/runtime`, and add
 * a module of the new version to test/fixtures; the runtime must go on running all the earlier ones.
 */
export const MODULE_FORMAT = 3;

export const RUNTIME_SPECIFIER = "sqljsonpath/runtime";
