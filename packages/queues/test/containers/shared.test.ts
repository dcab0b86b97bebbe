import { inspect } from 'node:util';
import { Script } from 'node:vm';
import { threadId } from '@syncraft/core';
import { HEADER_WORDS, LockWord } from '@syncraft/core/internal';
import {
  CapacityError,
  HandleError,
  LockStateError,
  recoverOnExit,
  SharedQueue,
  SharedRingBuffer,
  SharedSpscQueue,
  SharedStack,
} from '@syncraft/queues';
import { startThread, startThreads, waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const WORKER = new URL('./shared.worker.ts', import.meta.url);
const RECORD = { id: 'int32', n: 'uint32', sum: 'float64' };

test('threads lose, repeat, reorder and tear nothing', async () => {
  const threads = await startThreads(6, WORKER);
  const each = 8000;
  for (const [Type, capacity, pairs] of [
    [SharedQueue, 30, 3],
    [SharedSpscQueue, 30, 1],
    [SharedRingBuffer, 3 * each, 3],
    [SharedStack, undefined, 3],
  ]) {
    const { handle } = new Type({ capacity, value: RECORD });
    const total = pairs * each;
    const taken = new Int32Array(new SharedArrayBuffer(4));
    const [lists] = await Promise.all([
      Promise.all(threads.slice(-pairs).map((t) => t.call('consume', handle, taken, total))),
      ...threads.slice(0, pairs).map((t, id) => t.call('produce', handle, id, each)),
    ]);
    const all = lists.flatMap((list) => [...list]);
    expect([all.length, new Set(all).size, all.includes(-1)]).toEqual([total, total, false]);
    if (Type === SharedStack) continue;
    for (const list of lists) {
      const last = [-1, -1, -1];
      const isInOrder = list.every((key) => {
        const id = Math.floor(key / total);
        const before = last[id];
        last[id] = key;
        return before < key;
      });
      expect(isInOrder).toBe(true);
    }
  }
});

describe.each([SharedQueue, SharedSpscQueue])('$name', (Type) => {
  test.each([
    ['int32', [-(2 ** 31), 0], 1.5],
    ['uint32', [2 ** 32 - 1, 0], -1],
    ['float64', [-0, Infinity], '1'],
    ['bigint64', [-(2n ** 63n), 0n], 1],
    ['boolean', [false, true], 0],
    [
      { on: 'boolean', at: 'float64' },
      [
        { on: true, at: 0.1 },
        { on: false, at: -1 },
      ],
      { on: true },
    ],
  ])('carries %o exactly, and refuses the rest', (value, items, bad) => {
    const queue = new Type({ capacity: 2, value });
    expect(() => queue.tryPush(bad)).toThrow(/value/);
    expect([...items, items[0]].map((item) => queue.tryPush(item))).toEqual([true, true, false]);
    expect(Type.from(structuredClone(queue.handle)).shiftMany()).toEqual(items);
  });

  test('refuses a codec of varying size, too much memory and a foreign handle', () => {
    for (const value of [undefined, 'any', 'string', { name: 'string' }]) {
      expect(() => new Type({ capacity: 1, value })).toThrow(/value must be a fixed-size codec/);
    }
    const wide = Object.fromEntries([...'abcdefghi'].map((key) => [key, 'float64']));
    expect(() => new Type({ capacity: 2 ** 24, value: wide })).toThrow(/capacity.*1 GiB/);
    expect(() => Type.from(new SharedStack().handle)).toThrow(HandleError);
    expect(() => new Type({ capacity: 1, value: 'int32' }).recover(-1)).toThrow(/threadId/);
  });
});

test.each([
  ['float64', Float32Array.of(0.1, 0.2, 0.3)],
  ['int32', Int32Array.of(1, -2, 3)],
])('SharedSpscQueue moves %s blocks across the end of its ring', (value, block) => {
  const queue = new SharedSpscQueue({ capacity: 5, value });
  const target = new block.constructor(4);
  for (let round = 0; round < 9; round++) {
    expect([1, 2, 3].map(() => queue.tryPushMany(block))).toEqual([3, 2, 0]);
    expect([queue.shiftInto(target), ...target]).toEqual([4, ...block, block[0]]);
    expect([queue.shiftInto(target), target[0], queue.shiftInto(target)]).toEqual([1, block[1], 0]);
  }
  expect(() => queue.tryPushMany([1, 'two'])).toThrow(/value.*"two"/);
  expect(() => queue.tryPushMany(new Set([1]))).toThrow(/items must be an array/);
  expect(() => queue.shiftInto(new DataView(target.buffer))).toThrow(/target must be an array/);
  expect(queue.size).toBe(0);
});

test.each([2 ** 31, 2 ** 32])('a SharedQueue of 3 keeps order and size across %i', (edge) => {
  const queue = new SharedQueue({ capacity: 3, value: 'int32' });
  // Moves the empty queue on by whole laps. The words are HEAD, TAIL, the ring of 32 and the claims.
  const words = new Int32Array(queue.handle.buffer);
  const distance = edge - 2 ** 31 - 64;
  expect([words[32], words[64]]).toEqual([2 ** 31 - 2, 2 ** 31 - 2]);
  for (const at of [32, 64]) words[at] += distance;
  for (let slot = 0; slot < 32; slot++) words[96 + slot] += 2 * distance;
  for (let cell = 0; cell < 35; cell++) words[128 + 2 * cell + 1] += distance;
  const ends = [0, 1].map(() => SharedQueue.from(queue.handle));
  ends[0].push(0);
  for (let n = 0; n < 140; n += 2) {
    const [one, other] = n % 4 ? ends : ends.toReversed();
    expect([1, 2, 3].map((i) => ends[i % 2].tryPush(n + i))).toEqual([true, true, false]);
    expect([one.size, ...other]).toEqual([3, n, n + 1, n + 2]);
    expect([one.shift(), ...other.shiftMany(1), one.size]).toEqual([n, n + 1, 1]);
  }
  expect(words[32]).toBe((edge + 74) | 0);
});

test('SharedSpscQueue refuses a second producer or consumer until the end is freed', async () => {
  const queue = new SharedSpscQueue({ capacity: 4, value: 'int32' });
  const thread = await startThread(WORKER);
  recoverOnExit(thread.worker, queue);
  queue.push(1);
  await expect(thread.call('call', queue.handle, 'push', 9)).rejects.toThrow(/Thread 0.*producer/);
  queue.release();
  await thread.call('call', queue.handle, 'push', 2);
  expect(await thread.call('call', queue.handle, 'shift')).toBe(1);
  expect(() => queue.shift()).toThrow(LockStateError);
  expect(queue.peek()).toBe(2);
  await thread.terminate();
  queue.push(3);
  expect(queue.shiftMany()).toEqual([2, 3]);
});

test('SharedStack agrees with an array as it grows', () => {
  const item = fc.oneof(
    fc.constantFrom(undefined, 0, ''),
    fc.nat(2000).map((n) => 'é'.repeat(n)),
  );
  const step = fc.tuple(fc.constantFrom('push', 'pushMany', 'pop', 'popMany'), fc.array(item));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const stack = new SharedStack();
      const other = SharedStack.from(structuredClone(stack.handle));
      const model = [];
      for (const [name, items] of steps) {
        if (name === 'push') [stack.push(items[0]), model.push(items[0])];
        if (name === 'pushMany') [stack.pushMany(items), model.push(...items)];
        if (name === 'pop') expect(other.pop('none')).toBe(model.length ? model.pop() : 'none');
        if (name !== 'popMany') continue;
        const top = model.splice(Math.max(0, model.length - items.length));
        expect(other.popMany(items.length)).toEqual(top.reverse());
      }
      expect([other.size, other.peek(), ...other]).toEqual([model.length, model.at(-1), ...model]);
    }),
    { seed: 5, numRuns: 25 },
  );
});

test('SharedStack is stored and printed with its top last', () => {
  const stack = SharedStack.fromJSON([1, 2], { value: 'int32' });
  expect([JSON.stringify(stack), inspect(stack)]).toEqual(['[1,2]', 'SharedStack(2) [ 1, 2 ]']);
  expect(stack.withLockSync(() => [stack.pop(), stack.size])).toEqual([2, 1]);
});

test.each([SharedStack, SharedRingBuffer])('$name refuses past maxBytes, unchanged', (Type) => {
  const container = Type.fromJSON(['a', 'b'], { capacity: 2, value: 'string', maxBytes: 8192 });
  expect(() => container.push('x'.repeat(9000))).toThrow(CapacityError);
  expect(() => container.pushMany(['x'.repeat(9000), 'c'])).toThrow(CapacityError);
  expect([...container]).toEqual(['a', 'b']);
});

test('a SharedRingBuffer of fixed-size values has all its memory from the start', () => {
  const ring = new SharedRingBuffer({ capacity: 3, value: 'int32' });
  for (let i = 0; i < 50; i++) ring.pushMany([i, i, i, i].slice(i % 4));
  expect([ring.handle.buffer.growable, ...ring]).toEqual([false, 49, 49, 49]);
  const options = { capacity: 1000, value: 'int32', maxBytes: 8192 };
  expect(() => new SharedRingBuffer(options)).toThrow(/maxBytes must be at least/);
});

waitContract(
  'SharedStack.withLock',
  () => {
    const stack = new SharedStack();
    const holder = new LockWord(new Int32Array(stack.handle.buffer), HEADER_WORDS);
    holder.tryLock();
    return { wait: (options) => stack.withLock(() => 0, options), allow: () => holder.unlock() };
  },
  'all',
);

// A script's timeout stops it as `worker.terminate()` does: between any two plain writes.
test('a push that overwrites is whole or undone, wherever it is stopped', () => {
  const { handle } = new SharedRingBuffer({ capacity: 5, value: 'string', maxBytes: 8192 });
  const itemAt = (n) => `${n}:`.padEnd((n * 37) % 150, 'x');
  const ring = SharedRingBuffer.from(handle);
  ring.pushMany([0, 1, 2, 3, 4].map(itemAt));
  let n = 5;
  globalThis.stoppable = () => {
    for (const own = SharedRingBuffer.from(handle); ; n += 8) {
      own.push(itemAt(n));
      own.pushMany([1, 2, 3, 4, 5, 6, 7].map((i) => itemAt(n + i)));
    }
  };
  const script = new Script('stoppable()');
  for (let stops = 0; stops < 100; ) {
    expect(() => script.runInThisContext({ timeout: 1 })).toThrow(/timed out/);
    if (ring.recover(threadId)) stops++;
    expect([0, 1, 8]).toContain(ring.dropped + 5 - n);
    n = ring.dropped + 5;
    expect([...ring]).toEqual([5, 4, 3, 2, 1].map((back) => itemAt(n - back)));
  }
});
