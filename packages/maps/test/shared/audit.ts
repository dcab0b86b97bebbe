import assert from 'node:assert/strict';
import * as layout from '../../src/shared/table/layout.js';
import { GROUP_SLOTS, groupOf, labelOf, shareGroup } from '../../src/shared/table/slots.js';
import { Store } from '../../src/shared/table/store.js';

/** The slots of a shard that hold an entry, and how many it has been given. */
function countSlots({ words, slotWords }, shard) {
  const groups = words[shard + layout.GROUPS];
  const log = groups & layout.TABLE_LOG_MASK;
  let used = 0;
  for (let i = 0; groups !== 0 && i < 2 ** log; i++) {
    const label = labelOf(i << (layout.HASH_BITS - log), 0);
    const group = groupOf(words, groups, label, slotWords);
    for (let j = 0; j < GROUP_SLOTS; j++)
      used += shareGroup(words[group + j * slotWords], label, log);
  }
  const directory = words[shard + layout.DIRECTORY];
  let segments = 0;
  while (directory !== 0 && words[directory + segments] !== 0) segments++;
  return { used, given: segments === 0 ? 0 : GROUP_SLOTS << (segments - 1) };
}

/** How many of a map's entries are in slots. */
export function slotted(map) {
  const store = new Store(map.handle.buffer);
  let total = 0;
  for (let shard = layout.FIRST_SHARD; shard < store.shardsEnd; shard += layout.SHARD_WORDS) {
    total += countSlots(store, shard).used;
  }
  return total;
}

/** The records in the average bucket. */
export function crowding(map) {
  const { words, shardsEnd } = new Store(map.handle.buffer);
  let buckets = 0;
  for (let shard = layout.FIRST_SHARD; shard < shardsEnd; shard += layout.SHARD_WORDS) {
    buckets += 2 ** (words[shard + layout.TABLE] & layout.TABLE_LOG_MASK);
  }
  return (map.size - slotted(map)) / buckets;
}

/** Checks that the lists are in order and the counts right, and that no cell or slot is leaked or shared. */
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
    let slots = 0;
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
      const { used, given } = countSlots(store, shard);
      assert.equal(words[shard + layout.SLOTTED], used);
      assert.equal(words[shard + layout.SIZE], size + used);
      slots += given;
    }
    assert.equal(slots, words[layout.POOL + layout.SLOT_COUNT], 'slots have leaked');
    assert.equal(owned.size, words[layout.POOL + layout.CELL_COUNT], 'cells have leaked');
  });
}
