import { exchange, mfence, pause, storeFence } from '@syncraft/tsx-native';
import { expect, test } from 'vitest';

export function instructionsContract() {
  test.each([
    [Int8Array, -128, 127],
    [Uint8Array, 0, 255],
    [Int32Array, -(2 ** 31), 2 ** 31 - 1],
    [Uint32Array, 0, 2 ** 32 - 1],
    [BigInt64Array, -(2n ** 63n), 2n ** 63n - 1n],
    [BigUint64Array, 0n, 2n ** 64n - 1n],
  ])('exchange and storeFence cover the range of %o, and touch one element', (Type, min, max) => {
    const whole = new Type(new SharedArrayBuffer(4 * Type.BYTES_PER_ELEMENT));
    const [array, zero] = [whole.subarray(1), whole[0]];
    storeFence(array, 1, max);
    pause();
    mfence();
    expect([exchange(array, 1, min), exchange(array, 1, max)]).toEqual([max, min]);
    let over = max;
    over++;
    expect(() => exchange(array, 1, over)).toThrow(RangeError);
    expect(() => storeFence(array, 3, max)).toThrow(/index must be an integer from 0 to 2, got 3/);
    expect([...whole]).toEqual([zero, zero, max, zero]);
  });

  test('other arrays are refused', () => {
    for (const array of [new Int16Array(1), [0], undefined, new Proxy(new Int32Array(1), {})]) {
      expect(() => exchange(array, 0, 0)).toThrow(/array must be an 8-, 32- or 64-bit/);
    }
  });
}
