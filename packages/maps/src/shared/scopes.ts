/*
 * The user code that this thread is running while it holds a map's locks. It is kept by the map's id
 * and not on the object, since one thread can attach to a map many times.
 */

/** The thread holds none of the map's locks. */
export const OUTSIDE = 0;
/** It holds them all, for `exclusive`: a write goes ahead without locking. */
export const EXCLUSIVE = 1;
/** It is in the middle of a write. Another could deadlock with a thread that is doing the same. */
export const CALLBACK = 2;

const ids: number[] = [];
const kinds: number[] = [];
let depth = 0;

export function scopeOf(id: number): number {
  for (let i = depth - 1; i >= 0; i--) if (ids[i] === id) return kinds[i];
  return OUTSIDE;
}

export function enterScope(id: number, kind: number): void {
  ids[depth] = id;
  kinds[depth++] = kind;
}

export function leaveScope(): void {
  depth--;
}
