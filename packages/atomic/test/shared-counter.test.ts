import { inspect } from 'node:util';
import { HandleError, SharedCounter, SharedInt32 } from '@syncraft/atomic';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('counts, up and down, and resets', () => {
  const counter = new SharedCounter();
  counter.add();
  SharedCounter.from(structuredClone(counter.handle)).add(-3);
  expect(inspect(counter)).toBe('SharedCounter { value: -2 }');
  expect([counter.reset(), counter.load()]).toEqual([-2, 0]);
});

test.each([1, -1])("stays exact as a stripe's low word wraps, going by %d", (sign) => {
  const counter = new SharedCounter({ stripes: 1 });
  const delta = sign * (2 ** 23 - 1);
  for (let i = 1; i <= 2000; i++) {
    counter.add(delta);
    expect(counter.load()).toBe(i * delta);
  }
});

test('any mix of deltas and resets adds up', () => {
  const delta = fc.oneof(
    fc.integer({ min: -(2 ** 24), max: 2 ** 24 }),
    fc.integer({ min: -(2 ** 44), max: 2 ** 44 }),
  );
  const property = fc.property(fc.array(fc.option(delta), { size: 'medium' }), (steps) => {
    const counter = new SharedCounter({ stripes: 3 });
    let total = 0;
    for (const step of steps) {
      if (step === null) expect(counter.reset()).toBe(total);
      else counter.add(step);
      total = step === null ? 0 : total + step;
    }
    expect(counter.load()).toBe(total);
  });
  fc.assert(property, { seed: 1 });
});

test('refuses bad input', () => {
  const counter = new SharedCounter();
  for (const delta of [0.5, Number.NaN, 2 ** 53, '1', 1n, null]) {
    expect(() => counter.add(delta)).toThrow(/^delta must be a safe integer/);
  }
  expect(counter.load()).toBe(0);
  expect(() => new SharedCounter({ stripes: 0 })).toThrow(/^stripes must be/);
  expect(() => new SharedCounter(4)).toThrow(/^options must be/);
  expect(() => counter.recover(-1)).toThrow(/^threadId/);
  expect(() => SharedCounter.from(new SharedInt32().handle)).toThrow(HandleError);
});
