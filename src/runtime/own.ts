type Having<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union : never) : never;

/** `key in object`, for telling the members of a union apart. Unlike `in`, it ignores `Object.prototype`. */
export const hasOwn = <Union extends object, Key extends string>(
  object: Union,
  key: Key,
): object is Having<Union, Key> => Object.hasOwn(object, key);
