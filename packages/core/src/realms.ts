const NATIVE_SOURCE = /\{\s*\[native code]\s*}$/;

const names = new WeakMap<object, string>();

/**
 * The name of the built-in class that has this prototype, in whichever realm, or `''`. It stands in
 * for `instanceof`, which fails on values from `node:vm`, an iframe or a test runner's sandbox.
 */
export function builtinName(prototype: object | null): string {
  if (prototype === null) return '';
  let name = names.get(prototype);
  if (name === undefined) {
    name = findName(prototype);
    names.set(prototype, name);
  }
  return name;
}

function findName(prototype: object): string {
  // Fake timers put a subclass of their own in the place of `Date`.
  if (prototype === Date.prototype) return 'Date';
  const type = prototype.constructor;
  const isBuiltin =
    typeof type === 'function' &&
    type.prototype === prototype &&
    (type === Reflect.get(globalThis, type.name) ||
      NATIVE_SOURCE.test(Function.prototype.toString.call(type)));
  return isBuiltin ? type.name : '';
}
