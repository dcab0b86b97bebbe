import { checksumOf, corpus, type DataName, WORDS } from '../../corpus.js';
import { defineCase, grid, type Target } from '../../index.js';
import { throughChannel, throughPort } from '../channels/payloads.js';

export { postItems, receiveItems, sendItems, takeItems } from '../channels/payloads.js';

type Variant = { data: DataName };

/** The rate against the fastest peer: the target, and then the aim. */
const WANTED: Record<DataName, [number, number]> = {
  lines: [4, 8],
  japanese: [4, 8],
  russian: [4, 8],
  texts: [1, 2],
  documents: [1.5, 3],
  rows: [2.5, 5],
  bytes: [1, 2],
};

const PORTS = ['MessagePort', 'MessagePort, polled'];
const JSON_PORTS = ['JSON over MessagePort', 'JSON over MessagePort, polled'];

const items = ({ data }: Variant) => corpus(data);
const isJson = ({ data }: Variant) => data === 'documents' || data === 'rows';
const variants = grid({ data: Object.keys(WANTED) as DataName[] });

export default defineCase<Variant>({
  title: 'Send real text, documents, rows and bytes from thread to thread',
  unit: 'message',
  variants,
  label: ({ data }) => `Send ${WORDS[data]}`,
  step: (params) => items(params).length,
  expected: (n, params) => checksumOf(items(params), n),
  implementations: {
    SharedChannel: throughChannel(items, (params) => {
      if (isJson(params)) return 'any';
      return params.data === 'bytes' ? 'bytes' : 'string';
    }),
    "SharedChannel, 'any'": {
      ...throughChannel(items, () => 'any'),
      only: ({ data }) => data === 'lines' || data === 'texts',
    },
    MessagePort: throughPort(items),
    'MessagePort, polled': throughPort(items, { polled: true }),
    'JSON over MessagePort': { ...throughPort(items, { json: true }), only: isJson },
    'JSON over MessagePort, polled': {
      ...throughPort(items, { json: true, polled: true }),
      only: isJson,
    },
  },
  targets: variants.flatMap((at): Target<Variant>[] => {
    const [target, aim] = WANTED[at.data];
    const comparison = {
      of: 'SharedChannel',
      at,
      vs: isJson(at) ? [...PORTS, ...JSON_PORTS] : PORTS,
    };
    return [
      { ...comparison, speedup: target },
      { ...comparison, speedup: aim, aim: true },
    ];
  }),
});
