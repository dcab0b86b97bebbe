import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { inspect, promisify } from 'node:util';
import {
  CapacityError,
  CircularArray,
  CircularSlice,
  ClampedArray,
  ClampedSlice,
} from '@syncraft/safe';
import { bundle } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';

const INDICES = [-4, -3, -1, -0, 2, 3, 7, 2 ** 53];

describe.each([
  [ClampedArray, 'aaaacccc'],
  [ClampedSlice, 'aaaacccc'],
  [CircularArray, 'cacacabc'],
  [CircularSlice, 'cacacabc'],
])('%o', (Type, found) => {
  test('every integer finds an item, for get and set alike', () => {
    expect(INDICES.map((index) => new Type('abc').get(index)).join('')).toBe(found);
    INDICES.forEach((index, i) => {
      expect([...new Type('abc').set(index, '_')].join('')).toBe('abc'.replace(found[i], '_'));
    });
  });

  test('refuses an index that is no integer', () => {
    const items = new Type('abc');
    expect(() => items.set(0.5, '_')).toThrow(RangeError);
    expect(() => items.get(Number.NaN)).toThrow(/index.*NaN/);
    expect(() => items.get('1')).toThrow(TypeError);
    expect(items.toArray()).toEqual(['a', 'b', 'c']);
  });

  test('prints, and is stored as a plain array', () => {
    const items = Type.fromJSON([1, 2]);
    expect([JSON.stringify(items), inspect(items)]).toEqual(['[1,2]', `${Type.name}(2) [ 1, 2 ]`]);
    expect([...items.fill(0)]).toEqual([0, 0]);
    expect(() => Type.fromJSON('[1]')).toThrow(TypeError);
  });
});

test('an infinity can be clamped but not wrapped', () => {
  expect([-Infinity, Infinity].map((index) => new ClampedArray('ab').get(index))).toEqual([
    'a',
    'b',
  ]);
  expect(() => new CircularArray('ab').get(Infinity)).toThrow(RangeError);
});

test.each([[ClampedArray], [CircularArray]])('%o has a size from 1 to the limit', (Type) => {
  expect([...new Type(2, 'x')]).toEqual(['x', 'x']);
  for (const empty of [0, []]) expect(() => new Type(empty)).toThrow(RangeError);
  expect(() => new Type(2 ** 40, 0)).toThrow(CapacityError);
});

describe.each([[ClampedSlice], [CircularSlice]])('%o', (Type) => {
  test('grows to maxCapacity, and a refusal changes nothing', () => {
    const slice = new Type([1], { maxCapacity: 4 });
    expect([slice.pushMany(slice), slice.push(2)]).toEqual([2, 3]);
    expect(() => slice.pushMany([3, 4])).toThrow(CapacityError);
    expect(() => slice.resize(5, 0)).toThrow(CapacityError);
    slice.resize(4, 9);
    expect(() => slice.push(5)).toThrow(CapacityError);
    expect([...slice]).toEqual([1, 1, 2, 9]);
    slice.resize(3, 0);
    expect([slice.pop(), slice.size]).toEqual([2, 2]);
    expect(() => new Type([1, 2], { maxCapacity: 1 })).toThrow(CapacityError);
    expect(() => new Type([], { maxCapacity: Infinity })).toThrow(/maxCapacity/);
  });

  test('under grow, set past the end fills the gap, and other indices act as ever', () => {
    const slice = Type.fromJSON([1, 2, 3], { grow: true, fill: 0, maxCapacity: 7 });
    expect([...slice.set(5, 9).set(6, 7).set(-7, 8)]).toEqual([8, 2, 3, 0, 0, 9, 7]);
    expect([...new Type([], { grow: true }).set(1, 'b')]).toEqual([undefined, 'b']);
    slice.resize(2, 0);
    expect(() => slice.set(7, 1)).toThrow(CapacityError);
    expect(() => slice.set(4.5, 1)).toThrow(/^index must be/);
    expect(() => slice.set('4', 1)).toThrow(TypeError);
    expect([slice.size, slice.get(3)]).toEqual([2, 2]);
    expect(() => new Type([], { grow: 1 })).toThrow(/^grow must be/);
  });

  test('a failed pushMany keeps what its iterator did to the slice', () => {
    const slice = new Type([1, 2]);
    function* failing() {
      slice.pop();
      yield 'undone';
      slice.push(3);
      yield 'undone';
      throw new Error('failed');
    }
    expect(() => slice.pushMany(failing())).toThrow('failed');
    expect([...slice]).toEqual([1, 3]);
  });

  test('has nothing to get or set when empty', () => {
    const slice = new Type([1]);
    slice.clear();
    expect([slice.get(3), slice.pop('none')]).toEqual([undefined, 'none']);
    expect(() => slice.set(0, 1)).toThrow(RangeError);
  });
});

test('a slice in a small heap throws before the process runs out of memory', async () => {
  const file = fileURLToPath(await bundle(new URL('./fill-heap.program.ts', import.meta.url)));
  const { stdout } = await promisify(execFile)(process.execPath, ['--max-old-space-size=64', file]);
  expect(stdout.trim().split('\n')).toEqual(['CapacityError true', 'CapacityError false']);
});
