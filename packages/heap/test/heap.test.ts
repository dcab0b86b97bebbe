import { inspect } from 'node:util';
import { HandleError, Heap, IndexedHeap } from '@syncraft/heap';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectReleased } from './released.js';

const RUNS = { seed: 5, numRuns: 100 };
const ascending = (a, b) => a - b;
const byKey = (a, b) => a.key - b.key;
const keys = fc.array(fc.integer({ min: 0, max: 9 }), { maxLength: 60, size: 'max' });
const steps = (...names) =>
  fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(20), fc.nat()), {
    maxLength: 150,
    size: 'max',
  });

describe.each([
  ['Heap', Heap],
  ['IndexedHeap', IndexedHeap],
])('%s', (name, Type) => {
  test.each([
    [
      [10, -Infinity, 9, 0],
      [-Infinity, 0, 9, 10],
    ],
    [
      ['b', '', 'B'],
      ['', 'B', 'b'],
    ],
    [
      [2n ** 70n, 1n],
      [1n, 2n ** 70n],
    ],
    [
      [new Date(5), new Date(1)],
      [new Date(1), new Date(5)],
    ],
  ])('orders %o naturally, and spreading does not consume it', (items, sorted) => {
    const heap = Type.fromJSON(items);
    expect([...heap]).toEqual(sorted);
    expect(sorted.map(() => heap.pop())).toEqual(sorted);
  });

  test('tells an undefined item from none', () => {
    const heap = new Type(() => 0);
    expect([heap.pop('none'), heap.peek('none'), heap.pop()]).toEqual(['none', 'none', undefined]);
    heap.push(undefined);
    expect([heap.peek('none'), heap.pop('none'), heap.size]).toEqual([undefined, undefined, 0]);
  });

  test('stable ties keep arrival order, also through JSON and for infinite keys', () => {
    fc.assert(
      fc.property(keys, (list) => {
        const items = list.map((key, id) => ({ key: key === 9 ? Infinity : key, id }));
        const heap = new Type(byKey, { stable: true });
        for (const item of items) heap.push(item);
        const sorted = items.toSorted(byKey);
        expect(Type.fromJSON(heap.toJSON(), byKey, { stable: true }).toArray()).toEqual(sorted);
        expect(items.map(() => heap.pop())).toEqual(sorted);
      }),
      RUNS,
    );
  });

  test('a comparator that throws at any point changes nothing', () => {
    const items = Array.from({ length: 40 }, (_, i) => i);
    let fuse = Infinity;
    const compare = (a, b) => {
      if (fuse-- === 0) throw new Error('boom');
      return a - b;
    };
    for (const act of [(heap) => heap.push(-1), (heap) => heap.pop()]) {
      for (let after = 0; after < 5; after++) {
        const heap = Type.fromJSON(items, compare);
        fuse = after;
        expect(() => act(heap)).toThrow('boom');
        expect([...heap]).toEqual(items);
      }
    }
  });

  test('a comparator that changes its heap is refused, and no item is lost', () => {
    const changes = {
      push: (heap) => heap.push(0),
      pop: (heap) => heap.pop(),
      ...(Type === Heap
        ? { replace: (heap) => heap.replace(9), pushPop: (heap) => heap.pushPop(9) }
        : {
            update: (heap, handle) => heap.update(handle, 0),
            remove: (heap, handle) => heap.remove(handle),
          }),
    };
    for (const outer of Object.values(changes)) {
      for (const inner of [...Object.values(changes), (heap) => heap.clear()]) {
        let isArmed = false;
        const heap = new Type((a, b) => {
          if (isArmed) {
            isArmed = false;
            inner(heap, handles[4]);
          }
          return a - b;
        });
        const handles = [1, 2, 3, 4, 5].map((item) => heap.push(item));
        isArmed = true;
        expect(() => outer(heap, handles[1])).toThrow(/compare must not use the heap/);
        expect([heap.size, heap.pop(), ...heap]).toEqual([5, 1, 2, 3, 4, 5]);
      }
    }
  });

  test('refuses what it cannot order, by name', () => {
    expect(() => new Type('min')).toThrow(/compare must be a function, got "min"/);
    expect(() => new Type(undefined, { stable: 1 })).toThrow(/stable.*1/);
    expect(() => new Type(undefined, null)).toThrow(/options.*null/);
    expect(() => Type.fromJSON('[1]')).toThrow(/json must be an array/);
    expect(() => Type.fromJSON([1, 2], (a, b) => a < b)).toThrow(/result of compare.*number/);
    const heap = Type.fromJSON([1]);
    for (const item of [{}, null, undefined, 'one'])
      expect(() => heap.push(item)).toThrow(TypeError);
    expect(() => heap.push(Number.NaN)).toThrow(RangeError);
    expect([...heap]).toEqual([1]);
  });

  test('prints and stores its items sorted', () => {
    const heap = Type.fromJSON([3, 1, 2]);
    expect(JSON.stringify(heap)).toBe('[1,2,3]');
    expect(inspect(heap)).toBe(`${name}(3) [ 1, 2, 3 ]`);
  });

  test.each(['pop', 'clear'])('%s lets go of the item', async (method) => {
    const heap = new Type(byKey);
    await expectReleased((item) => {
      heap.push(item);
      heap[method]();
    });
    expect(heap.size).toBe(0);
  });
});

test.each([false, true])('Heap agrees with a sorted array (stable: %s)', (stable) => {
  fc.assert(
    fc.property(
      keys,
      steps('push', 'push', 'pop', 'pushPop', 'replace', 'clone'),
      (start, list) => {
        const make = (key, id) => (stable ? { key, id } : { key });
        const model = start.map(make);
        let heap = Heap.from(model, byKey, { stable });
        const take = () => model.sort(byKey).shift();
        for (const [step, key, id] of list) {
          const item = make(key, id);
          if (step === 'clone') {
            const original = heap;
            heap = heap.clone();
            original.pop();
            continue;
          }
          if (step === 'push' || step === 'pushPop') model.push(item);
          expect(step === 'pop' ? heap.pop() : heap[step](item)).toEqual(
            step === 'push' ? undefined : take(),
          );
          if (step === 'replace') model.push(item);
        }
        expect([heap.size, heap.peek()]).toEqual([model.length, model.sort(byKey)[0]]);
        expect(heap.toArray()).toEqual(model);
      },
    ),
    RUNS,
  );
});

test('a large Heap agrees with an IndexedHeap, though its comparator throws now and then', () => {
  let calls = 0;
  let isFlaky = true;
  const flaky = (a, b) => {
    if (isFlaky && ++calls % 30_011 === 0) throw new Error('boom');
    return byKey(a, b);
  };
  let heap = new Heap(flaky, { stable: true });
  const model = new IndexedHeap(byKey, { stable: true });
  const agreed = { steps: 0, throws: 0 };
  const picks = fc.sample(fc.noBias(fc.nat(9999)), { seed: 5, numRuns: 60_000 });
  for (const [i, pick] of picks.entries()) {
    // It grows through several runs, and then drains while keys rise.
    const step =
      pick % 10 < (i < 25_000 ? 7 : 2) ? 'push' : ['pop', 'pop', 'replace', 'pushPop'][i % 4];
    const item = { key: (pick >> 3) + (i >> 4) };
    if (i === 20_000) heap = heap.clone();
    let result: unknown;
    try {
      result = step === 'pop' ? heap.pop() : heap[step](item);
    } catch {
      agreed.throws++;
      continue;
    }
    if (step === 'push' || step === 'pushPop') model.push(item);
    if (result === (step === 'push' ? undefined : model.pop())) agreed.steps++;
    if (step === 'replace') model.push(item);
  }
  isFlaky = false;
  expect(agreed.throws).toBeGreaterThan(10);
  expect([agreed.steps + agreed.throws, ...heap]).toEqual([picks.length, ...model]);
});

test('each pop of a large Heap compares O(log n) times, and only items that it holds', () => {
  const size = 2 ** 15;
  let [calls, most, strangers, least] = [0, 0, 0, 0];
  const heap = new Heap((a, b) => {
    calls++;
    if (!(a >= least && b >= least)) strangers++;
    return a - b;
  });
  for (let i = 0; i < size; i++) heap.push((i * 7919) % size);
  for (calls = 0; heap.pop() === least; calls = 0) {
    least++;
    most = Math.max(most, calls);
  }
  expect([least, strangers]).toEqual([size, 0]);
  expect(most).toBeLessThanOrEqual(2 * Math.log2(size));
});

test.each([
  ['contradicts itself', (calls) => ((calls * 7919) % 13) - 6],
  ['sees only ties', () => 0],
])('a large Heap loses no item to a comparator that %s', (_, answer) => {
  let calls = 0;
  const heap = new Heap(() => answer(calls++));
  const items = Array.from({ length: 7000 }, (_, i) => i);
  for (const item of items) heap.push(item);
  expect(items.map(() => heap.pop()).sort(ascending)).toEqual(items);
});

test('a large Heap stays sorted as runs end and others begin, though pops throw', () => {
  let fuse = -1;
  const heap = new Heap((a, b) => {
    if (fuse-- === 0) throw new Error('boom');
    return a - b;
  });
  let model = [];
  let throws = 0;
  for (const [round, pops] of [9000, 3000, 18_000, 1000, 19_000].entries()) {
    const added = Array.from({ length: 10_000 }, (_, i) => (i >> 1) + ((i * 7919) % 500) + round);
    for (const item of added) heap.push(item);
    model = [...model, ...added].sort(ascending);
    const popped = [];
    for (let tries = 0; popped.length < pops; tries++) {
      fuse = tries % 50;
      try {
        popped.push(heap.pop());
      } catch {
        throws++;
      }
    }
    fuse = -1;
    expect(String(popped)).toBe(String(model.splice(0, pops)));
  }
  expect([heap.size, throws > 100]).toEqual([0, true]);
});

test('items that outstay their neighbours do not keep a whole run of memory each', () => {
  const used = () => [gc(), process.memoryUsage().heapUsed][1];
  const heap = new Heap(ascending);
  const rounds = (count) => {
    for (let round = 0; round < count; round++) {
      for (let i = 0; i < 2100; i++) heap.push(i < 2 ? 9999 : i);
      for (let i = 2; i < 2100; i++) heap.pop();
    }
  };
  rounds(20);
  const before = used();
  rounds(200);
  expect(used() - before).toBeLessThan(200 * 4096);
  expect(heap.size).toBe(440);
});

test('Heap.from compares fewer than twice for each item', () => {
  let calls = 0;
  const items = Array.from({ length: 10_000 }, (_, i) => -i);
  Heap.from(items, (a, b) => ++calls && a - b);
  expect(calls).toBeLessThan(2 * items.length);
  expect(items[1]).toBe(-1);
});

test('IndexedHeap agrees with a map of handles', () => {
  fc.assert(
    fc.property(steps('push', 'push', 'push', 'pop', 'update', 'fix', 'remove'), (list) => {
      const heap = new IndexedHeap(byKey, { stable: true });
      const live = new Map();
      for (const [step, key, pick] of list) {
        let handle = [...live.keys()][pick % live.size];
        const item = { key };
        if (step === 'push' || handle === undefined) {
          live.set(heap.push(item), item);
        } else if (step === 'update') {
          heap.update(handle, item);
          live.set(handle, item);
        } else if (step === 'fix') {
          handle.item.key = key;
          heap.fix(handle);
        } else {
          if (step === 'pop') [handle] = [...live].sort((a, b) => byKey(a[1], b[1]))[0];
          expect(step === 'pop' ? heap.pop() : heap.remove(handle)).toBe(live.get(handle));
          expect(heap.has(handle)).toBe(false);
          live.delete(handle);
        }
      }
      expect([...heap.handles()].every((handle) => live.has(handle) && heap.has(handle))).toBe(
        true,
      );
      for (const item of [...live.values()].sort(byKey)) expect(heap.pop()).toBe(item);
    }),
    RUNS,
  );
});

test('IndexedHeap refuses a stale or foreign handle, even when its place is taken', () => {
  const heap = new IndexedHeap(ascending);
  const cleared = heap.push(0);
  heap.clear();
  const [popped, removed] = [heap.push(1), heap.push(2)];
  heap.pop();
  heap.remove(removed);
  const kept = heap.push(3);
  const foreign = new IndexedHeap().push(3);
  for (const handle of [cleared, popped, removed, foreign, { ...kept }, undefined, null, 0]) {
    expect(heap.has(handle)).toBe(false);
    for (const method of ['update', 'fix', 'remove']) {
      expect(() => heap[method](handle, 9)).toThrow(HandleError);
    }
  }
  expect([...heap]).toEqual([3]);
});

test('a refused update keeps the old item', () => {
  const heap = IndexedHeap.fromJSON([1, 2]);
  const handle = heap.push(3);
  expect(() => heap.update(handle, 'x')).toThrow(TypeError);
  expect([handle.item, ...heap]).toEqual([3, 1, 2, 3]);
});
