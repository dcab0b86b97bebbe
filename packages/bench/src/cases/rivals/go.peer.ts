import { type Addition, sum } from '../../index.js';
import { tallyShares } from '../locks/shares.js';
import { startGo } from './go-program.js';

// Goroutines stand in for threads. Go runs them on one thread for each core and parks them without
// the kernel, which it is fair to show: that is what a Go program gets.

const channel: Addition<{ pairs: number; capacity: number; mixed: boolean }> = {
  case: 'channels/int32',
  name: 'Go channel',
  role: 'reference',
  only: ({ mixed }) => !mixed,
  async setup({ params, skip }) {
    const go = await startGo(skip, 'channel', [params.pairs, params.capacity]);
    return { note: go.version, run: async (n) => sum(await go.run(n)) | 0 };
  },
  targets: [
    {
      of: 'SharedChannel',
      at: { pairs: 1, capacity: 1024, mixed: false },
      vs: 'Go channel',
      speedup: 1,
      aim: true,
    },
  ],
};

const mutex: Addition<{ threads: number }> = {
  case: 'locks/shared-mutex',
  name: 'Go sync.Mutex',
  role: 'reference',
  async setup({ params: { threads }, skip, report }) {
    const go = await startGo(skip, 'mutex', [threads]);
    return {
      note: go.version,
      run: go.run,
      after: tallyShares(report),
    };
  },
};

const map: Addition<{ threads: number; reads: number }> = {
  case: 'maps/shared-map-threads',
  name: 'Go sync.Map',
  role: 'reference',
  async setup({ params, skip }) {
    const { VALUES } = await import('../maps/keys.js');
    const go = await startGo(skip, 'map', [params.threads, params.reads, 200_000, VALUES]);
    return { note: go.version, run: async (n) => sum(await go.run(n)) };
  },
};

export default [channel, mutex, map];
