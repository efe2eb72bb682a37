type Having<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union : never) : never;

/** `key in object`, for telling the members of a union apart. Unlike `in`, it ignores `Object.prototype`. */
export const hasOwn = <Union extends object, Key extends string>(
  object: Union,
  key: Key,
): object is Having<Union, Key> => Object.hasOwn(object, key);

/** Gives an object a member of its own. Assigning could meet a setter, such as that of `__proto__`. */
export function define(object: object, key: string, value: unknown, enumerable = true): void {
  if (enumerable && !(key in object)) (object as Record<string, unknown>)[key] = value;
  else
    Object.defineProperty(object, key, {
      __proto__: null,
      value,
      enumerable,
      writable: true,
      configurable: true,
    } as object);
}

export const isEnumerable = (object: object, key: string): boolean =>
  Object.prototype.propertyIsEnumerable.call(object, key);
