import assert from 'node:assert/strict';
import * as layout from '../../src/shared/table/layout.js';
import { Store } from '../../src/shared/table/store.js';

/** Checks that the lists are in order, and that every cell has exactly one owner: none leaked or shared. */
export function audit(map) {
  map.exclusive(() => {
    const store = new Store(map.handle.buffer);
    const { words } = store;
    const owned = new Set();
    const claim = (first, count) => {
      for (let cell = first, i = 0; i < count; i++, cell = words[cell + layout.MORE]) {
        assert(cell >= store.shardsEnd && !owned.has(cell), `cell ${cell} has two owners`);
        owned.add(cell);
      }
    };
    claim(words[layout.POOL + layout.FREE], words[layout.POOL + layout.FREE_COUNT]);
    for (let shard = layout.FIRST_SHARD; shard < store.shardsEnd; shard += layout.SHARD_WORDS) {
      claim(words[shard + layout.FREE], words[shard + layout.FREE_COUNT]);
      const log = words[shard + layout.TABLE] & layout.TABLE_LOG_MASK;
      const table = words[shard + layout.TABLE] - log;
      let size = 0;
      let lastHash = 0;
      for (let bucket = 0; bucket < 2 ** log; bucket++) {
        for (let cell = words[table + bucket]; cell !== 0; cell = words[cell + layout.NEXT]) {
          const hash = words[cell + layout.HASH];
          assert(hash >= lastHash && hash >>> (layout.HASH_BITS - log) === bucket, 'out of order');
          claim(cell, store.cellsFor(store.keyBytes(cell), store.valueBytes(cell)));
          lastHash = hash;
          size++;
        }
      }
      assert.equal(words[shard + layout.SIZE], size);
    }
    assert.equal(owned.size, words[layout.POOL + layout.CELL_COUNT], 'cells have leaked');
  });
}
