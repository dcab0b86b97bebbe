import { OrderedSet } from '@syncraft/maps';
import { expect, test } from 'vitest';

test('sorts in place, numbers as numbers, and adds at the end afterwards', () => {
  const set = new OrderedSet([10, 9, 100]);
  expect(set.sort()).toBe(set);
  expect(JSON.stringify(set.add(1).add(9))).toBe('[9,10,100,1]');
});

test('keeps the order of ties, and shows undefined to the comparator', () => {
  const set = new OrderedSet(['bb', 'c', 'aa', undefined, 'a']);
  expect([...set.sort((a = '', b = '') => a.length - b.length)]).toEqual([
    undefined,
    'c',
    'a',
    'bb',
    'aa',
  ]);
});

test.each([
  [[2, 1, NaN]],
  [[2, 1, 'x']],
  [[{ b: 1 }, { a: 1 }]],
  [[3, '2']],
  [[1, null]],
  [[[9], [10]]],
])('%j needs a comparator', (values) => {
  const set = new OrderedSet(values);
  expect(() => set.sort()).toThrow(/compare must be given/);
  expect([...set]).toEqual(values);
});

test('orders dates, and numbers with bigints', () => {
  const dates = [new Date(2), new Date(1)];
  expect([...new OrderedSet(dates).sort()]).toEqual(dates.toReversed());
  expect([...new OrderedSet([3, 2n, 1.5]).sort()]).toEqual([1.5, 2n, 3]);
});

test('refuses a comparator that answers true or false', () => {
  const set = new OrderedSet([2, 1]);
  expect(() => set.sort((a, b) => a > b)).toThrow(/result of compare.*number.*false/);
  expect([...set]).toEqual([2, 1]);
});

test('a walk goes on through a sort, without repeats or deleted values', () => {
  const set = new OrderedSet([3, 2, 1, 0]);
  const seen = [];
  for (const value of set) {
    seen.push(value);
    set.sort().delete(1);
  }
  expect(seen).toEqual([3, 2, 0]);
});
