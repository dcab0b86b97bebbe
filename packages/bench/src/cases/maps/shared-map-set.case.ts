import { SharedMap } from '@syncraft/maps';
import { defineCase, type Implementation } from '../../index.js';
import { createPeer, getting, mixCodecs, type Store, stringKeys } from './keys.js';

type Variant = { size: number; keys: 'new' | 'present'; mixed: boolean };

/** Keys read back after each round, to check it. */
const SAMPLE = 5000;
/** Keys stored in each of a few maps beforehand, so that the code for growth is compiled too. */
const WARM_UP = 50_000;

function writing(create: (size: number) => Promise<Store<string>>): Implementation<Variant> {
  return {
    async setup({ params: { size, keys: kind } }) {
      const keys = stringKeys(size);
      const sample = keys.filter((_, i) => i % (size / SAMPLE) === 0);
      let round = 0;
      const store = (into: Store<string>, n: number): void => {
        for (let i = 0; i < n; i++) into.set(keys[i], round);
      };
      for (let i = 0; i < 3; i++) store(await create(WARM_UP), WARM_UP);
      let map = await create(size);
      if (kind === 'present') store(map, size);
      return {
        async before() {
          round++;
          if (kind === 'new') map = await create(size);
        },
        run: (n) => store(map, n),
        after: () => getting(map, sample)(SAMPLE) / round,
      };
    },
  };
}

const usual: Variant = { size: 200_000, keys: 'present', mixed: false };

export default defineCase<Variant>({
  title: 'Store short string keys. Only sharedmap is given its size beforehand',
  unit: 'write',
  variants: [
    usual,
    { ...usual, keys: 'new' },
    { ...usual, mixed: true },
    { ...usual, size: 2_000_000 },
  ],
  extra: ({ size, mixed }) => mixed || size > 200_000,
  operations: ({ size }) => size,
  expected: () => SAMPLE,
  implementations: {
    SharedMap: {
      ...writing(async () => new SharedMap({ key: 'string', value: 'int32' })),
      mix: mixCodecs,
    },
    sharedmap: {
      ...writing(createPeer),
      package: 'sharedmap',
      only: ({ size }) => size === usual.size,
    },
    Map: { ...writing(async () => new Map()), role: 'floor' },
  },
  targets: [
    { of: 'SharedMap', at: { size: usual.size, mixed: false }, vs: 'sharedmap', speedup: 2.5 },
  ],
});
