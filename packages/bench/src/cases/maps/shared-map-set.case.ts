import { SharedMap } from '@syncraft/maps';
import { defineCase, type Implementation } from '../../index.js';
import { createPeer, getting, mixCodecs, type Store, stringKeys } from './keys.js';

type Variant = { keys: 'new' | 'present'; mixed: boolean };

const SIZE = 200_000;
/** Keys read back after each round, to check it. */
const SAMPLE = 5000;

function writing(create: () => Promise<Store<string>>): Implementation<Variant> {
  return {
    async setup({ params }) {
      const keys = stringKeys(SIZE);
      const sample = keys.filter((_, i) => i % (SIZE / SAMPLE) === 0);
      let map = await create();
      let round = 0;
      return {
        async before() {
          round++;
          if (params.keys === 'new') map = await create();
        },
        run() {
          for (let i = 0; i < SIZE; i++) map.set(keys[i], round);
        },
        after: () => getting(map, sample)(SAMPLE) / round,
      };
    },
  };
}

export default defineCase<Variant>({
  title: 'Store 200,000 short string keys. Only sharedmap is given its size beforehand',
  unit: 'write',
  variants: [
    { keys: 'present', mixed: false },
    { keys: 'new', mixed: false },
    { keys: 'present', mixed: true },
  ],
  operations: SIZE,
  expected: () => SAMPLE,
  implementations: {
    SharedMap: {
      ...writing(async () => new SharedMap({ key: 'string', value: 'int32' })),
      mix: mixCodecs,
    },
    sharedmap: { ...writing(() => createPeer(SIZE)), package: 'sharedmap' },
    Map: { ...writing(async () => new Map()), role: 'floor' },
  },
  targets: [{ of: 'SharedMap', at: { mixed: false }, vs: 'sharedmap', speedup: 2.5 }],
});
