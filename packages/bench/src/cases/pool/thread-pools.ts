import { ThreadGroup } from '@syncraft/pool';
import type { Implementation } from '../../index.js';

const MODULE = new URL('./thread-task.js', import.meta.url).href;

export interface PoolSettings {
  threads: number;
  /** The export of thread-task.ts to call. */
  name: string;
  /** Tasks that a peer may have out on each thread. Their default of 1 is up to three times slower. */
  pipeline: number;
  tasksPerThread?: number;
  /** Whether the task awaits I/O. */
  awaits?: boolean;
  /** Whether the argument's buffer is moved to the thread, and back again. */
  isMoved?: boolean;
}

/** Runs one task. Only ThreadGroup has priorities. */
export type Run = (argument: unknown, priority?: number) => Promise<unknown>;

const bufferOf = (view: unknown): [ArrayBuffer] => [(view as Uint8Array<ArrayBuffer>).buffer];

async function threadGroup({ threads, name, tasksPerThread, isMoved }: PoolSettings): Promise<Run> {
  const group = new ThreadGroup({ module: MODULE, size: threads, min: threads, tasksPerThread });
  await group.ready();
  if (isMoved) return (view) => group.run(view, { name: 'moveBack', transfer: bufferOf(view) });
  const options = name === 'default' ? undefined : { name };
  return (argument, priority) => group.run(argument, priority ? { name, priority } : options);
}

function peerOptions({ threads, name, pipeline, isMoved }: PoolSettings, peer: string) {
  return {
    filename: MODULE,
    name: isMoved ? `moveBackBy${peer}` : name,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: pipeline,
  };
}

async function piscina(settings: PoolSettings): Promise<Run> {
  const { Piscina } = await import('piscina');
  // Its default blocks a thread between tasks, which would stall those that await.
  const atomics = settings.awaits ? 'disabled' : 'sync';
  const pool = new Piscina({ ...peerOptions(settings, 'Piscina'), recordTiming: false, atomics });
  if (settings.isMoved) return (view) => pool.run(view, { transferList: bufferOf(view) as never });
  return (argument) => pool.run(argument);
}

async function tinypool(settings: PoolSettings): Promise<Run> {
  const { Tinypool } = await import('tinypool');
  const useAtomics = !settings.awaits;
  const pool = new Tinypool({ ...peerOptions(settings, 'Tinypool'), useAtomics });
  if (settings.isMoved) return (view) => pool.run(view, { transferList: bufferOf(view) as never });
  return (argument) => pool.run(argument);
}

/** ThreadGroup and its two peers, each made into an implementation by `using`. */
export function threadPools<Params extends Record<string, string | number | boolean>>(
  using: (start: (settings: PoolSettings) => Promise<Run>) => Implementation<Params>,
): Record<string, Implementation<Params>> {
  return {
    ThreadGroup: using(threadGroup),
    piscina: { ...using(piscina), package: 'piscina' },
    tinypool: { ...using(tinypool), package: 'tinypool' },
  };
}
