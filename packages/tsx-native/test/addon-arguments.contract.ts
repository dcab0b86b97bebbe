import fc from 'fast-check';
import { expect, test } from 'vitest';

/** Off the V8 heap, where the address sanitizer can see an overrun. */
const words = (...values) =>
  Object.assign(new Int32Array(new ArrayBuffer(4 * values.length)), values);
const run = () => [
  words(0, 0),
  words(8, 1, 5, 0),
  1,
  new Uint8Array(new ArrayBuffer(1)),
  new Int32Array(8),
];

const VALID = {
  exchange: () => [words(0, 0), 1, 5],
  storeFence: () => [new BigInt64Array(2), 1, 5n],
  acquire: () => [words(0, 0), 1, 2, true, 3],
  release: () => [words(0, 2), 1, 2, true],
  runLocked: () => [...run(), 1],
  runElided: () => [...run(), words(0), 0, words(0), 0, 3],
};

function oddValues() {
  const detached = new Int32Array(64);
  structuredClone(detached, { transfer: [detached.buffer] });
  const shrunk = new Int32Array(new ArrayBuffer(2 ** 16, { maxByteLength: 2 ** 16 }), 2 ** 15, 64);
  shrunk.buffer.resize(0);
  const lying = Object.defineProperty(words(0), 'length', { value: 2 ** 20 });
  return [
    ...[undefined, null, true, '1', Symbol('s'), {}, [], () => {}, new Proxy(words(0), {})],
    ...[-1, 0, 0.5, 2, 2 ** 31, 2 ** 32, 2 ** 64, Number.NaN, Infinity, -(2n ** 70n)],
    ...[detached, shrunk, lying, words(), new Int32Array(new ArrayBuffer(36), 4)],
    ...[new Uint8Array(3), new Int16Array(8), new Float64Array(8), new BigUint64Array(1)],
    ...[new DataView(new ArrayBuffer(8)), new SharedArrayBuffer(8), words(...Array(8).fill(-1))],
  ];
}

export function addonArgumentsContract(addon) {
  test.each(Object.entries(VALID))('%s survives any value in any position', (name, valid) => {
    addon[name](...valid());
    valid().forEach((_, position) => {
      const refusals = oddValues().flatMap((odd) => {
        try {
          addon[name](...valid().with(position, odd));
          return [];
        } catch (error) {
          return [error.name];
        }
      });
      expect(refusals.length).toBeGreaterThan(15);
      expect(refusals.filter((type) => type !== 'TypeError' && type !== 'RangeError')).toEqual([]);
      expect(() => addon[name](...valid().slice(0, position))).toThrow(TypeError);
    });
  });

  test('misaligned operations are refused', () => {
    const operations = new Int32Array(new ArrayBuffer(20), 4);
    expect(() => addon.runLocked(...run().with(1, operations), 1)).toThrow(/not aligned/);
  });

  test.each([
    ['an index past the end', [0, 0, 1, 0, 0, 2, 1, 0]],
    ['a negative index', [0, 0, 1, 0, 0, -1, 1, 0]],
    ['an unknown code', [0, 0, 1, 0, 5, 0, 1, 0]],
    ['too many operations', Array(257).fill([0, 0, 1, 0]).flat()],
  ])('a transaction with %s is refused and undone', (_, operations) => {
    const args = run()
      .with(1, words(...operations))
      .with(2, operations.length / 4);
    expect(() => addon.runLocked(...args, 1)).toThrow(RangeError);
    expect([...args[0]]).toEqual([0, 0]);
  });

  test('a program that rewrites itself stays inside its arrays', () => {
    const small = fc.integer({ min: -2, max: 36 });
    const program = fc.array(fc.tuple(fc.constantFrom(0, 1, 3, 8, 9, 12), small, small, small), {
      minLength: 8,
      maxLength: 8,
    });
    const property = fc.property(program, (operations) => {
      const fenced = words(7, 7, ...operations.flat(), 7, 7);
      const inner = fenced.subarray(2, -2);
      try {
        addon.runLocked(inner, inner, 8, new Uint8Array(fenced.buffer, 8, 4), new Int32Array(8), 9);
      } catch (error) {
        expect(error).toBeInstanceOf(RangeError);
      }
      expect([...fenced.subarray(0, 2), ...fenced.subarray(-2)]).toEqual([7, 7, 7, 7]);
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
}
