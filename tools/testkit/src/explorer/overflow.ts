/** Runs `body`, in which `interruption` comes before the first call of `owner[method]`. */
export function interruptAt<T>(
  owner: object,
  method: string,
  interruption: () => unknown,
  body: () => T,
): T {
  const real = Reflect.get(owner, method);
  const restore = () => Reflect.set(owner, method, real);
  Reflect.set(owner, method, function (this: unknown, ...args: unknown[]) {
    restore();
    interruption();
    return real.apply(this, args);
  });
  try {
    return body();
  } finally {
    restore();
  }
}

/** Runs `body`, in which the first call of `owner[method]` fails as a stack overflow would. */
export function overflowAt<T>(method: string, body: () => T, owner: object = Atomics): T {
  const overflow = (): never => {
    throw new RangeError('Maximum call stack size exceeded');
  };
  return interruptAt(owner, method, overflow, body);
}
