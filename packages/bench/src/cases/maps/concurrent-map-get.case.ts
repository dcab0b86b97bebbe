import { arrayHasher, ConcurrentMap, HashMap } from '@syncraft/maps';
import { defineCase, type Implementation } from '../../index.js';
import { fill, getting, type Store, stringKeys, VALUES, valueSum } from './keys.js';

type Variant = { size: number; mixed: boolean };

function reading(create: () => Store<string>): Implementation<Variant> {
  return {
    setup({ params }) {
      const keys = stringKeys(params.size);
      const map = create();
      fill(keys, (key, value) => map.set(key, value));
      return { run: getting(map, keys) };
    },
    mix() {
      const pairs = new ConcurrentMap<number[], number>(null, { hasher: arrayHasher() });
      for (let i = 0; i < 50_000; i++) pairs.set([i % 100, 1], i).get([i % 150, 1]);
    },
  };
}

export default defineCase<Variant>({
  title: 'Look up string keys in one thread',
  unit: 'lookup',
  variants: [
    { size: 20_000, mixed: false },
    { size: 20_000, mixed: true },
    { size: 200_000, mixed: false },
  ],
  extra: ({ size, mixed }) => mixed || size > 20_000,
  step: VALUES,
  expected: valueSum,
  implementations: {
    ConcurrentMap: reading(() => new ConcurrentMap()),
    HashMap: reading(() => new HashMap()),
    Map: { ...reading(() => new Map()), role: 'floor' },
  },
  targets: [{ of: 'ConcurrentMap', vs: 'Map', timeWithin: 1.2 }],
});
