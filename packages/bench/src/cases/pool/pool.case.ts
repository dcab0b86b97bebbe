import { Pool } from '@syncraft/pool';
import { defineCase, grid, sumBelow } from '../../index.js';

interface Item {
  next: Item | null;
  value: number;
}

function createItem(): Item {
  return { next: null, value: 0 };
}

/** Constructors of six other shapes. */
const OTHERS = ['a', 'b', 'c', 'd', 'e', 'f'].map(
  (key) =>
    class {
      next = null;
      constructor() {
        Object.assign(this, { [key]: 0 });
      }
    },
);
const MIX_ROUNDS = 20_000;

/** Takes `held` objects, fills them, and then reads and returns them. */
function cycle(held: number, get: () => Item, put: (item: Item) => unknown) {
  const items = Array.from({ length: held }, createItem);
  return {
    run(n: number) {
      let sum = 0;
      for (let i = 0; i < n; i += held) {
        for (let j = 0; j < held; j++) {
          items[j] = get();
          items[j].value = (i + j) % held;
        }
        for (let j = 0; j < held; j++) {
          sum += items[j].value;
          put(items[j]);
        }
      }
      return sum;
    },
  };
}

export default defineCase<{ held: number; mixed?: boolean }>({
  title: 'Take an object and return it, with `held` out at a time',
  unit: 'loan',
  variants: [...grid({ held: [100, 1000] }), { held: 100, mixed: true }],
  extra: (params) => params.held > 100 || 'mixed' in params,
  step: ({ held }) => held,
  expected: (n, { held }) => (n / held) * sumBelow(held),
  implementations: {
    Pool: {
      mix() {
        for (const Other of OTHERS) {
          const pool = new Pool({ create: () => new Other() });
          for (let i = 0; i < MIX_ROUNDS; i++) pool.put(pool.get());
        }
      },
      setup({ params }) {
        const pool = new Pool({ create: createItem });
        return cycle(
          params.held,
          () => pool.get(),
          (item) => pool.put(item),
        );
      },
    },
    reusify: {
      package: 'reusify',
      async mix() {
        const { default: reusify } = await import('reusify');
        for (const Other of OTHERS) {
          const pool = reusify(Other);
          for (let i = 0; i < MIX_ROUNDS; i++) pool.release(pool.get());
        }
      },
      async setup({ params }) {
        const { default: reusify } = await import('reusify');
        const pool = reusify<Item>(
          class {
            next = null;
            value = 0;
          },
        );
        return cycle(
          params.held,
          () => pool.get(),
          (item) => pool.release(item),
        );
      },
    },
    'no pool': { role: 'floor', setup: ({ params }) => cycle(params.held, createItem, () => {}) },
  },
  targets: [{ of: 'Pool', vs: 'reusify', timeWithin: 1.5 }],
});
