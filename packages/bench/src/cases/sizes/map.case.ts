import { checksumOf } from '../../corpus.js';
import { defineCase, grid } from '../../index.js';
import { inLmdb, inSharedMap } from '../maps/payloads.js';
import { FEW_SIZES, SIZES, sizedItems } from './items.js';

type Variant = { work: 'get' | 'set'; size: number };

const items = ({ size }: Variant) => sizedItems({ data: 'text', size });

export default defineCase<Variant>({
  title: 'Get or replace text of `size` bytes by UUID, after each has been replaced three times',
  unit: 'call',
  variants: [
    ...grid({ work: ['get'] as const, size: SIZES }),
    ...grid({ work: ['set'] as const, size: FEW_SIZES }),
  ],
  step: (params) => items(params).length,
  expected: (n, params) => checksumOf(items(params), n),
  implementations: { SharedMap: inSharedMap(items), lmdb: inLmdb(items) },
});
