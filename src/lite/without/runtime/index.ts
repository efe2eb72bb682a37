// The interpreter looks rules up by name, so a bundler keeps all that are here. No plan of this entry names the ones below.
export * from "../../../runtime/index.js";

const unused = undefined;

// The postgres dialect, and the command.
export { unused as exactArithmetic, unused as toExactResult, unused as toSqlDatetime, unused as toSqlDatetimeWith };
// Shortcuts.
export { unused as among, unused as contains, unused as endsWith, unused as lookUp, unused as lookUpWithin };
export { unused as dateOrdinal, unused as datetimeOrdinal, unused as instantOrdinal, unused as jsDateOrdinal };
export { unused as rememberingLast, unused as timestampOrdinal, unused as timestampTzOrdinal };
// Locations and changes.
export { unused as jsonbKeysToChange, unused as outsidePlace, unused as ownKeysToChange, unused as pairPlace };
