import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  Deque,
  LinkedQueue,
  RingBuffer,
  SharedQueue,
  SharedRingBuffer,
  SharedSpscQueue,
} from '@syncraft/queues';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { queueContract } from './queue.contract.js';

queueContract(Deque, 'grows');
queueContract(LinkedQueue, 'grows');
queueContract(RingBuffer, 'overwrites');
queueContract(SharedRingBuffer, 'overwrites');
queueContract(SharedQueue, 'refuses');
queueContract(SharedSpscQueue, 'refuses');

describe.each([Deque, LinkedQueue, RingBuffer])('$name', (Type) => {
  const create = (items) => Type.fromJSON(items, { capacity: 100 });

  test.each(['shift', 'shiftMany', 'clear'])('%s lets go of the item', async (method) => {
    const ref = new WeakRef({});
    const queue = create([ref.deref(), 1]);
    queue[method]();
    await nextTurn();
    gc();
    expect([ref.deref(), queue.size]).toEqual([undefined, method === 'shift' ? 1 : 0]);
  });

  test('a walk sees no item twice and misses no untouched one', () => {
    const queue = create([1, 2, 3, 4, 5]);
    const seen = [];
    for (const item of queue) {
      seen.push(item);
      if (item === 1) queue.shiftMany(2);
      if (item === 4) queue.pushMany(Array.from({ length: 20 }, (_, i) => 6 + i));
      if (item === 7) queue.clear();
      if (item === 7) queue.push('last');
    }
    expect(seen).toEqual([1, 3, 4, 5, 6, 7, 'last']);
  });

  test('pushMany takes the queue itself, and nothing from an iterable that throws', () => {
    const queue = create([undefined, 2]);
    queue.pushMany(queue);
    function* failing() {
      yield 3;
      throw new Error('boom');
    }
    expect(() => queue.pushMany(failing())).toThrow('boom');
    expect(() => queue.pushMany(3)).toThrow(/items must be iterable/);
    expect([queue.shift('none'), ...queue]).toEqual([undefined, 2, undefined, 2]);
  });
});

test.each([Deque, LinkedQueue])('a clone of a $name is independent', (Type) => {
  const queue = new Type([1, 2]);
  const copy = queue.clone();
  copy.push(queue.shift());
  expect([[...queue], [...copy]]).toEqual([[2], [1, 2, 1]]);
});

test('Deque agrees with an array at both ends, as it grows', () => {
  const step = fc.tuple(fc.constantFrom('push', 'unshift', 'pop', 'shift'), fc.nat(3000));
  fc.assert(
    fc.property(fc.array(step), fc.integer({ min: -3000, max: 3000 }), (steps, index) => {
      const deque = new Deque();
      const model = [];
      let id = 0;
      for (const [name, times] of steps) {
        const isAdding = name === 'push' || name === 'unshift';
        for (let i = 0; i < times; i++, id++) {
          if (isAdding) [deque[name](id), model[name](id)];
          else if (deque[name]() !== model[name]()) return false;
        }
      }
      return deque.at(index) === model.at(index) && String([...deque]) === String(model);
    }),
    { seed: 5, numRuns: 30 },
  );
  expect(() => new Deque([1]).at(0.5)).toThrow(/index.*0.5/);
});

test('Deque keeps its order through bursts that reuse its rings', () => {
  const deque = new Deque([-1]);
  deque.unshift(-2);
  let [next, misplaced] = [0, 0];
  for (let burst = 0; burst < 3; burst++) {
    for (let i = 0; i < 70_000; i++) deque.push(next++);
    while (deque.size > 2) if (next - deque.size !== deque.shift()) misplaced++;
  }
  expect([misplaced, ...deque]).toEqual([0, next - 2, next - 1]);
});

test('a drained Deque gives its memory back', async () => {
  const used = () => [gc(), process.memoryUsage().heapUsed][1];
  const deque = new Deque();
  const before = used();
  for (let i = 0; i < 1_000_000; i++) deque.push(i);
  const full = used() - before;
  while (deque.size > 1) deque.pop();
  await nextTurn();
  expect(used() - before).toBeLessThan(full / 4);
  expect(deque.pop()).toBe(0);
});

test.each([
  [1, 200],
  [3, 10],
])('many deques give their memory back after %i bursts that leave %i items', (bursts, left) => {
  const used = () => [gc(), process.memoryUsage().heapUsed][1];
  const deques = Array.from({ length: 100 }, () => new Deque());
  const before = used();
  for (let burst = 0; burst < bursts; burst++) {
    for (const [id, deque] of deques.entries()) while (deque.size < 9000) deque.push(id);
    for (const deque of deques) while (deque.size > left) deque.shift();
  }
  expect((used() - before) / deques.length).toBeLessThan(16_384);
  expect(deques.map((deque) => [...deque])).toEqual(deques.map((_, id) => Array(left).fill(id)));
});

test.each([RingBuffer, SharedRingBuffer])('$name keeps the latest, and counts the rest', (Type) => {
  const ring = new Type({ capacity: 3 });
  ring.pushMany(['a', 'b']);
  ring.pushMany(['c', 'd', 'e', 'f', { long: 'g'.repeat(9000) }]);
  ring.push('h');
  expect([ring.at(0), ring.at(-1), ring.at(3), ring.at(-4)]).toEqual([
    'f',
    'h',
    undefined,
    undefined,
  ]);
  expect(ring.at(1).long).toHaveLength(9000);
  ring.clear();
  expect([ring.dropped, ring.capacity, ring.size]).toEqual([5, 3, 0]);
});

describe('Deque.removeAt', () => {
  test('it matches splice, across the end of the ring and as the ring shrinks', () => {
    const run = (turns, size, indices) => {
      const model = Array.from({ length: size }, (_, i) => i);
      const deque = new Deque();
      for (let i = 0; i < turns; i++) deque.shift(deque.push(0));
      deque.pushMany(model);
      for (const index of indices) {
        const isInRange = index < model.length && index >= -model.length;
        expect(deque.removeAt(index, 'none')).toBe(isInRange ? model.splice(index, 1)[0] : 'none');
      }
      expect(deque.toArray()).toEqual(model);
    };
    const indices = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 20, maxLength: 60 });
    fc.assert(fc.property(fc.nat(20), fc.nat(70), indices, run), { seed: 4, numRuns: 40 });
    run(
      3,
      600,
      Array.from({ length: 590 }, (_, i) => (i % 2 ? 3 : -4)),
    );
    expect(() => new Deque([1]).removeAt(0.5)).toThrow(/index must be an integer/);
  });

  test('a walk keeps its place, whichever item is removed', () => {
    const items = [0, 1, 2, 3, 4, 5, 6];
    for (const at of items) {
      for (const removed of items) {
        const deque = new Deque(items);
        const seen = [];
        for (const item of deque) if (seen.push(item) === at + 1) deque.removeAt(removed);
        expect(seen).toEqual(items.filter((item) => item !== removed || item <= at));
      }
    }
  });
});
