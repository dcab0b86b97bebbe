import { inspect } from 'node:util';
import { CapacityError } from '@syncraft/queues';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const STEPS = ['push', 'push', 'push', 'push', 'shift', 'shift', 'shiftMany', 'clear'];

/**
 * What every `Queue` promises. `whenFull` is what a push past the capacity does; `fromJSON` makes a
 * queue of that capacity for numbers.
 */
export function queueContract(Type, whenFull: 'grows' | 'overwrites' | 'refuses') {
  const fromJSON = (json, capacity = 4) => Type.fromJSON(json, { capacity, value: 'float64' });

  describe(`${Type.name} is a Queue`, () => {
    test('it agrees with an array', () => {
      const step = fc.tuple(fc.constantFrom(...STEPS), fc.double(), fc.nat(3));
      const steps = fc.array(step, { maxLength: 200, size: 'max' });
      fc.assert(
        fc.property(fc.constantFrom(1, 3, 8), steps, (capacity, list) => {
          const queue = fromJSON([], capacity);
          const model = [];
          const [seen, expected] = [[], []];
          for (const [name, item, max] of list) {
            const isFull = model.length === capacity;
            if (name === 'push' && isFull && whenFull === 'refuses') {
              expect(() => queue.push(item)).toThrow(CapacityError);
            } else if (name === 'push') {
              queue.push(item);
              model.push(item);
              if (isFull && whenFull === 'overwrites') model.shift();
            } else if (name === 'shift') {
              seen.push(queue.shift('none'));
              expected.push(model.shift() ?? 'none');
            } else if (name === 'shiftMany') {
              seen.push(queue.shiftMany(max));
              expected.push(model.splice(0, max));
            } else if (max === 0) {
              queue.clear();
              model.length = 0;
            }
            seen.push(queue.size, queue.peek('none'), queue.includes(item));
            expected.push(model.length, model[0] ?? 'none', model.includes(item));
          }
          expect([seen, [...queue], queue.toArray(), queue.shiftMany()]).toEqual([
            expected,
            model,
            model,
            model,
          ]);
        }),
        { seed: 5, numRuns: 25 },
      );
    });

    test('falsy items are items', () => {
      const items = [0, -0, Number.NaN];
      const queue = fromJSON(items);
      expect([queue.includes(Number.NaN), queue.peek('none')]).toEqual([true, 0]);
      expect([...items, 0].map(() => queue.shift())).toEqual([...items, undefined]);
    });

    test('includes takes an equality, with the held item first', () => {
      const queue = fromJSON([10, 20]);
      expect(queue.includes(2, (held, sought) => held === sought * 10)).toBe(true);
      expect(queue.includes(10, () => false)).toBe(false);
    });

    test('it is stored and printed as its items', () => {
      const queue = fromJSON([1, 2]);
      expect(JSON.stringify(queue)).toBe('[1,2]');
      expect(inspect(queue)).toMatch(new RegExp(`^${Type.name}\\(2(/4)?\\) \\[ 1, 2 \\]$`));
    });

    test('bad arguments are named, and change nothing', () => {
      const queue = fromJSON([1]);
      for (const max of [-1, 0.5, Number.NaN])
        expect(() => queue.shiftMany(max)).toThrow(RangeError);
      expect(() => queue.shiftMany('1')).toThrow(/max.*"1"/);
      expect(() => queue.includes(1, 0)).toThrow(/equals must be a function/);
      expect(() => fromJSON('12')).toThrow(/json must be an array/);
      expect([...queue]).toEqual([1]);
      if (whenFull === 'grows') return;
      for (const capacity of [0, 1.5, Infinity, '4', null]) {
        expect(() => fromJSON([], capacity)).toThrow(/capacity must be/);
      }
      expect(() => new Type()).toThrow(/options must be an object/);
    });
  });
}
