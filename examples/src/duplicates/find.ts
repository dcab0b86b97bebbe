import { mapConcurrent, ThreadGroup } from '@syncraft/pool';
import { originals } from './hasher.js';
import { Tally } from './tally.js';
import { walk } from './walk.js';

/** Files in hand at once. The walk runs no further ahead of the hashing than this. */
const CONCURRENCY = 256;

/** Hashes every regular file under `folder` on `threads` threads. */
export async function findDuplicates(
  folder: string,
  threads: number,
  onProgress: (tally: Tally) => void,
): Promise<Tally> {
  const module = new URL('./hasher.js', import.meta.url);
  await using group = new ThreadGroup({ module, size: threads });
  const { examine } = group.tasks<typeof import('./hasher.js')>();
  const tally = new Tally();
  const paths = walk(Buffer.from(folder), tally);
  originals.clear();
  for await (const outcome of mapConcurrent(paths, examine, {
    concurrency: CONCURRENCY,
    ordered: false,
  })) {
    tally.add(outcome);
    onProgress(tally);
  }
  return tally;
}
