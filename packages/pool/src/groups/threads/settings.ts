import {
  checkDuration,
  checkFunction,
  checkInteger,
  checkLimit,
  checkObject,
  mismatch,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { GROUP_OPTIONS } from '../options.js';
import { cpuCount } from './cpu-count.js';
import { moduleUrl, nodeWorkers } from './node-worker.js';
import type { ThreadGroupOptions, ThreadGroupWorkerOptions } from './options.js';
import { MAX_THREADS } from './transport/wake-ups.js';

const MAX_TASKS_PER_THREAD = 65_536;

/** A group's own options, checked and with their defaults. */
export interface Settings {
  /** Starts a thread. */
  readonly worker: () => unknown;
  readonly module: string | undefined;
  readonly size: number;
  readonly min: number;
  readonly tasksPerThread: number;
  readonly recycleAfter: number;
  readonly teardown: string | undefined;
  readonly terminateAfter: number;
  readonly loadTimeout: number;
}

export function checkSettings(options: ThreadGroupOptions | ThreadGroupWorkerOptions): Settings {
  warnUnknownOptions('ThreadGroup', checkObject('options', options), [
    'module',
    'worker',
    'workerOptions',
    'size',
    'min',
    'tasksPerThread',
    'recycleAfter',
    'teardown',
    'terminateAfter',
    'loadTimeout',
    ...GROUP_OPTIONS,
  ]);
  const { min = 0, tasksPerThread = 1, recycleAfter = Infinity, teardown } = options;
  const { terminateAfter = Infinity, loadTimeout = Infinity } = options;
  checkInteger('min', min, 0, MAX_THREADS);
  const { size = Math.min(Math.max(cpuCount(), min), MAX_THREADS) } = options;
  // Deno reports the exit while the thread runs on, and recovery would free what it still holds.
  if (checkDuration('terminateAfter', terminateAfter) !== Infinity && 'Deno' in globalThis) {
    const expected = 'Infinity on Deno, which cannot stop a busy thread';
    throw new RangeError(mismatch('terminateAfter', expected, terminateAfter));
  }
  if (teardown !== undefined && typeof teardown !== 'string') {
    throw new TypeError(mismatch('teardown', "the name of one of the module's exports", teardown));
  }
  return {
    size: checkInteger('size', size, 1, MAX_THREADS),
    min: checkInteger('min', min, 0, size),
    tasksPerThread: checkInteger('tasksPerThread', tasksPerThread, 1, MAX_TASKS_PER_THREAD),
    recycleAfter: checkLimit('recycleAfter', recycleAfter, 1),
    loadTimeout: checkDuration('loadTimeout', loadTimeout),
    teardown,
    terminateAfter,
    ...checkSource(options),
  };
}

function checkSource(
  options: ThreadGroupOptions | ThreadGroupWorkerOptions,
): Pick<Settings, 'worker' | 'module'> {
  const { worker } = options;
  if (worker === undefined) {
    const module = moduleUrl(options.module);
    return { module, worker: nodeWorkers(module, options.workerOptions) };
  }
  checkFunction('worker', worker);
  for (const name of ['module', 'workerOptions'] as const) {
    if (options[name] === undefined) continue;
    throw new TypeError(mismatch(name, 'left out where worker is given', options[name]));
  }
  if (typeof SharedArrayBuffer !== 'function') {
    throw new TypeError(
      'ThreadGroup needs SharedArrayBuffer. Serve the page cross-origin isolated, with the headers ' +
        '"Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp"',
    );
  }
  return { module: undefined, worker: () => worker() };
}
