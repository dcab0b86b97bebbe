import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { SharedMap } from '@syncraft/maps';
import { recoverOnExit, SharedChannel } from '@syncraft/queues';
import { type Outcome, Tally } from './tally.js';
import { walk } from './walk.js';

function createShared() {
  return {
    // Paths are bytes, because a file name need not be valid text.
    paths: new SharedChannel({ capacity: 256, value: 'bytes' }),
    // For each content hash, the first file seen with it.
    originals: new SharedMap({ key: 'string', value: { path: 'bytes', inode: 'string' } }),
    outcomes: new SharedChannel<Outcome>({ capacity: 256 }),
  };
}

type Shared = ReturnType<typeof createShared>;
export type Handles = { [Name in keyof Shared]: Shared[Name]['handle'] };

/** Hashes every regular file under `folder` on `threads` threads. */
export async function findDuplicates(
  folder: string,
  threads: number,
  onProgress: (tally: Tally) => void,
): Promise<Tally> {
  const { paths, originals, outcomes } = createShared();
  const tally = new Tally();
  const workerData: Handles = {
    paths: paths.handle,
    originals: originals.handle,
    outcomes: outcomes.handle,
  };
  const workers = Array.from({ length: threads }, () => {
    const worker = new Worker(new URL('./hasher.js', import.meta.url), { workerData });
    recoverOnExit(worker, paths, originals, outcomes);
    return worker;
  });

  async function produce(): Promise<void> {
    // `send` waits while the channel is full, so the walk never runs far ahead of the hashing.
    for await (const path of walk(Buffer.from(folder), tally)) await paths.send(path);
    paths.close();
  }

  async function supervise(): Promise<void> {
    await Promise.all(workers.map((worker) => once(worker, 'exit')));
    outcomes.close();
  }

  async function collect(): Promise<void> {
    for await (const outcome of outcomes) {
      tally.add(outcome);
      onProgress(tally);
    }
  }

  try {
    await Promise.all([produce(), supervise(), collect()]);
    return tally;
  } finally {
    // After a failure, this ends the other tasks and threads.
    paths.close();
    outcomes.close();
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
