import type { PackedError } from '@syncraft/core/internal';
import type { SharedChannelHandle } from '@syncraft/queues';

/*
 * The group sends every job into one shared channel, from which idle threads take them in order, and
 * the threads answer through a second one. A value that is not small, plain data goes by
 * `postMessage`. For such an argument the job is sent bare, and the thread that claims it asks for
 * the argument: so nothing is transferred to a thread that may never run the task.
 */

/** Raise it when anything in this file or in claims.ts changes. */
export const PROTOCOL = 1;

// Records, which are written faster than arrays: those must be searched for named properties.
export const JOB = { slot: 'int32', ticket: 'int32', isBare: 'boolean', argument: 'any' } as const;
export const RESULT = { slot: 'int32', asksArgument: 'boolean', result: 'any' } as const;

export interface JobMessage {
  slot: number;
  ticket: number;
  isBare: boolean;
  argument: unknown;
}

export interface ResultMessage {
  slot: number;
  asksArgument: boolean;
  result: unknown;
}

/** In place of a slot: a marker that the group sends to itself. */
export const MARKER = -1;

/** Each side ignores a message with no such field, as a task may use the port too. */
export const KIND = 'syncraft';

export interface Setup {
  [KIND]: 'setup';
  protocol: number;
  module: string;
  workerId: number;
  jobs: SharedChannelHandle<JobMessage>;
  results: SharedChannelHandle<ResultMessage>;
  claims: SharedArrayBuffer;
}

export type ToThread =
  | Setup
  | { [KIND]: 'argument'; argument: unknown }
  | { [KIND]: 'skip' }
  | { [KIND]: 'abort'; ticket: number; reason: PackedError }
  | { [KIND]: 'stop' };

export type FromThread =
  | { [KIND]: 'ready' }
  | { [KIND]: 'unloadable'; error: PackedError }
  | { [KIND]: 'result'; slot: number; result: unknown }
  | { [KIND]: 'error'; slot: number; error: PackedError };

/** The most bytes that a value in a channel encodes to. Past it, `postMessage` is about as fast. */
export const INLINE_BYTES = 4096;
/** An upper bound on the encoded bytes of a number, or of the framing of any other value. */
const ITEM_BYTES = 12;
/** The most objects in an inline value, which keeps the search for a repeated one short. */
const INLINE_OBJECTS = 32;

/**
 * Whether a value is small, and comes out of a channel just as out of a structured clone. So a task
 * cannot tell which way its argument came.
 *
 * If this throws, or the channel then refuses the value, as for a symbol key, use `postMessage`: it
 * either carries the value or gives the error that the caller should see.
 */
export function isInline(value: unknown): boolean {
  return weigh(value, typeof value === 'object' ? [] : undefined) <= INLINE_BYTES;
}

function weigh(value: unknown, seen: object[] | undefined): number {
  if (typeof value === 'number' || typeof value === 'boolean') return ITEM_BYTES;
  if (value === undefined || value === null) return ITEM_BYTES;
  if (typeof value === 'string') return ITEM_BYTES + 3 * value.length;
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? ITEM_BYTES : Infinity;
  if (typeof value !== 'object' || seen === undefined) return Infinity;
  if (seen.includes(value) || seen.push(value) > INLINE_OBJECTS) return Infinity;
  const prototype = Object.getPrototypeOf(value);
  let bytes = ITEM_BYTES;
  if (prototype === Object.prototype) {
    for (const key in value) {
      bytes += weigh(key, seen) + weigh((value as Record<string, unknown>)[key], seen);
      if (bytes > INLINE_BYTES) break;
    }
    return bytes;
  }
  if (prototype === Uint8Array.prototype) {
    const { length, buffer } = value as Uint8Array;
    const isWhole = length > 0 && length === buffer.byteLength && buffer instanceof ArrayBuffer;
    return isWhole && !seen.includes(buffer) && seen.push(buffer) ? bytes + length : Infinity;
  }
  if (prototype !== Array.prototype) return Infinity;
  const items = value as unknown[];
  for (let i = 0; i < items.length && bytes <= INLINE_BYTES; i++) bytes += weigh(items[i], seen);
  return bytes;
}
