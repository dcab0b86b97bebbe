import { SharedMutex, SharedSpinLock } from '@syncraft/locks';
import {
  type BlockingLock,
  capabilities,
  HLEMutex,
  NativeSpinMutex,
  RTMContext,
  type RTMContextHandle,
} from '@syncraft/tsx-native';
import {
  defineCase,
  grid,
  type Implementation,
  randomInts,
  type ThreadContext,
} from '../../index.js';

const THREADS = 8;
const INCREMENTS = 480_000;
/** Divides `INCREMENTS`. */
const BATCH = 256;

const LOCKS = { SharedMutex, SharedSpinLock, NativeSpinMutex, HLEMutex };
type LockName = keyof typeof LOCKS;

/** The elements that one thread increments. */
function picks(thread: number, size: number): Int32Array {
  return randomInts(INCREMENTS, thread).map((random) => random % size);
}

const checksums = new Map<number, number>();

/** Each increment adds its element's position plus one, so a lost or misplaced one shows. */
function checksum(size: number): number {
  let sum = checksums.get(size) ?? 0;
  for (let thread = 0; thread < THREADS && !checksums.has(size); thread++) {
    sum = picks(thread, size).reduce((total, index) => total + index + 1, sum);
  }
  checksums.set(size, sum);
  return sum;
}

export function underLock(
  { array, name, handle, each }: { array: Int32Array; name: LockName; handle: never; each: number },
  thread: ThreadContext,
) {
  const lock: BlockingLock = LOCKS[name].from(handle);
  const indices = picks(thread.index, array.length);
  return () => {
    for (let i = 0; i < INCREMENTS; ) {
      const guard = lock.lockSync();
      for (const end = i + each; i < end; i++) array[indices[i]]++;
      guard.release();
    }
  };
}

export function inTransactions(handle: RTMContextHandle<Int32Array>, thread: ThreadContext) {
  const context = RTMContext.from(handle);
  const batch = context.batch();
  const indices = picks(thread.index, handle.array.length);
  // Writing the batch is part of the work.
  return () => {
    for (let i = 0; i < INCREMENTS; ) {
      batch.clear();
      for (const end = i + BATCH; i < end; i++) batch.add(indices[i], 1).end();
      context.run(batch);
    }
  };
}

export function withAtomics(array: Int32Array, thread: ThreadContext) {
  const indices = picks(thread.index, array.length);
  return () => {
    for (let i = 0; i < INCREMENTS; i++) Atomics.add(array, indices[i], 1);
  };
}

type Sweep = Implementation<{ size: number }>;
type Spawn = Parameters<Sweep['setup']>[0]['spawn'];

function sweep(
  start: (array: Int32Array, spawn: Spawn) => Promise<{ run(n: number): unknown }>,
  note?: () => string,
): Sweep {
  return {
    async setup({ params, spawn }) {
      const array = new Int32Array(new SharedArrayBuffer(4 * params.size));
      const threads = await start(array, spawn);
      return {
        ...(note && { note: note() }),
        before: () => array.fill(0),
        run: (n) => threads.run(n),
        after: () => array.reduce((sum, count, index) => sum + count * (index + 1), 0),
      };
    },
  };
}

function locked(name: LockName, each: number, note?: () => string): Sweep {
  return sweep((array, spawn) => {
    const handle = new LOCKS[name]().handle as never;
    return spawn(underLock, THREADS, { array, name, handle, each });
  }, note);
}

const BACKENDS = { rtm: 'hardware RTM', native: 'native, no RTM', typescript: 'TypeScript' };

export default defineCase({
  title: `${THREADS} threads each increment 480,000 random elements of a shared array`,
  unit: 'increment',
  variants: grid({ size: [4096, 1, 64, 262_144] }),
  extra: true,
  operations: THREADS * INCREMENTS,
  expected: (_, { size }) => checksum(size),
  implementations: {
    SharedMutex: locked('SharedMutex', 1),
    [`SharedMutex, held for ${BATCH}`]: locked('SharedMutex', BATCH),
    SharedSpinLock: locked('SharedSpinLock', 1),
    NativeSpinMutex: locked('NativeSpinMutex', 1, () =>
      capabilities().backend === 'typescript' ? 'TypeScript' : 'native',
    ),
    HLEMutex: locked('HLEMutex', 1, () => (capabilities().hasHLE ? 'hardware HLE' : 'not elided')),
    [`RTMContext, batches of ${BATCH}`]: sweep(
      (array, spawn) => spawn(inTransactions, THREADS, new RTMContext(array).handle),
      () => BACKENDS[capabilities().backend],
    ),
    'Atomics.add': {
      role: 'floor',
      ...sweep((array, spawn) => spawn(withAtomics, THREADS, array)),
    },
  },
  targets: [{ of: `RTMContext, batches of ${BATCH}`, vs: 'SharedMutex', speedup: 2 }],
});
