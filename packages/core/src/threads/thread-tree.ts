import type { Worker } from 'node:worker_threads';
import { warnOnce } from '../errors/warnings.js';
import { builtinModule } from './builtins.js';

/*
 * When a Node worker stops, so do the workers that it started, and only its own exit is reported.
 * To find those others, every worker of a worker records its parent in one table, as this module
 * loads and so before it can hold anything. Each thread hands the table to the threads that it
 * starts, as environment data.
 *
 * An entry is two Int32 words: the child's id, or 0 if the entry is free, and the parent's id. The
 * first thread to load this module makes the table. Nobody could look its own workers up, so they
 * take no entry. An entry is freed by the thread that saw its child, or an ancestor, exit.
 */
const CHILD = 0;
const PARENT = 1;
const ENTRY_WORDS = 2;
/** The most workers of workers that are alive at once and can be found. */
const ENTRIES = 4096;

/** The last part is the table's layout version. */
const KEY = 'syncraft.threadTree.1';

interface TreeData {
  readonly table: Int32Array;
  /** The thread that set this data. */
  readonly threadId: number;
  readonly isFirst: boolean;
}

function treeData(): TreeData | undefined {
  return builtinModule('node:worker_threads')?.getEnvironmentData(KEY) as TreeData | undefined;
}

/** Enters this thread in the table, once, however many copies of this package it loads. */
export function joinThreadTree(threadId: number): void {
  const threads = builtinModule('node:worker_threads');
  // Bun and Deno do not promise that a worker's workers have stopped when its exit is reported.
  if (!threads || process.versions.bun || process.versions.deno) return;
  const parent = treeData();
  if (parent?.threadId === threadId || typeof SharedArrayBuffer !== 'function') return;
  const table = parent?.table ?? new Int32Array(new SharedArrayBuffer(4 * ENTRY_WORDS * ENTRIES));
  if (parent?.isFirst === false) addEntry(table, threadId, parent.threadId);
  threads.setEnvironmentData(KEY, { table, threadId, isFirst: !parent } satisfies TreeData);
  process.on('worker', (worker: Worker) => {
    const id = worker.threadId;
    // In a microtask, which is after every exit listener has read the entries.
    worker.once('exit', () =>
      Promise.resolve().then(() => freeEntries(table, withDescendants(id))),
    );
  });
}

/** The id of a thread that has exited, and the ids of the threads that stopped with it. */
export function withDescendants(threadId: number): number[] {
  const ids = [threadId];
  const table = treeData()?.table;
  if (table === undefined || threadId === 0) return ids;
  for (const id of ids) {
    // These threads have stopped, so their entries do not change.
    for (let at = table.indexOf(id); at >= 0; at = table.indexOf(id, at + 1)) {
      if (at % ENTRY_WORDS === PARENT) ids.push(table[at - PARENT + CHILD]);
    }
  }
  return ids;
}

function addEntry(table: Int32Array, child: number, parent: number): void {
  for (let at = 0; at < table.length; at += ENTRY_WORDS) {
    if (Atomics.compareExchange(table, at + CHILD, 0, child) !== 0) continue;
    Atomics.store(table, at + PARENT, parent);
    return;
  }
  warnOnce(`Over ${ENTRIES} nested workers are alive. This one is not recovered with its parent.`);
}

function freeEntries(table: Int32Array, ids: number[]): void {
  for (const id of ids) {
    for (let at = table.indexOf(id); at >= 0; at = table.indexOf(id, at + 1)) {
      if (at % ENTRY_WORDS !== CHILD) continue;
      Atomics.store(table, at + PARENT, 0);
      Atomics.store(table, at + CHILD, 0);
    }
  }
}
