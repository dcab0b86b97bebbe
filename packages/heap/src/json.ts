import { checkJSON, checkNumber, mismatch } from '@syncraft/core/internal';

/** An item and its priority. */
export type PriorityEntry<T> = [item: T, priority: number];

/** A `PriorityEntry` in JSON, which has no infinite numbers. */
export type PriorityEntryJSON<T> = [item: T, priority: number | 'Infinity' | '-Infinity'];

export function checkEntry<T>(entry: Readonly<PriorityEntry<T>>): Readonly<PriorityEntry<T>> {
  if (!Array.isArray(entry)) throw new TypeError(mismatch('entry', '[item, priority]', entry));
  checkNumber('priority', entry[1]);
  return entry;
}

export function entriesToJSON<T>(entries: Iterable<PriorityEntry<T>>): PriorityEntryJSON<T>[] {
  return Array.from(entries, ([item, priority]) => {
    if (Number.isFinite(priority)) return [item, priority];
    return [item, priority > 0 ? 'Infinity' : '-Infinity'];
  });
}

/** What is malformed passes through, for `checkEntry` to refuse. */
export function entriesFromJSON<T>(json: readonly PriorityEntryJSON<T>[]): PriorityEntry<T>[] {
  return checkJSON(json).map((entry) =>
    entry?.[1] === 'Infinity' || entry?.[1] === '-Infinity'
      ? [entry[0], Number(entry[1])]
      : (entry as PriorityEntry<T>),
  );
}
