import { runInNewContext } from 'node:vm';
import { Heap, IndexedHeap, NumericHeap, SharedHeap } from '@syncraft/heap';
import { expect, test, vi } from 'vitest';

test("another realm's dates need no comparator", () => {
  const dates = runInNewContext('[new Date(2), new Date(1)]');
  expect(Heap.from(dates).pop()).toBe(dates[1]);
});

test.each([
  ['Heap', () => new Heap(undefined, { stabe: true })],
  ['IndexedHeap', () => new IndexedHeap(undefined, { stabe: true })],
  ['SharedHeap', () => new SharedHeap({ maxbytes: 4096 })],
])('%s warns of a misspelt option', (name, create) => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  create();
  expect(warn.mock.lastCall[0]).toMatch(new RegExp(`^${name} ignores .* Did you mean`));
  warn.mockRestore();
});

test('each class has a tag, which keeps reactive frameworks from wrapping it', () => {
  const all = [
    new Heap(),
    new IndexedHeap(),
    new NumericHeap(),
    new SharedHeap(),
    new IndexedHeap().push(1),
  ];
  expect(all.map((each) => each[Symbol.toStringTag])).toEqual([
    'Heap',
    'IndexedHeap',
    'NumericHeap',
    'SharedHeap',
    'IndexedHeapHandle',
  ]);
});
