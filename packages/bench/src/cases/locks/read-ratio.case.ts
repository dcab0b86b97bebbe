import {
  type SharedGuard,
  SharedMutex,
  SharedRWLock,
  SharedRWSpinLock,
  SharedSeqLock,
  SharedSpinLock,
} from '@syncraft/locks';
import {
  defineCase,
  grid,
  type Implementation,
  now,
  sum,
  type ThreadContext,
} from '../../index.js';

/** One operation in so many is timed. It is prime, so that reads and writes are both sampled. */
const SAMPLE_EVERY = 1021;

/** A write raises each word of the record, and a read checks that they are equal. */
type Params = { reads: number; threads: number; words: number };

const TYPES = { SharedMutex, SharedSpinLock, SharedRWLock, SharedRWSpinLock, SharedSeqLock };
type Kind = keyof typeof TYPES | 'none';
type AnyHandle = { kind: Kind; value: Int32Array };

function countTorn(record: Int32Array): number {
  let torn = 0;
  for (let i = 1; i < record.length; i++) torn |= record[i] ^ record[0];
  return torn === 0 ? 0 : 1;
}

function raise(record: Int32Array): void {
  for (let i = 0; i < record.length; i++) record[i]++;
}

function readUnder(guard: SharedGuard<Int32Array>): number {
  const torn = countTorn(guard.value);
  guard.release();
  return torn;
}

function writeUnder(guard: SharedGuard<Int32Array>): void {
  raise(guard.value);
  guard.release();
}

function attach(handle: AnyHandle): { read(): number; write(): void } {
  const { kind, value } = handle;
  if (kind === 'none') return { read: () => countTorn(value), write: () => raise(value) };
  if (kind === 'SharedSeqLock') {
    const lock = SharedSeqLock.from<Int32Array>(handle as never);
    return { read: () => lock.withReadSync(countTorn), write: () => writeUnder(lock.writeSync()) };
  }
  if (kind === 'SharedMutex' || kind === 'SharedSpinLock') {
    const lock = (kind === 'SharedMutex' ? SharedMutex : SharedSpinLock).from<Int32Array>(
      handle as never,
    );
    return { read: () => readUnder(lock.lockSync()), write: () => writeUnder(lock.lockSync()) };
  }
  const lock = (kind === 'SharedRWLock' ? SharedRWLock : SharedRWSpinLock).from<Int32Array>(
    handle as never,
  );
  return { read: () => readUnder(lock.readSync()), write: () => writeUnder(lock.writeSync()) };
}

export function readAndWrite(data: { handle: AnyHandle; reads: number }, thread: ThreadContext) {
  const { read, write } = attach(data.handle);
  const writeEvery = 100 / (100 - data.reads);
  return (n: number) => {
    let torn = 0;
    for (let i = thread.share(n), untilWrite = writeEvery; i > 0; i--) {
      const start = i % SAMPLE_EVERY === 0 ? now() : 0;
      if (--untilWrite > 0) {
        torn += read();
      } else {
        write();
        untilWrite = writeEvery;
      }
      if (start !== 0) thread.latency(now() - start);
    }
    return torn;
  };
}

function guarding(kind: Kind): Implementation<Params> {
  return {
    async setup({ params, spawn }) {
      const record = new Int32Array(new SharedArrayBuffer(4 * params.words));
      const handle = kind === 'none' ? { kind, value: record } : new TYPES[kind](record).handle;
      const threads = await spawn(readAndWrite, params.threads, { handle, reads: params.reads });
      return {
        before: () => record.fill(0),
        run: (n) => threads.run(n),
        after: (torn) => ({ torn: sum(torn as number[]), writes: record.at(-1) }),
      };
    },
  };
}

export default defineCase<Params>({
  title: 'Threads read and write a shared record; `reads` is the percentage of reads',
  unit: 'access',
  variants: [
    ...grid({ reads: [90], threads: [2, 1, 4, 8], words: [16] }),
    ...grid({ reads: [50, 99], threads: [2, 8], words: [16] }),
    ...grid({ reads: [99], threads: [2], words: [1024] }),
  ],
  extra: ({ threads, reads }) => threads !== 2 || reads === 50,
  step: ({ threads }) => 100 * threads,
  expected: (n, { reads }) => ({ torn: 0, writes: (n / 100) * (100 - reads) }),
  implementations: {
    ...Object.fromEntries(Object.keys(TYPES).map((kind) => [kind, guarding(kind as Kind)])),
    'no lock': { role: 'floor', only: ({ threads }) => threads === 1, ...guarding('none') },
  },
});
