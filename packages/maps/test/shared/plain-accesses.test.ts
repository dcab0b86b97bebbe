import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { threadId } from '@syncraft/core';
import { SharedCache, SharedMap } from '@syncraft/maps';
import { isDeep } from '@syncraft/testkit';
import { afterAll, beforeAll, describe, test, vi } from 'vitest';
import { FIRST_SHARD, SEQUENCE } from '../../src/shared/table/layout.js';
import { audit, auditCache, crowding, slotted } from './audit.js';
import { withFixedSeed } from './fixed-seed.js';

/*
 * The schedule explorer switches threads only at `Atomics` calls, and most of a map's accesses are
 * plain. Here a writer is filmed, one frame of memory for each store. Going back to a frame is a death
 * there, and jumping ahead between two of a reader's loads is a race. Weak memory is not modelled.
 */

const Words = Int32Array;
const targets = new WeakMap();
let beforeLoad: ((address: number) => void) | undefined;
let afterStore: (() => void) | undefined;

const watching = {
  get(words, key) {
    if (key === 'length') return words.length;
    if (key === 'fill') return Array.prototype.fill;
    if (typeof words[key] === 'function') return words[key].bind(words);
    beforeLoad?.(Number(key));
    return words[key];
  },
  set(words, key, value) {
    words[key] = value;
    afterStore?.();
    return true;
  },
};

function construct(_, args) {
  const words = new Words(...args);
  if (!(args[0] instanceof SharedArrayBuffer && args[0].growable)) return words;
  const watched = new Proxy(words, watching);
  targets.set(watched, words);
  return watched;
}

beforeAll(() => {
  const atomics = Object.create(Atomics);
  for (const name of ['load', 'store', 'add', 'sub', 'or', 'compareExchange', 'notify']) {
    const real = Atomics[name];
    atomics[name] = (words, address, ...rest) => {
      beforeLoad?.(address);
      const result = real(targets.get(words) ?? words, address, ...rest);
      afterStore?.();
      return result;
    };
  }
  vi.stubGlobal('Atomics', atomics);
  vi.stubGlobal('Int32Array', new Proxy(Words, { construct }));
});

afterAll(() => vi.unstubAllGlobals());

/** Each state that the memory goes through while `write` runs. */
function film(map, write) {
  const frames = [];
  afterStore = () => {
    const frame = new Words(map.handle.buffer).slice();
    if (!isDeepStrictEqual(frame, frames.at(-1))) frames.push(frame);
  };
  afterStore();
  write();
  afterStore = undefined;
  return frames;
}

function show(map, frame) {
  new Words(map.handle.buffer).set(frame);
}

/** Checks a map whose writer has died, and in the long run also after a death in its repair. */
function checkRecovery(map, contents, deaths = isDeep ? 1 : 0) {
  assert.deepEqual([new Map(map), map.size], [contents, contents.size]);
  map.recover(threadId);
  const repair = deaths > 0 ? film(map, () => map.exclusive(() => {})) : [];
  audit(map);
  assert.deepEqual(new Map(map), contents);
  for (const frame of repair) {
    show(map, frame);
    checkRecovery(map, contents, deaths - 1);
  }
}

/** What `read` gives for each point at which the memory could go from one frame to the other. */
function race(map, from, to, read) {
  const addresses = [];
  show(map, from);
  beforeLoad = (address) => addresses.push(address);
  read();
  const results = addresses.flatMap((address, point) => {
    // A jump before a load that cannot tell is the same as one after it.
    if (from[address] === to[address]) return [];
    let loads = 0;
    show(map, from);
    beforeLoad = () => loads++ === point && show(map, to);
    return [read()];
  });
  beforeLoad = undefined;
  return results;
}

const long = (letter) => letter.repeat(150);
const numbered = (count) => Object.fromEntries(Array.from({ length: count }, (_, i) => [i, i]));
/** Too little memory for any slots. */
const RECORDS_ONLY = { maxBytes: 2048 };

describe.each([
  {
    name: 'the first slot is allocated, emptied and given to another key',
    options: { value: 'int32' },
    entries: {},
    calls: [
      ['set', 'a', 1],
      ['delete', 'a'],
      ['set', 'b', 2],
    ],
    inSlots: 1,
  },
  {
    name: 'a group of slots is split, and what it left behind is written over',
    options: { value: 'int32', maxBytes: 8192 },
    entries: numbered(12),
    calls: [
      ['set', 'a', 1],
      ['set', 'b', 2],
    ],
    inSlots: 14,
  },
  {
    name: 'a value changes in every word of its slot, and then outgrows it',
    options: { value: 'string' },
    entries: { a: 'a'.repeat(17), é: 'b' },
    calls: [
      ['set', 'a', 'c'.repeat(20)],
      ['set', 'é', 'd'.repeat(9)],
      ['set', 'a', 'e'.repeat(21)],
    ],
    inSlots: 1,
  },
  {
    name: 'a shard gets more buckets',
    options: { value: 'string', maxBytes: 8192 },
    entries: Object.fromEntries([...'abcd'].map((key) => [key, key.repeat(25)])),
    calls: [['set', 'e', 'e'.repeat(25)]],
    buckets: 32,
  },
  {
    name: 'a number is replaced and its cell reused, as the sequence passes 2^31',
    options: { value: 'float64', ...RECORDS_ONLY },
    entries: { a: 0.1, kept: 1 },
    sequence: 2 ** 31 - 2,
    calls: [
      ['set', 'a', 1 / 3],
      ['set', 'b', 0.7],
      ['set', 'kept', 2],
      ['delete', 'a'],
    ],
  },
  {
    name: 'short text is replaced and its cells reused, as the sequence passes 2^32',
    options: { value: 'string' },
    entries: { a: 'a'.repeat(40) },
    sequence: -2,
    calls: [
      ['set', 'a', 'b'.repeat(40)],
      ['set', 'é', 'c'.repeat(30)],
    ],
  },
  {
    name: 'long records are carved, go back to the heap and are used again',
    options: { value: 'string', shards: 2, maxBytes: 2048 },
    entries: { a: long('a') },
    calls: [
      ['set', 'a', long('b')],
      ['set', 'b', long('c')],
    ],
  },
  {
    name: 'a record is gathered from gaps, which then merge with both neighbours and with the top',
    options: { value: 'string', maxBytes: 6144 },
    entries: Object.fromEntries([...'abcde'].map((key) => [key, key.repeat(700)])),
    before: [
      ['delete', 'b'],
      ['delete', 'd'],
    ],
    calls: [
      ['set', 'f', 'f'.repeat(1000)],
      ['delete', 'c'],
      ['delete', 'f'],
      ['delete', 'e'],
    ],
  },
  {
    name: 'the map is cleared and its memory reused',
    options: { value: 'int32', shards: 2 },
    entries: { a: 1, b: 2, c: 3 },
    calls: [['clear'], ['set', 'd', 4]],
    inSlots: 1,
  },
])('$name', ({ options, entries, before = [], sequence, calls, inSlots = 0, buckets }) => {
  let map: SharedMap;
  let frames: Int32Array[];
  /** The entries in each frame. */
  let contents: Map<unknown, unknown>[];
  const models = [new Map(Object.entries(entries))];
  for (const [method, ...args] of before) models[0][method](...args);
  for (const [method, ...args] of calls) {
    models.push(new Map(models.at(-1)));
    models.at(-1)[method](...args);
  }

  const write = () => {
    for (const [method, ...args] of calls) map[method](...args);
  };

  beforeAll(() => {
    map = withFixedSeed(new SharedMap({ key: 'string', shards: 1, maxBytes: 4096, ...options }));
    map.merge(Object.entries(entries));
    for (const [method, ...args] of before) map[method](...args);
    if (sequence) new Words(map.handle.buffer)[FIRST_SHARD + SEQUENCE] = sequence;
    frames = film(map, write);
    assert.equal(slotted(map), inSlots);
    if (buckets) assert.equal(map.size / crowding(map), buckets);
    contents = frames.map((frame) => {
      show(map, frame);
      return new Map(map);
    });
  });

  test('each call takes effect at one store, and a death after any store loses nothing', () => {
    const steps = contents.filter((each, i) => !isDeepStrictEqual(each, contents[i - 1]));
    assert.deepEqual(steps, models);
    frames.forEach((frame, i) => {
      show(map, frame);
      checkRecovery(map, contents[i]);
      write();
      checkRecovery(map, models.at(-1), 0);
    });
  }, 600_000);

  test('a reader overtaken between any two loads sees what was there, and misses nothing', () => {
    const keys = new Set(models.flatMap((model) => [...model.keys()]));
    for (let from = 0; from < frames.length; from++) {
      for (let to = from + 1; to < frames.length; to++) {
        if (!isDeep && to > from + 2 && to !== frames.length - 1) continue;
        const passed = contents.slice(from, to + 1);
        const check = (key, value) =>
          assert(
            passed.some((each) => each.get(key) === value),
            `From frame ${from} to ${to}, ${key} was never ${value}`,
          );
        const results = (read) => race(map, frames[from], frames[to], read);
        for (const key of keys) for (const value of results(() => map.get(key))) check(key, value);
        for (const pairs of results(() => [...map])) {
          const seen = new Map(pairs);
          assert.equal(seen.size, pairs.length);
          for (const key of new Set([...keys, ...seen.keys()])) check(key, seen.get(key));
        }
      }
    }
  }, 600_000);
});

test("a death after any store of a cache's writes leaves queues that a repair makes whole", () => {
  const options = { key: 'string', value: 'string', maxBytes: 4096, maxEntries: 3 };
  const cache = withFixedSeed(new SharedCache(options));
  const keys = [...'abcd'];
  for (const key of 'abc') cache.set(key, key);
  cache.get('a');
  const frames = film(cache, () => {
    cache.set('d', 'd').set('a', long('a')).delete('c');
    cache.getOrInsertComputed('b', () => new Promise(() => {}));
  });
  const states = frames.map((frame) => {
    show(cache, frame);
    const before = keys.filter((key) => cache.has(key));
    cache.recover(threadId);
    assert.deepEqual([auditCache(cache), cache.size], [0, before.length]);
    return before.map((key) => cache.get(key)).join();
  });
  assert.deepEqual(
    [...new Set(states)],
    ['a,b,c', 'a,c', 'a,c,d', `${long('a')},c,d`, `${long('a')},d`],
  );
});
