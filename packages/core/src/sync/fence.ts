/**
 * Whether this is V8 on x86, which keeps loads in order and stores in order: all that `fence` is for.
 * Emulators of x86 must keep that order too. `arch` alone is not enough, as browser shims of `process`
 * and WebContainers say 'x64' on any processor, and Bun has another compiler.
 */
export const IS_ORDERED: boolean = isV8OnX64(globalThis.process);

function isV8OnX64(host: NodeJS.Process | undefined): boolean {
  if (host?.arch !== 'x64' || String(host) !== '[object process]') return false;
  return host.versions?.webcontainer === undefined && host.versions?.bun === undefined;
}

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
