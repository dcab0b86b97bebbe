// One scenario for each family, in code that runs on any platform. `main` never blocks.
import * as atomic from '@syncraft/atomic';
import * as heap from '@syncraft/heap';
import * as locks from '@syncraft/locks';
import * as maps from '@syncraft/maps';
import * as pool from '@syncraft/pool';
import * as queues from '@syncraft/queues';
import { CODECS, checkSample, SAMPLES } from './values.js';

export const types = { ...atomic, ...heap, ...locks, ...maps, ...pool, ...queues };

export const WORKERS = 3;
const ROUNDS = 2000;
const TOTAL = (WORKERS + 1) * ROUNDS;
const TEXT = 'größe 日本語 \ud800 '.repeat(9);

export function check(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`Expected ${wanted}, got ${got}`);
}

const range = (length) => Array.from({ length }, (_, i) => i);
const counter = () => new Int32Array(new SharedArrayBuffer(4));

function awaitingWorkers() {
  const group = new types.SharedWaitGroup();
  group.add(WORKERS);
  return group;
}

function fillMap({ map }, id) {
  for (const i of range(ROUNDS)) {
    map.add('total', 1);
    map.set(`${TEXT}${id}:${i}`, i);
  }
}

function count({ integer, striped, value }) {
  for (const _ of range(ROUNDS)) {
    integer.add(1);
    striped.add(1);
    value.update(({ n }) => ({ n: n + 1, text: TEXT }));
  }
}

export const scenarios = {
  locks: {
    create: () => ({
      mutex: new types.SharedMutex(counter()),
      group: awaitingWorkers(),
    }),
    work({ mutex, group }) {
      for (const _ of range(ROUNDS)) mutex.withLockSync(({ value }) => value[0]++);
      group.done();
    },
    async main({ mutex, group }) {
      for (const _ of range(ROUNDS / 100))
        await mutex.withLock(({ value }) => value.set([value[0] + 100]));
      await group.wait();
      check(await mutex.withLock(({ value }) => value[0]), TOTAL);
    },
  },

  atomic: {
    create: () => ({
      integer: new types.SharedInt32(),
      striped: new types.SharedCounter(),
      value: new types.SharedAtomicValue({ initial: { n: 0 } }),
    }),
    work: count,
    async main(shared) {
      count(shared);
      await shared.integer.waitFor((n) => n === TOTAL);
    },
    after: ({ striped, value }) =>
      check([striped.load(), value.load()], [TOTAL, { n: TOTAL, text: TEXT }]),
  },

  queues: {
    create: () => ({
      words: new types.SharedChannel({
        capacity: 64,
        value: { id: 'int32', n: 'int32', text: 'string' },
      }),
      replies: new types.SharedChannel({ capacity: 0 }),
    }),
    async work({ words, replies }, id) {
      for (const n of range(ROUNDS)) words.sendSync({ id, n, text: TEXT });
      await replies.send(new Map([[1n, new Date(id)]]));
    },
    async main({ words, replies }) {
      const next = Array(WORKERS).fill(0);
      const replied = [];
      for (const _ of range(WORKERS * (ROUNDS + 1))) {
        await types.select([
          words.onReceive(({ id, n, text }) => check([n, text], [next[id]++, TEXT])),
          replies.onReceive((reply) => replied.push(reply.get(1n).getTime())),
        ]);
      }
      check(replied.sort(), range(WORKERS));
    },
  },

  maps: {
    create: () => ({ map: new types.SharedMap({ key: 'string', value: 'float64' }) }),
    work: fillMap,
    main: (shared) => fillMap(shared, WORKERS),
    after: ({ map }) =>
      check(
        [map.get('total'), [...map.keys()].length, map.get(`${TEXT}0:7`)],
        [TOTAL, TOTAL + 1, 7],
      ),
  },

  heap: {
    create: () => ({ heap: new types.SharedHeap({ value: 'int32' }) }),
    work({ heap }, id) {
      for (const i of range(ROUNDS)) heap.push(i * WORKERS + id, i * WORKERS + id);
    },
    main: ({ heap }) => heap.push(-1, -1),
    after: ({ heap }) => check(heap.popMany(), [-1, ...range(WORKERS * ROUNDS)]),
  },

  pool: {
    create: () => ({
      slab: new types.SharedSlab({ blockSize: 16, capacity: 32 }),
      filled: new types.SharedChannel({ capacity: 64, value: 'float64' }),
    }),
    work({ slab, filled }, id) {
      for (const _ of range(ROUNDS)) {
        const block = slab.allocateSync();
        slab.bytes(block).fill(id + 1);
        filled.sendSync(block);
      }
    },
    async main({ slab, filled }) {
      const seen = Array(WORKERS).fill(0);
      for (const _ of range(WORKERS * ROUNDS)) {
        const block = await filled.receive();
        seen[slab.bytes(block)[15] - 1]++;
        slab.free(block);
      }
      check([seen, slab.size], [Array(WORKERS).fill(ROUNDS), 0]);
    },
  },

  // Each worker sends the samples of one codec.
  values: {
    create: () =>
      Object.fromEntries(
        CODECS.flatMap((value) => [
          [`${value}Channel`, new types.SharedChannel({ capacity: 4, value })],
          [`${value}Map`, new types.SharedMap({ key: 'int32', value })],
        ]),
      ),
    work(shared, id) {
      const codec = CODECS[id];
      for (const [i, sample] of SAMPLES[codec]().entries()) {
        shared[`${codec}Map`].set(i, sample);
        shared[`${codec}Channel`].sendSync(sample);
      }
    },
    async main(shared) {
      for (const codec of CODECS) {
        for (const [i, sample] of SAMPLES[codec]().entries()) {
          checkSample('A channel', await shared[`${codec}Channel`].receive(), sample);
          checkSample('A map', shared[`${codec}Map`].get(i), sample);
        }
      }
    },
  },

  // The bundler compiles `using`, as a user's does. WebKit has no `Symbol.dispose` of its own.
  using: {
    create: () => ({ mutex: new types.SharedMutex(counter()) }),
    work({ mutex }) {
      using guard = mutex.lockSync();
      guard.value[0]++;
    },
    async main({ mutex }) {
      const group = new types.WorkerGroup({ size: 1 });
      {
        await using _ = group;
        using guard = await mutex.lock();
        guard.value[0]++;
      }
      check(await group.run(() => 1).catch((error) => error.name), 'ClosedError');
    },
    after: ({ mutex }) => check(mutex.tryLock().value[0], WORKERS + 1),
  },

  // The worker is still writing when it is told to stop, so recovering too early would show.
  recovery: {
    create: () => ({ mutex: new types.SharedMutex(counter()), isHeld: new types.SharedBoolean() }),
    work({ mutex, isHeld }) {
      const { value } = mutex.lockSync();
      isHeld.store(true);
      // Deno's `terminate` reports an exit and lets a busy thread run on, so there it ends itself.
      if (globalThis.Deno) process.exit();
      for (;;) Atomics.add(value, 0, 1);
    },
  },
};

export const handlesOf = (shared) =>
  Object.fromEntries(Object.entries(shared).map(([name, { handle }]) => [name, handle]));

/** What a worker does with a message. */
export async function work({ name, handles, id }) {
  const entries = Object.entries(handles).map(([key, handle]) => [
    key,
    types[handle.kind].from(handle),
  ]);
  await scenarios[name].work(Object.fromEntries(entries), id);
}
