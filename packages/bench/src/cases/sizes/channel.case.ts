import { checksumOf } from '../../corpus.js';
import { defineCase, grid } from '../../index.js';
import { throughChannel, throughPort } from '../channels/payloads.js';
import { FEW_SIZES, SIZES, sizedItems } from './items.js';

export { postItems, receiveItems, sendItems, takeItems } from '../channels/payloads.js';

type Variant = { data: 'text' | 'bytes'; size: number };

export default defineCase<Variant>({
  title: 'Send messages of `size` bytes from thread to thread',
  unit: 'message',
  variants: [
    ...grid({ data: ['text'] as const, size: SIZES }),
    ...grid({ data: ['bytes'] as const, size: FEW_SIZES }),
  ],
  step: (params) => sizedItems(params).length,
  expected: (n, params) => checksumOf(sizedItems(params), n),
  implementations: {
    SharedChannel: throughChannel<Variant>(sizedItems, ({ data }) =>
      data === 'text' ? 'string' : 'bytes',
    ),
    'MessagePort, polled': throughPort<Variant>(sizedItems, { polled: true }),
  },
});
