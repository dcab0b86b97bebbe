import { checksumOf, corpus, WORDS } from '../../corpus.js';
import { defineCase, grid, type Target } from '../../index.js';
import { inLmdb, inSharedMap } from '../maps/payloads.js';

type Variant = { work: 'get' | 'set'; data: 'lines' | 'documents' | 'texts' };

const items = ({ data }: Variant) => corpus(data);

function gets(data: Variant['data'], target: number, aim: number): Target<Variant>[] {
  const vs = data === 'documents' ? ['lmdb', 'lmdb, msgpack'] : 'lmdb';
  const comparison = { of: 'SharedMap', at: { work: 'get', data }, vs } as const;
  return [
    { ...comparison, speedup: target },
    { ...comparison, speedup: aim, aim: true },
  ];
}

const SET_AGAINST_GET = {
  of: 'SharedMap',
  at: { work: 'set', data: 'texts' },
  vsAt: { work: 'get' },
} as const;

export default defineCase<Variant>({
  title: 'Get or replace real text and documents by UUID, after each has been replaced three times',
  unit: 'call',
  variants: grid({ work: ['get', 'set'] as const, data: ['lines', 'documents', 'texts'] as const }),
  label: ({ work, data }) => `${work === 'get' ? 'Get' : 'Replace'} ${WORDS[data]}`,
  step: (params) => items(params).length,
  expected: (n, params) => checksumOf(items(params), n),
  implementations: {
    SharedMap: inSharedMap(items),
    lmdb: inLmdb(items),
    'lmdb, msgpack': { ...inLmdb(items, 'msgpack'), only: ({ data }) => data === 'documents' },
  },
  targets: [
    ...gets('lines', 2, 4),
    ...gets('documents', 1.5, 3),
    ...gets('texts', 1.2, 3),
    { ...SET_AGAINST_GET, timeWithin: 2 },
    { ...SET_AGAINST_GET, timeWithin: 1, aim: true },
  ],
});
