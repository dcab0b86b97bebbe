import {
  SharedAtomicValue,
  SharedBigInt64,
  SharedBigUint64,
  SharedBoolean,
  SharedFloat64,
  SharedInt32,
  SharedInt32Array,
  SharedUint32,
} from '@syncraft/atomic';

/** Calls that take every type through the code they share, often enough for V8 to note it. */
const CALLS = 2000;

export function useEveryType(): void {
  const numbers = [new SharedInt32(), new SharedUint32(), new SharedFloat64()];
  const bigints = [new SharedBigInt64(), new SharedBigUint64()];
  const list = new SharedInt32Array(1);
  const flag = new SharedBoolean();
  const text = new SharedAtomicValue({ value: 'string' });
  for (let i = 0; i < CALLS; i++) {
    for (const cell of numbers) cell.store(cell.add(1) - cell.load());
    for (const cell of bigints) cell.store(cell.add(1n) - cell.load());
    list.add(0, 1);
    flag.store(!flag.load());
    text.store(text.load('a'));
  }
}
