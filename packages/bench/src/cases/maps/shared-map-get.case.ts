import { SharedMap } from '@syncraft/maps';
import { defineCase, type Implementation } from '../../index.js';
import {
  createPeer,
  fill,
  getting,
  mixCodecs,
  type Store,
  stringKeys,
  VALUES,
  valueSum,
} from './keys.js';

/**
 * A `Map` compares interned strings by address, and never reads their text. `copies` are equal strings
 * that are not the stored ones, as keys from a file, a socket or another thread are.
 */
type Variant = { size: number; keys: 'interned' | 'copies'; mixed: boolean };

function reading(create: (size: number) => Promise<Store<string>>): Implementation<Variant> {
  return {
    async setup({ params, weigh }) {
      const keys = stringKeys(params.size);
      const map = await weigh(params.size, async () => {
        const filled = await create(params.size);
        fill(keys, (key, value) => filled.set(key, value));
        return filled;
      });
      const sought =
        params.keys === 'copies' ? keys.map((key) => Buffer.from(key).toString()) : keys;
      return { run: getting(map, sought) };
    },
  };
}

const usual: Variant = { size: 200_000, keys: 'interned', mixed: false };

export default defineCase<Variant>({
  title: 'Look up short string keys, in another order than they were stored in',
  unit: 'lookup',
  variants: [
    usual,
    { ...usual, keys: 'copies' },
    { ...usual, mixed: true },
    { ...usual, size: 2000 },
    { ...usual, size: 2_000_000 },
  ],
  extra: ({ size, mixed }) => mixed || size !== usual.size,
  label: (params) =>
    params.size === usual.size && params.keys === 'copies'
      ? 'Get a number by a short key'
      : undefined,
  step: VALUES,
  expected: valueSum,
  implementations: {
    SharedMap: {
      ...reading(async () => new SharedMap({ key: 'string', value: 'int32' })),
      mix: mixCodecs,
    },
    "SharedMap, 'any'": {
      ...reading(async () => new SharedMap<string, number>()),
      only: ({ size }) => size === usual.size,
      mix: mixCodecs,
    },
    sharedmap: {
      ...reading(createPeer),
      package: 'sharedmap',
      only: ({ size }) => size <= usual.size,
    },
    Map: { ...reading(async () => new Map()), role: 'floor' },
  },
  targets: [
    { of: 'SharedMap', at: { size: usual.size, mixed: false }, vs: 'sharedmap', speedup: 2.5 },
    { of: 'SharedMap', at: { size: usual.size, mixed: false }, vs: 'Map', timeWithin: 2 },
    { of: 'SharedMap', at: { size: usual.size }, vs: 'sharedmap', speedup: 4, aim: true },
    { of: 'SharedMap', at: { size: usual.size }, vs: 'Map', timeWithin: 1.3, aim: true },
  ],
});
