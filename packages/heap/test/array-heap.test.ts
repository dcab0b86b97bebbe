import { heapFix, heapify, heapPop, heapPush, heapRemove, smallest } from '@syncraft/heap';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const RUNS = { seed: 5, numRuns: 100 };
const numbers = fc.array(fc.nat(50), { maxLength: 50, size: 'max' });
const descending = (a, b) => b - a;

test.each([undefined, descending])('every function keeps a heap (compare: %o)', (compare) => {
  const order = compare ?? ((a, b) => a - b);
  const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(50), fc.nat()), { maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(numbers, steps, (start, list) => {
      const model = [...start];
      const array = heapify([...start], compare);
      for (const [step, item, pick] of list) {
        const index = pick % array.length;
        if (step === 0 || array.length === 0) {
          heapPush(array, item, compare);
          model.push(item);
        } else if (step === 1) {
          expect(heapPop(array, compare)).toBe(model.sort(order).shift());
        } else if (step === 2) {
          model[model.indexOf(array[index])] = array[index] = item;
          heapFix(array, index, compare);
        } else {
          const [removed] = model.splice(model.indexOf(array[index]), 1);
          expect(heapRemove(array, index, compare)).toBe(removed);
        }
        expect(array.every((child, i) => !i || order(array[(i - 1) >> 1], child) <= 0)).toBe(true);
      }
      expect(array.sort(order)).toEqual(model.sort(order));
    }),
    RUNS,
  );
});

test('smallest is the start of a sort', () => {
  fc.assert(
    fc.property(numbers, fc.oneof(fc.nat(60), fc.constant(Infinity)), (items, count) => {
      expect(smallest(items.values(), count)).toEqual(
        items.toSorted((a, b) => a - b).slice(0, count),
      );
      expect(smallest(items, count, descending)).toEqual(
        items.toSorted(descending).slice(0, count),
      );
    }),
    RUNS,
  );
});

test('bad arguments are named, and change nothing', () => {
  const array = [1, 2];
  expect(heapPop([])).toBeUndefined();
  expect(() => heapify(new Set())).toThrow(/array must be an array/);
  expect(() => heapify([{}, {}])).toThrow(/unless compare is given/);
  expect(() => heapPush(array, Number.NaN)).toThrow(RangeError);
  expect(() => heapRemove(array, 2)).toThrow(/index.*0 to 1, got 2/);
  expect(() => heapFix(array, 0.5)).toThrow(RangeError);
  expect(() => smallest(array, -1)).toThrow(/count.*-1/);
  expect(() => smallest(7, 1)).toThrow(/items must be iterable/);
  expect(array).toEqual([1, 2]);
});
