const EXPECTED = ['TimeoutError', 'AbortError', 'ClosedError'];

function swallow(error: unknown): undefined {
  if (EXPECTED.includes((error as Error)?.name)) return undefined;
  throw error;
}

/** Runs a blocking or async call, and gives `undefined` if it times out, is aborted or finds its channel closed. */
export function attempt<T>(run: () => T): T | undefined {
  try {
    const result = run();
    return result instanceof Promise ? (result.catch(swallow) as T) : result;
  } catch (error) {
    return swallow(error);
  }
}
