import { deserialize, serialize } from 'node:v8';
import type { CodecSpec } from '@syncraft/codec';
import { createCoder, Memory } from '@syncraft/codec/internal';
import { defineCase, type Implementation, type Subject, sumBelow } from '../../index.js';

interface Params extends Record<string, string | number | boolean> {
  mixed: boolean;
}

type Order = ReturnType<typeof order>;

const ORDER = {
  id: 'int32',
  symbol: 'string',
  price: 'float64',
  quantity: 'int32',
  isBuy: 'boolean',
} as const;
const SYMBOLS = ['AAPL', 'MSFT', 'GOOGL', 'BRK.B'];
/** More shapes than V8 tells apart at one call site. */
const OTHER_SHAPES = 8;

function order(id: number) {
  return { id, symbol: SYMBOLS[id & 3], price: 100.25 + (id & 63), quantity: 500, isBuy: true };
}

function measure(roundTrip: (value: Order) => Order): Subject {
  return {
    run(n) {
      let total = 0;
      for (let i = 0; i < n; i++) {
        const { id, symbol } = roundTrip(order(i));
        if (symbol.length === SYMBOLS[i & 3].length) total = (total + id) | 0;
      }
      return total;
    },
  };
}

function throughSharedMemory<T>(spec: CodecSpec): (value: T) => T {
  const coder = createCoder<T>('value', spec);
  const memory = new Memory(new SharedArrayBuffer(256));
  return (value) => {
    const bytes = coder.encode(value);
    const { length } = bytes;
    bytes.copyTo(memory, 0);
    bytes.release();
    return coder.decode(memory, 0, length);
  };
}

function mixWith(create: (spec: CodecSpec) => (value: object) => unknown): void {
  for (let shape = 0; shape < OTHER_SHAPES; shape++) {
    const keys = ['a', 'b', 'c', 'd', 'e', 'f'].map((letter) => letter + shape);
    const spec = Object.fromEntries(
      keys.map((key, i) => [key, i % 2 ? 'string' : 'float64'] as const),
    );
    const value = Object.fromEntries(keys.map((key, i) => [key, i % 2 ? key : i + 0.5]));
    const roundTrip = create(spec);
    for (let i = 0; i < 1000; i++) roundTrip(value);
  }
}

function ours(spec: CodecSpec): Implementation<Params> {
  return {
    mix() {
      mixWith(throughSharedMemory);
      mixWith(() => throughSharedMemory('any'));
    },
    setup: () => measure(throughSharedMemory(spec)),
  };
}

/** Shared structures are its fastest use, though threads would have to agree on them. */
async function withMsgpackr(): Promise<<T>(value: T) => T> {
  const { Packr } = await import('msgpackr');
  const packr = new Packr({ structures: [] });
  return (value) => packr.unpack(packr.pack(value));
}

export default defineCase<Params>({
  title: 'Encode and decode a five-field object; ours also copy it to shared memory',
  unit: 'object',
  variants: [{ mixed: false }, { mixed: true }],
  extra: true,
  expected: (n) => sumBelow(n),
  implementations: {
    'record codec': ours(ORDER),
    "'any' codec": ours('any'),
    msgpackr: {
      package: 'msgpackr',
      async mix() {
        const roundTrip = await withMsgpackr();
        mixWith(() => roundTrip);
      },
      setup: async () => measure(await withMsgpackr()),
    },
    JSON: { role: 'peer', setup: () => measure((value) => JSON.parse(JSON.stringify(value))) },
    'v8.serialize': {
      role: 'peer',
      setup: () => measure((value) => deserialize(serialize(value))),
    },
  },
});
