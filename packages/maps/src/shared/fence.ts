/** x86 keeps loads in order and stores in order, which is all that `fence` is used for. */
export const IS_ORDERED: boolean = globalThis.process?.arch === 'x64';

/** Private, so that threads which only read never write to the same cache line. */
let own: Int32Array | undefined;

/**
 * Keeps the plain accesses before it ahead of those after it. On arm64 an atomic store is STLR, which
 * follows all earlier accesses; an atomic load is LDAR, which precedes all later ones; and an LDAR
 * never overtakes an STLR.
 */
export function fence(): void {
  if (IS_ORDERED) return;
  own ??= new Int32Array(new SharedArrayBuffer(4));
  Atomics.store(own, 0, 0);
  Atomics.load(own, 0);
}
