import { checkInteger } from '../errors/arguments.js';
import { builtinModule } from './builtins.js';
import { joinThreadTree } from './thread-tree.js';

/** Bits that an owner tag takes in a shared word, leaving three for flags and the sign clear. */
const TAG_BITS = 28;
const MAX_THREAD_ID = 2 ** TAG_BITS - 2;

/** Where a drawn id is kept, so that every installed copy of this package agrees on it. */
const DRAWN_ID = Symbol.for('syncraft.threadId');

type NodeReport = { header?: { threadId?: unknown } };

function findThreadId(): number {
  const threads = builtinModule('node:worker_threads');
  if (threads) {
    joinThreadTree(threads.threadId);
    return threads.threadId;
  }
  // Node 21 and 22.0 to 22.2 have no `getBuiltinModule`. A report takes 10 ms, and has the id.
  const report = globalThis.process?.report?.getReport?.() as NodeReport | undefined;
  if (typeof report?.header?.threadId === 'number') return report.header.threadId;
  const realm = globalThis as { [DRAWN_ID]?: number };
  // An audio worklet has no `crypto`. Elsewhere it is preferred, as pages do seed `Math.random`.
  const drawn =
    globalThis.crypto?.getRandomValues(new Uint32Array(1))[0] ?? Math.random() * 2 ** 32;
  realm[DRAWN_ID] ??= Math.floor(drawn) % (MAX_THREAD_ID + 1);
  return realm[DRAWN_ID];
}

/**
 * The id that `recover` knows this thread by. In Node, Bun and Deno it is `worker.threadId`.
 * Browsers number no threads, so there it is drawn at random from 2^28 - 1 values.
 */
export const threadId: number = findThreadId();

/** What this thread writes into a word it owns. Never 0, which means "nobody". */
export const OWN_TAG: number = threadId + 1;

/** Checks the argument of a `recover` call, and gives the tag that thread wrote. */
export function tagOf(id: number): number {
  const name = id === -1 ? 'threadId (read worker.threadId before the worker exits)' : 'threadId';
  return checkInteger(name, id, 0, MAX_THREAD_ID) + 1;
}
