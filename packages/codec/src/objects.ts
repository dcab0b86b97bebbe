const OBJECT_PROTOTYPE = Object.prototype;

/** Remembers `builtinName` for each prototype. */
const names = new WeakMap<object, string>();

/**
 * The name of the built-in class that `value` is a direct instance of, in whichever realm, or `''`.
 * A subclass does not count, since it could not be rebuilt in another thread.
 */
export function builtinName(value: object): string {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null) return '';
  let name = names.get(prototype);
  if (name === undefined) {
    const type = prototype.constructor;
    const isBuiltin =
      typeof type === 'function' &&
      type.prototype === prototype &&
      (type === (globalThis as Record<string, unknown>)[type.name] ||
        /\{\s*\[native code]\s*}$/.test(Function.prototype.toString.call(type)));
    name = isBuiltin ? (type.name as string) : '';
    names.set(prototype, name);
  }
  return name;
}

/** Whether `value` is what an object literal makes. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return Object.getPrototypeOf(value) === OBJECT_PROTOTYPE || builtinName(value) === 'Object';
}

/** Also true for a `Buffer`, and for another realm's array. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

/** Makes an own property, where assigning to `__proto__` would replace the prototype. */
export function define(target: object, key: string, value: unknown, enumerable = true): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** How to write the step to a property in an error message: `.id` or `["first name"]`. */
export function stepTo(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** Makes empty plain objects. */
export type Blank = new () => Record<string, unknown>;

/**
 * Its objects cannot be told from `{}`, but V8 learns how many fields they get and keeps that many
 * inline, where `{}` has room for four. That halves the time to fill one.
 */
export function createBlank(): Blank {
  function Plain(): void {}
  Plain.prototype = OBJECT_PROTOTYPE;
  return Plain as unknown as Blank;
}
