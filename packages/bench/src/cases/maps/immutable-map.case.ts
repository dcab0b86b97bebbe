import { ImmutableMap } from '@syncraft/maps';
import { defineCase, type Implementation } from '../../index.js';
import { fill, getting, intKeys, stringKeys, VALUES, valueSum } from './keys.js';

type Variant = { work: 'get' | 'set' | 'delete'; keys: 'string' | 'int'; size: number };

interface Persistent {
  readonly size: number;
  get(key: unknown): number | undefined;
  set(key: unknown, value: number): Persistent;
  delete(key: unknown): Persistent;
}

function using(create: () => Promise<Persistent>): Implementation<Variant> {
  return {
    async setup({ params, weigh }) {
      const keys: unknown[] = (params.keys === 'int' ? intKeys : stringKeys)(params.size);
      const empty = await create();
      const full = await weigh(params.size, () => {
        let map = empty;
        fill(keys, (key, value) => {
          map = map.set(key, value);
        });
        return map;
      });
      if (params.work === 'get') return { run: getting(full, keys) };
      const isSet = params.work === 'set';
      return {
        run(n) {
          let changed = 0;
          for (let done = 0; done < n; done += keys.length) {
            let map = isSet ? empty : full;
            for (const key of keys) map = isSet ? map.set(key, 1) : map.delete(key);
            changed += isSet ? map.size : full.size - map.size;
          }
          return changed;
        },
      };
    },
  };
}

export default defineCase<Variant>({
  title: 'Look up keys, or add or remove them one new map at a time',
  unit: 'key',
  variants: [
    { work: 'get', keys: 'string', size: 10_000 },
    { work: 'set', keys: 'string', size: 10_000 },
    { work: 'delete', keys: 'string', size: 10_000 },
    { work: 'get', keys: 'int', size: 10_000 },
    { work: 'set', keys: 'int', size: 10_000 },
    { work: 'get', keys: 'string', size: 100_000 },
    { work: 'set', keys: 'string', size: 100_000 },
  ],
  extra: ({ work, keys, size }) => work === 'delete' || keys === 'int' || size > 10_000,
  step: ({ work, size }) => (work === 'get' ? VALUES : size),
  expected: (n, { work }) => (work === 'get' ? valueSum(n) : n),
  implementations: {
    ImmutableMap: using(async () => new ImmutableMap()),
    immutable: {
      ...using(async () => (await import('immutable')).Map<unknown, number>()),
      package: 'immutable',
    },
  },
  targets: [{ of: 'ImmutableMap', vs: 'immutable', speedup: 1 }],
});
