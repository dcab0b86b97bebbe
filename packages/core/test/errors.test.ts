import * as core from '@syncraft/core';
import { checkInteger, checkLimit, checkOneOf, describe } from '@syncraft/core/internal';
import { expect, test } from 'vitest';

const errors = { ...core };
const CODES = {
  TimeoutError: 'SYNCRAFT_TIMEOUT',
  ClosedError: 'SYNCRAFT_CLOSED',
  CapacityError: 'SYNCRAFT_CAPACITY',
  LockStateError: 'SYNCRAFT_LOCK_STATE',
  OwnerDiedError: 'SYNCRAFT_OWNER_DIED',
  HandleError: 'SYNCRAFT_HANDLE',
};

test.each(Object.entries(CODES))('%s has a stable name and code', (name, code) => {
  const error = new errors[name]('text', { cause: 1 });
  expect(error).toBeInstanceOf(Error);
  expect(error).toMatchObject({ name, code, message: 'text', cause: 1 });
});

test('instanceof holds across two copies, and only for the same error', async () => {
  const copy = await import('../src/errors/errors.js');
  expect(copy.TimeoutError).not.toBe(core.TimeoutError);
  for (const made of Object.keys(CODES)) {
    const error = new copy[made]();
    expect(error instanceof core.SyncraftError).toBe(true);
    expect(Object.keys(CODES).filter((name) => error instanceof errors[name])).toEqual([made]);
  }
});

test('look-alikes and parents are not instances', () => {
  class Slow extends core.TimeoutError {}
  expect(new Slow() instanceof core.TimeoutError).toBe(true);
  expect(new core.TimeoutError() instanceof Slow).toBe(false);
  for (const value of [null, 1, new Error(), { code: CODES.TimeoutError }]) {
    expect(value instanceof core.TimeoutError).toBe(false);
  }
});

test('a bad argument is named, with what was expected and what came', () => {
  expect(() => checkInteger('size', 1.5, 1, 8)).toThrow(
    new RangeError('size must be an integer from 1 to 8, got 1.5'),
  );
  expect(() => checkLimit('max', '3', 1)).toThrow(
    new TypeError('max must be an integer of at least 1, or Infinity, got "3"'),
  );
  expect(() => checkOneOf('mode', 'c', ['a', 'b'])).toThrow(
    'mode must be one of "a", "b", got "c"',
  );
});

test('any value can be described', () => {
  const values = [Object.create(null), new Map(), Symbol('s'), 1n, -0, () => {}, 'x'.repeat(99)];
  expect(values.map(describe)).toEqual([
    'an object',
    'an instance of Map',
    'Symbol(s)',
    '1n',
    '-0',
    'a function',
    `"${'x'.repeat(40)}"…`,
  ]);
});
