import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { SharedCache, type SharedCacheHandle, SharedMap } from '@syncraft/maps';
import { corpus } from '../../corpus.js';
import { defineCase, type Implementation, sum, type ThreadContext } from '../../index.js';
import { shuffledIndices, stringKeys } from './keys.js';
import { uuids } from './payloads.js';

/** `numbers` are int32s under short keys, which a `SharedMap` keeps in its slots: its best case. */
type Variant = { data: 'lines' | 'numbers'; threads: number };
type Value = string | number;

const SIZE = 20_000;
/** Keys go round the same list of this many values. */
const VALUES = 1000;
/** Requests that each thread keeps in flight to the owner, each in a message of its own. */
const IN_FLIGHT = 100;

const keysOf = (data: Variant['data']) => (data === 'lines' ? uuids : stringKeys)(SIZE);
const weightOf = (value: Value) => (typeof value === 'number' ? value : value.length);

function valuesOf(data: Variant['data']): Value[] {
  return data === 'lines'
    ? corpus('lines').slice(0, VALUES)
    : Array.from({ length: VALUES }, (_, i) => i);
}

function fill(data: Variant['data'], set: (key: string, value: Value) => unknown): void {
  const [keys, values] = [keysOf(data), valuesOf(data)];
  for (const i of shuffledIndices(SIZE)) set(keys[i], values[i % VALUES]);
}

interface Work {
  data: Variant['data'];
  handle: { kind: string };
}

export function readShared({ data, handle }: Work, thread: ThreadContext) {
  const type = (handle.kind === 'SharedMap' ? SharedMap : SharedCache) as typeof SharedCache;
  const store = type.from(handle as SharedCacheHandle<string, Value>);
  const keys = keysOf(data);
  let next = (thread.index * SIZE) / thread.count;
  return (n: number) => {
    let total = 0;
    let at = next;
    for (let i = thread.share(n); i > 0; i--) {
      total += weightOf(store.get(keys[at]) as Value);
      if (++at === SIZE) at = 0;
    }
    next = at;
    return total;
  };
}

export function askOwner(
  { data, port }: { data: Variant['data']; port: MessagePort },
  thread: ThreadContext,
) {
  const keys = keysOf(data);
  return (n: number) =>
    new Promise<number>((resolve) => {
      const count = thread.share(n);
      let [sent, received, total] = [0, 0, 0];
      const ask = () => port.postMessage(keys[sent++ % SIZE]);
      port.removeAllListeners('message').on('message', (value: Value) => {
        total += weightOf(value);
        if (sent < count) ask();
        if (++received === count) resolve(total);
      });
      while (sent < Math.min(count, IN_FLIGHT)) ask();
    });
}

function sharing(
  create: (value: 'any') => { handle: Work['handle']; set(key: string, value: Value): unknown },
): Implementation<Variant> {
  return {
    async setup({ params: { data, threads }, spawn }) {
      const store = create((data === 'lines' ? 'string' : 'int32') as 'any');
      fill(data, (key, value) => store.set(key, value));
      const readers = await spawn(readShared, threads, { data, handle: store.handle });
      return { run: async (n) => sum(await readers.run(n)) };
    },
  };
}

const LIMITS = { key: 'string', maxBytes: 2 ** 26, maxEntries: SIZE } as const;
const isAlone = ({ threads }: Variant) => threads === 1;

export default defineCase<Variant>({
  title: 'Threads get from a cache of 20,000 entries, and always hit',
  unit: 'hit',
  variants: [
    { data: 'lines', threads: 1 },
    { data: 'lines', threads: 2 },
    { data: 'numbers', threads: 1 },
    { data: 'numbers', threads: 2 },
  ],
  extra: ({ data }) => data === 'numbers',
  step: ({ threads }) => threads * VALUES,
  expected: (n, { data }) => (n / VALUES) * sum(valuesOf(data).map(weightOf)),
  implementations: {
    SharedCache: sharing((value) => new SharedCache({ ...LIMITS, value })),
    'SharedCache with a ttl': {
      ...sharing((value) => new SharedCache({ ...LIMITS, value, ttl: 3_600_000 })),
      only: isAlone,
    },
    SharedMap: { ...sharing((value) => new SharedMap({ key: 'string', value })), only: isAlone },
    'lru-cache in an owner thread': {
      package: 'lru-cache',
      only: isAlone,
      async setup({ params: { data, threads }, spawn }) {
        const cache = new (await import('lru-cache')).LRUCache<string, Value>({ max: SIZE });
        fill(data, (key, value) => cache.set(key, value));
        const askers = await spawn(askOwner, threads, () => {
          const { port1, port2 } = new MessageChannel();
          port1.on('message', (key: string) => port1.postMessage(cache.get(key))).unref();
          return { data, port: port2 };
        });
        return { run: async (n) => sum(await askers.run(n)) };
      },
    },
  },
  targets: [
    { of: 'SharedCache', at: { threads: 1 }, vs: 'SharedMap', timeWithin: 1.3 },
    { of: 'SharedCache', at: { threads: 2 }, vsAt: { threads: 1 }, speedup: 1.7 },
    { of: 'SharedCache', at: { threads: 1 }, vs: 'lru-cache in an owner thread', speedup: 5 },
  ],
});
