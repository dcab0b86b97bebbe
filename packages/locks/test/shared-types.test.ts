import { inspect } from 'node:util';
import * as locks from '@syncraft/locks';
import { describe, expect, test } from 'vitest';
import { sharedInts } from './fixtures.js';

const TYPES = { ...locks };
const COUNTED = ['Semaphore', 'Barrier', 'SharedSemaphore', 'SharedBarrier'];
const UNGUARDED = [
  'SharedSemaphore',
  'SharedBarrier',
  'SharedCond',
  'SharedGate',
  'SharedWaitGroup',
  'SharedRateLimiter',
];
const classes = Object.keys(locks).filter((name) => /^[A-Z]/.test(name) && !name.endsWith('Error'));
const shared = classes.filter((name) => name.startsWith('Shared'));
const create = (name) =>
  new TYPES[name](COUNTED.includes(name) ? 2 : name.endsWith('Limiter') ? { rate: 1 } : undefined);

test.each(classes)('%s prints under its own name', (name) => {
  expect(inspect(create(name))).toMatch(new RegExp(`^${name}(\\(0\\))? [{[]`));
  // Vue leaves an object with a tag of its own unproxied.
  expect(Object.prototype.toString.call(create(name))).toBe(`[object ${name}]`);
});

describe.each(shared)('%s', (name) => {
  test('from takes its own handles and no others', () => {
    const Type = TYPES[name];
    const { handle } = create(name);
    const foreign = create(name === 'SharedGate' ? 'SharedCond' : 'SharedGate').handle;
    expect(Type.from(structuredClone(handle))).toBeInstanceOf(Type);
    const bad = [
      undefined,
      foreign,
      { ...handle, version: 0 },
      { ...handle, buffer: foreign.buffer },
    ];
    for (const each of bad) expect(() => Type.from(each)).toThrow(locks.HandleError);
  });

  test('recover checks its argument, and finds nothing for a stranger', () => {
    expect(() => create(name).recover(-1)).toThrow(/threadId.*-1/);
    expect(create(name).recover(999)).toBe(false);
  });
});

test.each(shared.filter((name) => !UNGUARDED.includes(name)))(
  '%s guards only shared memory',
  (name) => {
    const Type = TYPES[name];
    for (const value of [new Int32Array(1), 5, null, new SharedArrayBuffer(4)]) {
      expect(() => new Type(value)).toThrow(/value must be a typed array or DataView on a Shared/);
    }
    const { handle } = new Type(new DataView(sharedInts(1).buffer));
    expect(() => Type.from({ ...handle, value: [0] })).toThrow(locks.HandleError);
  },
);

test.each(COUNTED)('%s refuses a count it cannot honour', (name) => {
  for (const count of [0, -1, 1.5, Number.NaN, Infinity]) {
    expect(() => new TYPES[name](count)).toThrow(RangeError);
  }
  expect(() => new TYPES[name]('2')).toThrow(TypeError);
});
