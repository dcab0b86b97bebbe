import { CapacityError, HandleError, SharedMap, SharedSet } from '@syncraft/maps';
import { expect, test } from 'vitest';

test('insert says whether the value is new, by content, through any attachment', () => {
  const set = new SharedSet({ value: { x: 'int32', y: 'int32' } });
  const twin = SharedSet.from(structuredClone(set.handle));
  expect(set.insert({ x: 1, y: 2 })).toBe(true);
  const { version } = set;
  expect(twin.insert({ y: 2, x: 1 })).toBe(false);
  expect(set.version).toBe(version);
  expect(twin.exclusive((all) => all.snapshot())).toEqual(new Set([{ x: 1, y: 2 }]));
});

test('refuses a bad value by name, before it merges any', () => {
  const set = new SharedSet({ value: 'int32' });
  expect(() => set.merge([1, 'two'])).toThrow(/^value must be an int32.*"two"/);
  expect(set.size).toBe(0);
  expect(() => new SharedSet(null)).toThrow(/options.*null/);
  expect(() => new SharedSet(new Set([1]))).toThrow(/options.*merge/);
  expect(() => SharedSet.from(set.handle, null)).toThrow(/options.*null/);
  expect(() => SharedSet.from(new SharedMap().handle)).toThrow(HandleError);
});

test('stops at maxBytes', () => {
  const set = new SharedSet({ value: 'int32', maxBytes: 2048 });
  expect(() => set.merge(Array(1000).keys())).toThrow(CapacityError);
  expect(set.add(0).byteLength).toBeLessThanOrEqual(set.maxBytes);
});

test('a long value that is already there needs no room and changes nothing', () => {
  const long = 'x'.repeat(2000);
  const set = new SharedSet({ value: 'string', maxBytes: 4096 }).add(long);
  const { version } = set;
  expect([set.insert(long), set.version]).toEqual([false, version]);
});
