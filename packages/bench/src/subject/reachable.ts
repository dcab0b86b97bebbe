/** The instances of a class within plain data, such as a handle. */
export function reachable<T>(data: unknown, type: abstract new (...args: never[]) => T): T[] {
  const seen = new Set([data]);
  const found: T[] = [];
  for (const value of seen) {
    if (value instanceof type) found.push(value);
    else if (ArrayBuffer.isView(value)) seen.add(value.buffer);
    else if (typeof value === 'object' && value !== null) {
      for (const member of Object.values(value)) if (typeof member === 'object') seen.add(member);
    }
  }
  return found;
}
