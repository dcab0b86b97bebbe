import { ThreadGroup } from '@syncraft/pool';
import { check } from './scenarios.js';
import { counts, mutex } from './tasks.js';
import { CODECS, checkSample, SAMPLES } from './values.js';

/** Runs `tasks.ts` on a group. `options` says how its threads start. */
export async function runThreadGroup(options) {
  const group = new ThreadGroup({ ...options, size: 2 });
  const { countWords, echo, fail, keepLock } = group.tasks();

  const reports = [];
  const onProgress = (word) => reports.push(word);
  const calls = Array.from({ length: 100 }, () => countWords('apple pear apple', { onProgress }));
  check(await Promise.all(calls), Array(100).fill(3));
  check([counts.get('apple'), reports], [200, Array(100).fill('apple')]);

  for (const sample of CODECS.flatMap((codec) => SAMPLES[codec]())) {
    checkSample('A task', await echo(sample), sample);
  }
  const error = await fail('too far').catch((thrown) => thrown);
  check([error instanceof RangeError, error.message], [true, 'too far']);

  // Deno's `terminate` does not stop a thread, so nothing is recovered after it.
  if (globalThis.Deno) {
    await group.close();
  } else {
    await keepLock();
    await group.destroy();
    check((await mutex.lock()).ownerDied, true);
  }
  return ['ThreadGroup'];
}
