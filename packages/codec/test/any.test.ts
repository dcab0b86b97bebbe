import { isDeepStrictEqual } from 'node:util';
import { createCoder, Memory } from '@syncraft/codec/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('any value comes back exactly', () => {
  const memory = new Memory(new SharedArrayBuffer(1 << 20));
  const coder = createCoder('value', { a: 'any', s: 'string', n: 'int32' });
  const text = fc.string({
    unit: fc.nat(0xffff).map((c) => String.fromCharCode(c)),
    maxLength: 200,
    size: 'max',
  });
  fc.assert(
    fc.property(
      fc.anything({
        withBigInt: true,
        withMap: true,
        withSet: true,
        withTypedArray: true,
        withNullPrototype: true,
        withUnicodeString: true,
      }),
      text,
      (a, s) => {
        const out = coder.encode({ s, a, n: 1 });
        out.copyTo(memory, 3);
        expect(isDeepStrictEqual(coder.decode(memory, 3, out.length), { a, s, n: 1 })).toBe(true);
        out.release();
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
