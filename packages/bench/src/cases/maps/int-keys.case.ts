import { IntMap, SharedMap } from '@syncraft/maps';
import { defineCase, type Implementation } from '../../index.js';
import { fill, getting, intKeys, type Store, VALUES, valueSum } from './keys.js';

/** An `IntMap` packs its values while all are int32s. `values: 'any'` stores another kind first. */
type Variant = { work: 'get' | 'fill'; size: number; values: 'int32' | 'any' };

function using(createEmpty: () => Store<number>): Implementation<Variant> {
  return {
    async setup({ params: { work, size, values }, weigh }) {
      const create = (): Store<number> => {
        const created = createEmpty();
        if (values === 'any') created.set(-1, {} as number);
        return created;
      };
      const keys = intKeys(size);
      let map = create();
      if (work === 'get') {
        await weigh(size, () => {
          fill(keys, (key, value) => map.set(key, value));
          return map;
        });
        return { run: getting(map, keys) };
      }
      return {
        run(n) {
          for (let done = 0; done < n; done += size) {
            map = create();
            for (let i = 0; i < size; i++) map.set(keys[i], i % VALUES);
          }
        },
        after: (_, n) => (getting(map, keys)(size) * n) / size,
      };
    },
  };
}

const million = { size: 1_000_000 };

export default defineCase<Variant>({
  title: 'Integer keys in no order: look them up, or fill an empty map',
  unit: 'key',
  variants: [
    { work: 'get', ...million, values: 'int32' },
    { work: 'fill', ...million, values: 'int32' },
    { work: 'get', ...million, values: 'any' },
    { work: 'fill', ...million, values: 'any' },
    { work: 'get', size: 100_000, values: 'int32' },
  ],
  extra: ({ size, values }) => size < 1_000_000 || values === 'any',
  step: ({ work, size }) => (work === 'get' ? VALUES : size),
  expected: valueSum,
  implementations: {
    IntMap: using(() => new IntMap()),
    SharedMap: {
      ...using(() => new SharedMap({ key: 'int32', value: 'int32' })),
      only: ({ values }) => values === 'int32',
    },
    Map: { ...using(() => new Map()), role: 'peer' },
  },
  targets: [
    { of: 'IntMap', at: million, vs: 'Map', speedup: 1.5 },
    {
      of: 'SharedMap',
      at: { work: 'get', ...million, values: 'int32' },
      metric: 'bytes',
      atMost: 40,
    },
  ],
});
