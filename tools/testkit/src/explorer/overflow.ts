/** Runs `body`, in which the first call of that `Atomics` method fails as a stack overflow would. */
export function overflowAt<T>(method: 'add' | 'store' | 'compareExchange', body: () => T): T {
  const real = Atomics[method];
  const restore = () => Object.assign(Atomics, { [method]: real });
  Atomics[method] = (): never => {
    restore();
    throw new RangeError('Maximum call stack size exceeded');
  };
  try {
    return body();
  } finally {
    restore();
  }
}
