import { isSharedBuffer, warnOnce } from '@syncraft/core/internal';

/** The most values of an argument that are looked at, so that the search costs less than the clone. */
const MAX_VALUES = 32;

/** Warns of a `Shared*` object near the top of an argument. Its clone would have no methods. */
export function warnOfSharedObjects(argument: unknown): void {
  const values = [argument];
  for (const value of values) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    const kind = sharedKindOf(value);
    if (kind !== undefined) {
      warnOnce(
        `A ${kind} was passed to a task, and arrives without its methods. Pass its .handle and ` +
          `attach with ${kind}.from, or declare it with shared() in the task module`,
      );
      return;
    }
    for (const member of membersOf(value)) {
      if (values.length === MAX_VALUES) break;
      values.push(member);
    }
  }
}

function sharedKindOf(value: object): string | undefined {
  if (typeof Object.getPrototypeOf(value)?.constructor?.from !== 'function') return undefined;
  const { handle } = value as { handle?: { kind?: string; buffer?: unknown } };
  return isSharedBuffer(handle?.buffer) ? handle.kind : undefined;
}

/** It runs no getter. */
function* membersOf(value: object): Iterable<unknown> {
  const read = (key: PropertyKey) => Object.getOwnPropertyDescriptor(value, key)?.value;
  if (Array.isArray(value)) for (let i = 0; i < value.length; i++) yield read(i);
  else if (value instanceof Map || value instanceof Set) yield* value.values();
  else for (const key in value) yield read(key);
}
