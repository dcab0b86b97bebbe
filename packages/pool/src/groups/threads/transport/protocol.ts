import type { SharedHandles } from '@syncraft/core/internal';
import type { JobTableHandle } from './job-table.js';
import type { Port } from './message-ring.js';

/** Raise it when anything in this folder changes what lies in shared memory or what it means. */
export const PROTOCOL = 2;

/** Marks our messages on the worker's own port, which a task may use too. */
export const KIND = 'syncraft';

/** The first message to a thread, and the only one on its own port. */
export interface Setup {
  [KIND]: 'setup';
  protocol: number;
  workerId: number;
  /** Unset where the worker's own file says what to load. */
  module: string | undefined;
  teardown: string | undefined;
  tasksPerThread: number;
  recycleAfter: number;
  /** The names of the tasks that have been called so far, by their number. */
  names: string[];
  /** For a Web Worker, which inherits nothing. */
  shared: SharedHandles | undefined;
  table: JobTableHandle;
  wakeUps: SharedArrayBuffer;
  commands: SharedArrayBuffer;
  replies: SharedArrayBuffer;
  port: Port;
}

/**
 * What a thread posts on its own port. `'look'` follows a reply about the thread itself, since a
 * group with no job out does not watch the rings. The other is the same in every release.
 */
export type Notice = { [KIND]: 'look' } | { [KIND]: 'unloadable'; error: { value: unknown } };

// Commands, from the group to one thread.
/** Claim this job before any that is on offer. The value is its argument. */
export const ASSIGN = 1;
/** The value is the packed reason. */
export const ABORT = 2;
/** The value is the name of the task with the next number. */
export const NAME = 3;
/** Claim no more offers, and exit once the running and assigned jobs have ended. */
export const STOP = 4;

// Replies about a job.
export const RESULT = 1;
/** The value is the packed error. */
export const ERROR = 2;
/** The thread did not start it, as when its deadline had passed. */
export const NOT_STARTED = 3;
export const PROGRESS = 4;
/** In place of a ticket, with `RESULT` or `ERROR`: do not settle the call until `FLUSHED`. */
export const AWAITS_OUTPUT = 1;
/** What the task wrote to the standard streams has reached the group's thread. */
export const FLUSHED = 5;

// Replies about the thread. They come after all those about a job, and name no slot.
/** For a Web Worker: the value is its `ThreadHandle`. */
export const IDENTITY = 6;
/** The module has loaded, and the value lists the names of its tasks. */
export const READY = 7;
/** It has started `recycleAfter` tasks, and will stop by itself. */
export const RETIRING = 8;
/** The value is the packed error of which it is about to die. */
export const FAILED = 9;
/** The value is a packed error that no task is to blame for, and that does not end the thread. */
export const REPORT = 10;
/** A Web Worker has nothing more to do, and may be terminated. */
export const STOPPED = 11;

// The task word of a slot: these flags, and above them the number of the task's name.
export const IS_TIMED = 1;
export const HAS_DEADLINE = 2;
export const WANTS_PROGRESS = 4;
/** No other job was out when it was sent. */
export const IS_ALONE = 8;
export const NAME_SHIFT = 4;

export function unknownTask(name: string, names: readonly string[]): TypeError {
  const asked = name === 'default' ? 'as its default export' : `named ${JSON.stringify(name)}`;
  return new TypeError(`The task module has no function ${asked}. It exports ${names.join(', ')}`);
}
