// Makes each call at every depth near the end of the stack, and prints those that went wrong.
// It is a program of its own, so that the first calls find the library's functions uncompiled.
import assert from 'node:assert/strict';
import { HEADER_WORDS, LockWord } from '@syncraft/core/internal';
import { Heap, IndexedHeap, NumericHeap, SharedHeap } from '@syncraft/heap';
import { atEveryDepth } from '@syncraft/testkit/stack';

const byValue = (a, b) => a - b;
const custom = {
  encode: (n) => new Uint8Array(Int32Array.of(n).buffer),
  decode: (bytes) => new Int32Array(bytes.buffer)[0],
};
const heaps = {
  SharedHeap: () => new SharedHeap(),
  'SharedHeap with a custom codec': () => new SharedHeap({ value: custom }),
  Heap: () => new Heap(byValue, { stable: true }),
  IndexedHeap: () => new IndexedHeap(byValue),
  NumericHeap: () => new NumericHeap(),
};
/** Each gives the items that it added and those that it removed. */
const calls = {
  pop: (heap) => [[], [heap.pop()]],
  popEntry: (heap) => [[], [heap.popEntry()[0]]],
  popMany: (heap) => [[], heap.popMany(2)],
  replace: (heap, n) => [[n], [heap.replace(n)]],
  push: (heap, n) => [[n], heap.push(n, n) && []],
  pushMany: (heap, n) => [
    [n, n],
    heap.pushMany([
      [n, n],
      [n, n],
    ]),
  ],
  withLockSync: (heap, n) => [[n], heap.withLockSync(() => heap.push(n, n))],
};

for (const [name, create] of Object.entries(heaps)) {
  for (const [method, call] of Object.entries(calls)) {
    const heap = create();
    if (!(method in heap)) continue;
    const added = Array.from({ length: 6000 }, (_, i) => (i * 7919) % 6007);
    const handles = added.map((n) => heap.push(n, n));
    let next = 0;
    const results = atEveryDepth(() => call(heap, (next++ * 7919) % 6007));
    await null;
    try {
      if (heap.handle)
        assert.equal(new LockWord(new Int32Array(heap.handle.buffer), HEADER_WORDS).holder, 0);
      const removed = results.flatMap(([, items]) => items ?? []);
      added.push(...results.flatMap(([items]) => items));
      assert.equal(heap.size, added.length - removed.length);
      if (heap.has && method === 'push') assert.ok(handles.every((handle) => heap.has(handle)));
      const rest = Array.from({ length: heap.size }, () => heap.pop());
      assert.equal(String(rest), String(rest.toSorted(byValue)));
      assert.equal(String([...removed, ...rest].sort(byValue)), String(added.sort(byValue)));
    } catch (error) {
      console.log(`${name}.${method}: ${error.message.slice(0, 100)}`);
    }
  }
}
