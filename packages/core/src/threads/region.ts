import { describe, mismatch } from '../errors/arguments.js';
import { CapacityError, HandleError } from '../errors/errors.js';

/**
 * Plain data that names a shared primitive. Send it to another thread by any structured clone,
 * and attach there with the type's `from`.
 */
export interface Handle<Kind extends string = string> {
  readonly kind: Kind;
  /** The version of the memory layout, which both sides must share. */
  readonly version: number;
  readonly buffer: SharedArrayBuffer;
}

/** A shared type's name and the version of its memory layout. Raise it when the layout changes. */
export interface Layout<Kind extends string = string> {
  readonly kind: Kind;
  readonly version: number;
}

/** Int32 words at the start of a region that belong to this module: kind hash, version, two spare. */
export const HEADER_WORDS = 4;

/** Int32 words to keep between hot words. x86 fetches 64-byte lines in pairs, hence 128 bytes. */
export const LINE_WORDS = 32;

/** FNV-1a. It lets `attachRegion` check the memory itself, and not only the handle's label. */
function hashKind(kind: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < kind.length; i++) hash = Math.imul(hash ^ kind.charCodeAt(i), 0x01000193);
  return hash;
}

/** Throws an error that names the cure where there is no shared memory. */
function checkSharedMemory(kind: string): void {
  if (typeof SharedArrayBuffer === 'function') return;
  throw new TypeError(
    `${kind} needs SharedArrayBuffer. Serve the page cross-origin isolated, with the headers ` +
      '"Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp"',
  );
}

/** Tells shared memory from other values, whichever realm made it. */
export function isSharedBuffer(value: unknown): value is SharedArrayBuffer {
  return Object.prototype.toString.call(value) === '[object SharedArrayBuffer]';
}

/**
 * Allocates zeroed shared memory and stamps its header, which `byteLength` includes.
 * Pass `maxByteLength` only for a container that grows: it reserves address space.
 */
export function createRegion<Kind extends string>(
  { kind, version }: Layout<Kind>,
  byteLength: number,
  maxByteLength?: number,
): Handle<Kind> {
  checkSharedMemory(kind);
  let buffer: SharedArrayBuffer;
  try {
    buffer = new SharedArrayBuffer(byteLength, { maxByteLength });
  } catch (cause) {
    const bytes = maxByteLength ?? byteLength;
    throw new CapacityError(`${kind} could not get ${bytes} bytes of shared memory`, { cause });
  }
  // An engine without growable memory ignores the option, and writes past the end would be lost.
  if (maxByteLength !== undefined && maxByteLength > byteLength && !buffer.growable) {
    throw new TypeError(`${kind} needs a growable SharedArrayBuffer, which this engine lacks`);
  }
  new Int32Array(buffer, 0, HEADER_WORDS).set([hashKind(kind), version]);
  return { kind, version, buffer };
}

/** Returns `handle` if it and its memory are of this layout, and throws `HandleError` otherwise. */
export function attachRegion<H extends Handle>({ kind, version }: Layout, handle: H): H {
  checkSharedMemory(kind);
  if (typeof handle?.kind !== 'string' || !isSharedBuffer(handle.buffer)) {
    throw new HandleError(
      mismatch('handle', `the .handle of a ${kind}, passed by structured clone`, handle),
    );
  }
  if (handle.kind !== kind) {
    throw new HandleError(mismatch('handle.kind', describe(kind), handle.kind));
  }
  if (handle.version !== version) {
    const found = mismatch('handle.version', `layout version ${version}`, handle.version);
    throw new HandleError(`${found}: use one release of ${kind} in every thread`);
  }
  const header =
    handle.buffer.byteLength >= 4 * HEADER_WORDS && new Int32Array(handle.buffer, 0, HEADER_WORDS);
  if (!header || header[0] !== hashKind(kind) || header[1] !== version) {
    throw new HandleError(`handle.buffer must be the memory of a ${kind}, got other memory`);
  }
  return handle;
}

/**
 * The method by which `shared` attaches to a handle with the codecs and callbacks of an object that
 * was made in this thread. A type whose `from` takes nothing but the handle does not need it.
 */
export const ATTACH: unique symbol = Symbol.for('syncraft.attach');

/**
 * How `from` gets a checked handle past a public constructor that otherwise takes options:
 * `new SharedX(new Attachment(LAYOUT, handle) as never)`.
 */
export class Attachment<H extends Handle> {
  readonly handle: H;

  constructor(layout: Layout<H['kind']>, handle: H) {
    this.handle = attachRegion(layout, handle);
  }
}
