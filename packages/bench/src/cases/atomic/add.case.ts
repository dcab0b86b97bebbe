import { SharedBigInt64, SharedFloat64, SharedInt32, SharedInt32Array } from '@syncraft/atomic';
import { defineCase, grid } from '../../index.js';
import { useEveryType } from './mix.js';

const isPlain = ({ mixed }: { mixed: boolean }) => !mixed;

export default defineCase({
  title: 'One thread adds 1 to a shared number',
  unit: 'add',
  variants: grid({ mixed: [false, true] }),
  extra: ({ mixed }) => mixed,
  expected: (n) => n,
  implementations: {
    SharedInt32: {
      mix: useEveryType,
      setup() {
        const cell = new SharedInt32();
        return {
          run(n) {
            for (let i = 0; i < n; i++) cell.add(1);
            return cell.reset();
          },
        };
      },
    },
    SharedInt32Array: {
      mix: useEveryType,
      setup() {
        const cells = new SharedInt32Array(1);
        return {
          run(n) {
            for (let i = 0; i < n; i++) cells.add(0, 1);
            return cells.reset(0);
          },
        };
      },
    },
    'bare Atomics.add': {
      role: 'floor',
      setup() {
        const words = new Int32Array(new SharedArrayBuffer(4));
        return {
          run(n) {
            for (let i = 0; i < n; i++) Atomics.add(words, 0, 1);
            return Atomics.exchange(words, 0, 0);
          },
        };
      },
    },
    SharedBigInt64: {
      only: isPlain,
      setup() {
        const cell = new SharedBigInt64();
        return {
          run(n) {
            for (let i = 0; i < n; i++) cell.add(1n);
            return Number(cell.reset());
          },
        };
      },
    },
    'bare Atomics.add, 64 bits': {
      role: 'floor',
      only: isPlain,
      setup() {
        const words = new BigInt64Array(new SharedArrayBuffer(8));
        return {
          run(n) {
            for (let i = 0; i < n; i++) Atomics.add(words, 0, 1n);
            return Number(Atomics.exchange(words, 0, 0n));
          },
        };
      },
    },
    SharedFloat64: {
      only: isPlain,
      setup() {
        const cell = new SharedFloat64();
        return {
          run(n) {
            for (let i = 0; i < n; i++) cell.add(1);
            return cell.reset();
          },
        };
      },
    },
  },
  targets: [
    { of: 'SharedInt32', vs: 'bare Atomics.add', timeWithin: 1.15 },
    { of: 'SharedInt32Array', vs: 'bare Atomics.add', timeWithin: 1.15 },
    {
      of: 'SharedBigInt64',
      at: { mixed: false },
      vs: 'bare Atomics.add, 64 bits',
      timeWithin: 1.15,
    },
  ],
});
