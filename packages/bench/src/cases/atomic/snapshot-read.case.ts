import { SharedAtomicValue } from '@syncraft/atomic';
import { defineCase, grid } from '../../index.js';
import { useEveryType } from './mix.js';

export default defineCase({
  title: 'Read a shared config that has not changed',
  unit: 'read',
  variants: grid({ mixed: [false, true] }),
  extra: true,
  expected: (n) => n,
  implementations: {
    SharedAtomicValue: {
      mix: useEveryType,
      setup() {
        const config = new SharedAtomicValue({ initial: { weight: 1, hosts: ['a', 'b'] } });
        return {
          run(n) {
            let total = 0;
            for (let i = 0; i < n; i++) total += config.load()?.weight ?? 0;
            return total;
          },
        };
      },
    },
    'bare Atomics.load': {
      role: 'floor',
      setup() {
        const words = new Int32Array(new SharedArrayBuffer(4)).fill(1);
        return {
          run(n) {
            let total = 0;
            for (let i = 0; i < n; i++) total += Atomics.load(words, 0);
            return total;
          },
        };
      },
    },
  },
  targets: [{ of: 'SharedAtomicValue', vs: 'bare Atomics.load', timeWithin: 2 }],
});
