import { inspect } from 'node:util';
import { NumericHeap, SharedHeap } from '@syncraft/heap';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectReleased } from './released.js';

const priority = fc.oneof(fc.nat(5), fc.double({ noNaN: true }), fc.constant(Infinity));
const priorities = fc.array(priority, { maxLength: 80, size: 'max' });

describe.each([
  ['NumericHeap', NumericHeap],
  ['SharedHeap', SharedHeap],
])('%s', (name, Type) => {
  test('always gives an item of the lowest priority, with that priority exactly', () => {
    const steps = fc.array(fc.option(priority, { freq: 3 }), { maxLength: 150, size: 'max' });
    fc.assert(
      fc.property(priorities, steps, (start, list) => {
        const model = new Map(start.entries());
        const heap = Type.fromJSON([...model]);
        let id = start.length;
        for (const step of [...list, ...Array(start.length + list.length).fill(null)]) {
          if (step !== null) {
            heap.push(id, step);
            model.set(id++, step);
          } else if (model.size > 0) {
            const peeked = [heap.peek(), heap.peekPriority()];
            const [item, lowest] = heap.popEntry();
            expect([item, lowest]).toEqual(peeked);
            expect([lowest, heap.size]).toEqual([model.get(item), model.size - 1]);
            expect([...model.values()].some((other) => other < lowest)).toBe(false);
            model.delete(item);
          }
        }
        expect(heap.size).toBe(0);
      }),
      { seed: 5, numRuns: 30 },
    );
  });

  test('tells an undefined item from none', () => {
    const heap = new Type();
    heap.push(undefined, 1);
    expect([heap.peek('none'), heap.pop('none')]).toEqual([undefined, undefined]);
    heap.push('cleared', 1);
    heap.clear();
    expect([heap.peek('none'), heap.pop('none'), heap.size]).toEqual(['none', 'none', 0]);
    expect([heap.peekPriority(), heap.popEntry()]).toEqual([undefined, undefined]);
  });

  test('stores and prints sorted pairs, without consuming them', () => {
    const text = '[["a","-Infinity"],["b",1.5],["c","Infinity"]]';
    const heap = Type.fromJSON(JSON.parse(text).reverse());
    expect([...heap]).toEqual(['a', 'b', 'c']);
    expect(JSON.stringify(heap)).toBe(text);
    expect(inspect(heap)).toBe(
      `${name}(3) [ [ 'a', -Infinity ], [ 'b', 1.5 ], [ 'c', Infinity ] ]`,
    );
  });

  test('refuses a bad priority or entry by name', () => {
    const heap = new Type();
    expect(() => heap.push(1, Number.NaN)).toThrow(RangeError);
    expect(() => heap.push(1)).toThrow(/priority.*undefined/);
    expect(() => Type.fromJSON([[1, '2']])).toThrow(/priority.*"2"/);
    expect(() => Type.fromJSON([null])).toThrow(/entry.*null/);
    expect(() => Type.fromJSON({})).toThrow(/json/);
    expect(heap.size).toBe(0);
  });
});

test('a large NumericHeap sorts', () => {
  const numbers = Float64Array.from({ length: 20_000 }, (_, i) => Math.sin(i));
  const heap = new NumericHeap();
  for (const number of numbers) heap.push(number, number);
  expect(numbers.sort().every((number) => heap.pop() === number)).toBe(true);
});

test('a NumericHeap and its clone are independent, and let go of what they pop', async () => {
  const heap = NumericHeap.from([['kept', 2]]);
  heap.clone().push('other', 0);
  await expectReleased((item) => {
    heap.push(item, 1);
    heap.pop();
  });
  expect([...heap.entries()]).toEqual([['kept', 2]]);
});
