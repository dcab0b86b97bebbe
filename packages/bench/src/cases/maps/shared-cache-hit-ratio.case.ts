import { SharedCache } from '@syncraft/maps';
import { defineCase, grid, type Implementation, randomInts, sum } from '../../index.js';
import { readBook, wordsOf } from '../workloads/moby-dick.js';

type Variant = { traffic: 'words' | 'zipf' | 'scans'; entries: number };

interface Cache {
  get(key: string): number | undefined;
  set(key: string, value: number): unknown;
  clear(): void;
}

const REQUESTS = 200_000;
const KEYS = 100_000;
/** The exponent that studies of web caches find, roughly. */
const SKEW = 0.9;
/** With scans, the last SCAN requests of every PERIOD are for keys that are never seen again. */
const [SCAN, PERIOD] = [5000, 20_000];

function zipf(): string[] {
  let total = 0;
  const bounds = Float64Array.from({ length: KEYS }, (_, rank) => {
    total += (rank + 1) ** -SKEW;
    return total;
  });
  return Array.from(randomInts(REQUESTS), (random) => {
    const point = (random / 2 ** 30) * total;
    let [low, high] = [0, KEYS - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bounds[middle] < point) low = middle + 1;
      else high = middle;
    }
    return `key:${low}`;
  });
}

const traces = new Map<string, string[]>();

function traceOf({ traffic }: Variant): string[] {
  let trace = traces.get(traffic);
  if (trace !== undefined) return trace;
  trace = traffic === 'words' ? wordsOf(readBook()) : zipf();
  if (traffic === 'scans') {
    trace = trace.map((key, i) => (i % PERIOD < PERIOD - SCAN ? key : `scan:${i}`));
  }
  traces.set(traffic, trace);
  return trace;
}

function replaying(create: (entries: number) => Promise<Cache>): Implementation<Variant> {
  return {
    async setup({ params, report }) {
      const trace = traceOf(params);
      const cache = await create(params.entries);
      return {
        before: () => cache.clear(),
        run() {
          let [total, hits] = [0, 0];
          for (const key of trace) {
            const found = cache.get(key);
            if (found === undefined) cache.set(key, key.length);
            else hits++;
            total += found ?? key.length;
          }
          report('hits in 100', (100 * hits) / trace.length);
          return total;
        },
      };
    },
  };
}

export default defineCase<Variant>({
  title: 'Get each key of a trace, and set it on a miss: the words of Moby-Dick, or Zipf traffic',
  unit: 'request',
  variants: grid({ traffic: ['words', 'zipf', 'scans'] as const, entries: [1000, 100, 8000] }),
  extra: ({ traffic, entries }) => traffic !== 'words' || entries !== 1000,
  operations: (params) => traceOf(params).length,
  expected: (_, params) => sum(traceOf(params).map((key) => key.length)),
  implementations: {
    SharedCache: replaying(
      async (maxEntries) =>
        new SharedCache({ key: 'string', value: 'int32', maxBytes: 2 ** 26, maxEntries }),
    ),
    'lru-cache': {
      ...replaying(
        async (max) => new (await import('lru-cache')).LRUCache<string, number>({ max }),
      ),
      package: 'lru-cache',
    },
  },
  targets: [{ of: 'SharedCache', metric: 'hits in 100', vs: 'lru-cache', atLeast: 1 }],
});
