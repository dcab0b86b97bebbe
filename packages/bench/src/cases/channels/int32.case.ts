import type { MessagePort } from 'node:worker_threads';
import { SharedChannel, type SharedChannelHandle } from '@syncraft/queues';
import { defineCase, sumBelow, type ThreadContext } from '../../index.js';
import { flow, listenForInts, mixChannels, overPort, poll, postInts } from './traffic.js';

export { listenForInts, postInts };

export function sendInts(handle: SharedChannelHandle<number>, { index, count }: ThreadContext) {
  const channel = SharedChannel.from(handle);
  return (n: number) => {
    for (let i = index; i < n; i += count) channel.sendSync(i);
  };
}

export function receiveInts(handle: SharedChannelHandle<number>, thread: ThreadContext) {
  const channel = SharedChannel.from(handle);
  return (n: number) => {
    let total = 0;
    for (let i = thread.share(n); i > 0; i--) total = (total + channel.receiveSync()) | 0;
    return total;
  };
}

export function pollForInts(port: MessagePort) {
  return (n: number) => {
    let total = 0;
    for (let i = 0; i < n; i++) total = (total + poll<number>(port)) | 0;
    return total;
  };
}

// ringbuf.js cannot wait, so both of its ends spin.
export async function pushInts(buffer: SharedArrayBuffer) {
  const ring = new (await import('ringbuf.js')).RingBuffer(buffer, Int32Array);
  const one = new Int32Array(1);
  return (n: number) => {
    for (let i = 0; i < n; i++) {
      one[0] = i;
      while (ring.push(one) === 0);
    }
  };
}

export async function popInts(buffer: SharedArrayBuffer) {
  const ring = new (await import('ringbuf.js')).RingBuffer(buffer, Int32Array);
  const one = new Int32Array(1);
  return (n: number) => {
    let total = 0;
    for (let i = 0; i < n; i++) {
      while (ring.pop(one) === 0);
      total = (total + one[0]) | 0;
    }
    return total;
  };
}

/** Where a bare ring keeps its two counts, a cache line apart, and then its slots. */
const [TAIL, HEAD, SLOTS] = [0, 32, 64];

// One producer and one consumer that spin, each remembering the other's count. It has the fewest
// atomics, but never holds back, so it loses where cache lines are slow to cross between cores.
export function storeInts(words: Int32Array) {
  const capacity = words.length - SLOTS;
  return (n: number) => {
    let head = Atomics.load(words, HEAD);
    for (let i = 0, tail = words[TAIL]; i < n; i++) {
      while (tail - head === capacity) head = Atomics.load(words, HEAD);
      words[SLOTS + (tail % capacity)] = i;
      Atomics.store(words, TAIL, ++tail);
    }
  };
}

export function loadInts(words: Int32Array) {
  const capacity = words.length - SLOTS;
  return (n: number) => {
    let total = 0;
    for (let i = 0, head = words[HEAD], tail = head; i < n; i++) {
      while (head === tail) tail = Atomics.load(words, TAIL);
      total = (total + words[SLOTS + (head % capacity)]) | 0;
      Atomics.store(words, HEAD, ++head);
    }
    return total;
  };
}

type Variant = { pairs: number; capacity: number; mixed: boolean };

const USUAL: Variant = { pairs: 1, capacity: 1024, mixed: false };
const MIXED: Variant = { ...USUAL, mixed: true };
const PORTS = ['MessagePort', 'MessagePort, polled'];

const isUsual = ({ pairs, capacity }: Variant) => pairs === 1 && capacity === USUAL.capacity;

export default defineCase<Variant>({
  title: 'Send int32s one at a time, from `pairs` threads to as many others',
  unit: 'message',
  variants: [
    USUAL,
    MIXED,
    { ...USUAL, capacity: 10_240 },
    { ...USUAL, pairs: 2 },
    { ...USUAL, pairs: 4 },
  ],
  extra: (params) => !isUsual(params),
  label: (params) => (isUsual(params) && !params.mixed ? 'An int32 between threads' : undefined),
  expected: (n) => sumBelow(n),
  implementations: {
    SharedChannel: {
      mix: mixChannels,
      async setup(context) {
        const { capacity, pairs } = context.params;
        const channel = await context.weigh(
          capacity,
          () => new SharedChannel({ capacity, value: 'int32' }),
        );
        const { handle } = channel;
        return {
          ...(await flow(context, [sendInts, handle], [receiveInts, handle], pairs)),
          idle() {
            const receiving = channel.receive();
            return () => Promise.all([receiving, channel.send(0)]);
          },
        };
      },
    },
    MessagePort: { ...overPort(postInts, listenForInts), only: isUsual },
    'MessagePort, polled': { ...overPort(postInts, pollForInts), only: isUsual },
    'bare Atomics ring': {
      role: 'floor',
      only: (params) => isUsual(params) && !params.mixed,
      setup(context) {
        const words = new Int32Array(new SharedArrayBuffer(4 * (SLOTS + context.params.capacity)));
        return flow(context, [storeInts, words], [loadInts, words]);
      },
    },
    'ringbuf.js': {
      package: 'ringbuf.js',
      only: ({ pairs }) => pairs === 1,
      async setup(context) {
        const { RingBuffer } = await import('ringbuf.js');
        const buffer = RingBuffer.getStorageForCapacity(context.params.capacity, Int32Array);
        return flow(context, [pushInts, buffer], [popInts, buffer]);
      },
    },
  },
  targets: [
    { of: 'SharedChannel', at: USUAL, vs: PORTS, speedup: 10 },
    { of: 'SharedChannel', at: USUAL, vs: 'ringbuf.js', speedup: 1.5 },
    { of: 'SharedChannel', at: USUAL, vs: PORTS, speedup: 25, aim: true },
    { of: 'SharedChannel', at: MIXED, vs: PORTS, speedup: 25, aim: true },
    { of: 'SharedChannel', at: { pairs: 4 }, vsAt: { pairs: 1 }, speedup: 0.5, aim: true },
  ],
});
