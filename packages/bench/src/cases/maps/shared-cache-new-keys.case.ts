import { SharedCache } from '@syncraft/maps';
import { defineCase } from '../../index.js';

/** The share of the keys after which the cache is long since full, and the memory is first noted. */
const SETTLED_SHARE = 1 / 10;

export default defineCase({
  title:
    'Set ever new keys in a full cache of 8 MiB. The memory is noted over the first `keys`, ' +
    'and 50 million of them need --timeout 300',
  unit: 'key',
  variants: [{ keys: 2_000_000 }, { keys: 50_000_000 }],
  extra: true,
  expected: (n) => n,
  implementations: {
    SharedCache: {
      setup({ params: { keys }, report }) {
        const cache = new SharedCache({ key: 'int32', value: 'int32', maxBytes: 2 ** 23 });
        let next = 0;
        const insert = (count: number): void => {
          for (const end = next + count; next < end; next++) cache.set(next, next);
        };
        insert(keys * SETTLED_SHARE);
        const before = process.memoryUsage.rss();
        insert(keys - next);
        report('growth of the process', process.memoryUsage.rss() / before);
        let passed = 0;
        const total = () => cache.size + cache.stats.evictions;
        return {
          before() {
            passed = total();
          },
          run: insert,
          after: () => total() - passed,
        };
      },
    },
  },
  targets: [{ of: 'SharedCache', metric: 'growth of the process', atMost: 1.05 }],
});
