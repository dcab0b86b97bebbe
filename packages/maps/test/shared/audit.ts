import assert from 'node:assert/strict';
import * as cacheLayout from '../../src/shared/cache/layout.js';
import * as layout from '../../src/shared/table/layout.js';
import { controlOf, GROUP_SLOTS, groupOf, shareGroup } from '../../src/shared/table/slots.js';
import { TableMemory } from '../../src/shared/table/table-memory.js';

/** The slots of a shard that hold an entry, and how many it has been given. */
function countSlots({ words, slotWords }, shard) {
  const groups = words[shard + layout.GROUPS];
  const log = groups & layout.LOG_MASK;
  let used = 0;
  for (let i = 0; groups !== 0 && i < 2 ** log; i++) {
    const control = controlOf(i << (layout.HASH_BITS - log), 0);
    const group = groupOf(words, groups, control, slotWords);
    for (let j = 0; j < GROUP_SLOTS; j++)
      used += shareGroup(words[group + j * slotWords], control, log);
  }
  const directory = words[shard + layout.DIRECTORY];
  let segments = 0;
  while (directory !== 0 && words[directory + segments] !== 0) segments++;
  return { used, given: segments === 0 ? 0 : GROUP_SLOTS << (segments - 1) };
}

/** How many of a map's entries are in slots. */
export function slotted(map) {
  const memory = new TableMemory(map.handle.buffer);
  let total = 0;
  for (let shard = layout.FIRST_SHARD; shard < memory.shardsEnd; shard += layout.SHARD_WORDS) {
    total += countSlots(memory, shard).used;
  }
  return total;
}

/** The records in the average bucket. */
export function crowding(map) {
  const { words, shardsEnd } = new TableMemory(map.handle.buffer);
  let buckets = 0;
  for (let shard = layout.FIRST_SHARD; shard < shardsEnd; shard += layout.SHARD_WORDS) {
    buckets += 2 ** (words[shard + layout.BUCKETS] & layout.LOG_MASK);
  }
  return (map.size - slotted(map)) / buckets;
}

/** Every record of a shard, checking on the way that the lists are in order. */
export function recordsOf({ words }, shard) {
  const log = words[shard + layout.BUCKETS] & layout.LOG_MASK;
  const buckets = words[shard + layout.BUCKETS] - log;
  const records = [];
  let lastHash = 0;
  for (let bucket = 0; bucket < 2 ** log; bucket++) {
    for (let record = words[buckets + bucket]; record !== 0; record = words[record + layout.NEXT]) {
      const hash = words[record + layout.HASH];
      assert(hash >= lastHash && hash >>> (layout.HASH_BITS - log) === bucket, 'out of order');
      lastHash = hash;
      records.push(record);
    }
  }
  return records;
}

export function shardsOf({ shards }) {
  return Array.from({ length: shards }, (_, i) => layout.FIRST_SHARD + i * layout.SHARD_WORDS);
}

function chainOf(memory, record) {
  const chain = [];
  for (let extent = record; extent !== 0; extent = memory.nextExtent(extent)) chain.push(extent);
  return chain;
}

/** The extents in the average record. */
export function fragmentation(map) {
  const memory = new TableMemory(map.handle.buffer);
  const records = shardsOf(memory).flatMap((shard) => recordsOf(memory, shard));
  return records.flatMap((record) => chainOf(memory, record)).length / records.length;
}

/** The free extents, after checking their links, sizes and count. */
function freeExtents({ words, cellWords }) {
  const free = new Set<number>();
  let total = 0;
  for (let list = 0; list < layout.FREE_LIST_COUNT; list++) {
    let previous = 0;
    for (let at = words[layout.FREE_LISTS + list]; at !== 0; at = words[at + layout.NEXT]) {
      const cells = words[at] >>> layout.SIZE_SHIFT;
      assert(!free.has(at), 'a free list goes round');
      assert.equal(words[at] & 7, layout.HAS_SIZE | layout.IS_FREE, 'free neighbours must merge');
      assert.equal(Math.min(31 - Math.clz32(cells), layout.FREE_LIST_COUNT - 1), list);
      assert.deepEqual([words[at + 2], words[at + cells * cellWords - 1]], [previous, cells]);
      assert(at + cells * cellWords < words[layout.TOP], 'a free extent at the top must lower it');
      assert(words[at + cells * cellWords] & layout.AFTER_FREE);
      free.add(at);
      total += cells;
      previous = at;
    }
  }
  assert.equal(total, words[layout.FREE_COUNT]);
  return free;
}

/** Checks a table at rest: the counts and tags are right, and no cell or slot is leaked or shared. */
export function auditMemory(buffer) {
  const memory = new TableMemory(buffer);
  const { words, cellWords } = memory;
  const free = freeExtents(memory);
  const extents = [...free];
  let slots = 0;
  for (const shard of shardsOf(memory)) {
    assert.deepEqual([words[shard + layout.UNLINKED], words[shard + layout.IS_DIRTY]], [0, 0]);
    for (let cells = 1; cells <= layout.QUICK_LIST_COUNT; cells++) {
      const list = shard + layout.QUICK_LISTS + cells - 1;
      for (let spare = words[list]; spare !== 0; spare = words[spare + layout.NEXT]) {
        assert.deepEqual([memory.extentCells(spare), memory.nextExtent(spare)], [cells, 0]);
        extents.push(spare);
      }
    }
    const records = recordsOf(memory, shard);
    for (const record of records) for (const each of chainOf(memory, record)) extents.push(each);
    const { used, given } = countSlots(memory, shard);
    assert.equal(words[shard + layout.SLOTTED], used);
    assert.equal(words[shard + layout.SIZE], records.length + used);
    slots += given;
  }
  let [end, cells, isAfterFree] = [memory.heapStart, 0, false];
  for (const extent of extents.sort((a, b) => a - b)) {
    assert(extent >= end, 'two extents overlap');
    assert.equal((words[extent] & layout.AFTER_FREE) !== 0, isAfterFree && extent === end);
    cells += memory.extentCells(extent);
    end = extent + memory.extentCells(extent) * cellWords;
    isAfterFree = free.has(extent);
  }
  assert(end <= words[layout.TOP]);
  assert.equal(slots, words[layout.SLOT_COUNT], 'slots have leaked');
  assert.equal(cells, words[layout.CELL_COUNT], 'cells have leaked');
}

/** `auditMemory` on a map or a set, after any repair that is due. */
export function audit(map) {
  map.exclusive(() => auditMemory(map.handle.buffer));
}

/** `auditMemory` on a cache with no repair due, and a check of its queues. Returns how many claims it has. */
export function auditCache(cache) {
  auditMemory(cache.handle.buffer);
  const memory = new TableMemory(cache.handle.buffer);
  const { words } = memory;
  const geometry = cacheLayout.cacheGeometry(cache.maxBytes, cache.maxEntries);
  const { CLAIMS, ENTRIES, MAIN, NEWER, OLDER, OWNER, QUEUE, SMALL, SMALL_COUNT } = cacheLayout;
  let [entries, claims] = [0, 0];
  for (const shard of shardsOf(memory)) {
    const state = cacheLayout.stateOf(geometry, shard);
    const unqueued = new Set(recordsOf(memory, shard));
    const [small, main, claimed] = [SMALL, MAIN, CLAIMS].map((queue) => {
      let [count, cells] = [0, 0];
      for (let record = words[state + queue]; record !== 0; count++) {
        assert(unqueued.delete(record), 'a queue has a record that the table lacks');
        assert.equal(Math.min(words[record + QUEUE], CLAIMS), queue);
        assert.equal(words[record + OWNER] < 0, queue === CLAIMS);
        assert.equal(words[words[record + NEWER] + OLDER], record);
        cells += memory.cellsOf(record);
        record = words[record + NEWER] === words[state + queue] ? 0 : words[record + NEWER];
      }
      if (queue !== CLAIMS) assert.equal(words[state + cacheLayout.QUEUE_CELLS + queue], cells);
      return count;
    });
    assert.equal(unqueued.size, 0);
    assert.deepEqual([words[state + SMALL_COUNT], words[state + ENTRIES]], [small, small + main]);
    entries += small + main;
    claims += claimed;
  }
  assert(entries <= cache.maxEntries);
  return claims;
}
