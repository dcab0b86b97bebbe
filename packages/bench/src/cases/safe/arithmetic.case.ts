import { int32, uint8 } from '@syncraft/safe';
import { defineCase } from '../../index.js';

const START = int32.max - 1000;

export default defineCase<{ mixed: boolean }>({
  title: 'Add to a 32-bit total that stops at its limit',
  unit: 'addition',
  variants: [{ mixed: false }, { mixed: true }],
  extra: true,
  step: 2,
  expected: (n) => Math.min(START + n / 2, int32.max),
  implementations: {
    'int32.saturating': {
      mix() {
        for (let i = 0; i < 20_000; i++) uint8.saturating.add(i & 0xff, uint8.checked.add(1, 2));
      },
      setup: () => ({
        run(n) {
          let total = START;
          for (let i = 0; i < n; i++) total = int32.saturating.add(total, i & 1);
          return total;
        },
      }),
    },
    'Math.min': {
      role: 'floor',
      setup: () => ({
        run(n) {
          let total = START;
          for (let i = 0; i < n; i++) total = Math.min(total + (i & 1), 0x7fff_ffff);
          return total;
        },
      }),
    },
  },
});
