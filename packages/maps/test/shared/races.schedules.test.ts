// Small races on one word each, which the scenarios of whole calls do not depend on.
import assert from 'node:assert/strict';
import { Coder, Scratch } from '@syncraft/codec/internal';
import { threadId } from '@syncraft/core';
import { LockWord } from '@syncraft/core/internal';
import { SharedCache, SharedMap } from '@syncraft/maps';
import { explore, interruptAt } from '@syncraft/testkit/schedules';
import {
  FIRST_SHARD,
  FREED,
  HASH,
  IS_DIRTY,
  LOCK,
  NEXT,
  SEQUENCE,
} from '../../src/shared/table/layout.js';
import { TableMemory } from '../../src/shared/table/table-memory.js';
import { auditCache } from './audit.js';
import { withFixedSeed } from './fixed-seed.js';

const small = { mortal: false, quick: { preemptions: 1, samples: 0 } };

const createMap = (value) =>
  withFixedSeed(new SharedMap({ key: 'string', value, shards: 1, maxBytes: 16_384 }));
const createCache = () =>
  withFixedSeed(new SharedCache({ maxBytes: 4096, key: 'string', value: 'string' }));
const wordsOf = ({ handle }) => new Int32Array(handle.buffer);
const long = (letter) => letter.repeat(700);

// Text is decoded where it lies, and any other value is copied first.
for (const [codec, owner, copy] of [
  ['string', Coder.prototype, 'decode'],
  ['any', Scratch.prototype, 'append'],
]) {
  explore(`a_long_${codec}_value_is_overwritten_as_its_copy_begins`, {
    ...small,
    setup: () => ({ map: createMap(codec).set('a', long('a')) }),
    threads: [
      ({ map }) => {
        const writer = SharedMap.from(map.handle);
        const reuseItsMemory = () => writer.set('a', long('b')).set('other', long('c'));
        // An object's first read finds its views out of date, and takes the general path.
        map.get('a');
        assert.equal(
          interruptAt(owner, copy, reuseItsMemory, () => map.get('a')),
          long('b'),
        );
      },
    ],
  });
}

explore('a_search_leaves_a_circle_of_reused_records', {
  ...small,
  setup: () => ({ map: createMap('string').set('a', long('a')) }),
  threads: [
    ({ map }) => {
      const memory = new TableMemory(map.handle.buffer);
      const { words } = memory;
      const sequence = words[FIRST_SHARD + SEQUENCE];
      const record = memory.find(FIRST_SHARD, sequence, 0, undefined);
      words[record + NEXT] = record;
      assert.equal(memory.find(FIRST_SHARD, sequence - 2, words[record + HASH] + 1, undefined), 0);
    },
  ],
});

// In these the main thread, which is idle meanwhile, plays the dead one.

explore('a_repair_tells_long_readers_that_records_may_have_been_freed', {
  ...small,
  setup() {
    const map = createMap('string');
    const words = wordsOf(map);
    new LockWord(words, FIRST_SHARD + LOCK).tryLock();
    words[FIRST_SHARD + IS_DIRTY] = 1;
    return { map, dead: threadId };
  },
  threads: [
    ({ map, dead }) => {
      const before = wordsOf(map)[FIRST_SHARD + FREED];
      assert.equal(map.recover(dead), true);
      map.set('a', 'b');
      assert.notEqual(wordsOf(map)[FIRST_SHARD + FREED], before);
    },
  ],
});

function withDeadClaim() {
  const cache = createCache();
  cache.getOrInsertComputed('a', () => new Promise(() => {}));
  return { cache, dead: threadId };
}

explore('recovery_says_that_it_found_a_claim', {
  ...small,
  setup: withDeadClaim,
  threads: [({ cache, dead }) => assert.equal(cache.recover(dead), true)],
});

explore('two_recoveries_forget_neither_thread', {
  mortal: false,
  setup: withDeadClaim,
  threads: [({ cache, dead }) => cache.recover(dead), ({ cache }) => cache.recover(98)],
  check({ cache }) {
    // A recovery that found the lock held has left its work to the next one.
    cache.recover(99);
    assert.equal(auditCache(cache), 0);
  },
  quick: { preemptions: 2, schedules: 600, samples: 0 },
});

explore('threads_with_no_counter_of_their_own_lose_no_count', {
  ...small,
  setup() {
    const cache = createCache();
    // So small a cache has one counter, which this takes.
    cache.get('a');
    return { cache };
  },
  threads: [0, 1].map(() => (state) => state.cache.get('a')),
  check: ({ cache }) => assert.equal(cache.stats.misses, 3),
});
