import { arrayEquals, cast, castOr, isNil } from '@syncraft/safe';
import { expect, test } from 'vitest';

const isString = (value) => typeof value === 'string';

test('isNil is true for null and undefined alone', () => {
  expect([null, undefined, 0, '', false, Number.NaN].filter(isNil)).toEqual([null, undefined]);
});

test('a cast throws or falls back', () => {
  expect([cast('', isString), castOr('a', isString, 0), castOr(1, isString, undefined)]).toEqual([
    '',
    'a',
    undefined,
  ]);
  expect(() => cast(1, isString)).toThrow(
    new TypeError('value must be accepted by isString, got 1'),
  );
  expect(() => castOr(1, 'string', 0)).toThrow(/guard must be a function/);
});

test('arrayEquals compares element by element', () => {
  expect(arrayEquals([Number.NaN, 0], new Float64Array([Number.NaN, -0]))).toBe(true);
  expect([arrayEquals([1], [1, undefined]), arrayEquals([{}], [{}])]).toEqual([false, false]);
  expect(arrayEquals([[1]], [[1]], arrayEquals)).toBe(true);
  expect(() => arrayEquals([], new Set())).toThrow(/b must be an array/);
});
