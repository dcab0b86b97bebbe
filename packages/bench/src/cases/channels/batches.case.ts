import type { MessagePort } from 'node:worker_threads';
import { SharedChannel, type SharedChannelHandle } from '@syncraft/queues';
import { defineCase, type Implementation, sumBelow } from '../../index.js';
import { flow, listen, listenForInts, overPort, postInts } from './traffic.js';

export { listenForInts, postInts };

const BATCH = 256;
const CAPACITY = 4096;

function fill(batch: Int32Array, first: number): Int32Array {
  for (let i = 0; i < BATCH; i++) batch[i] = first + i;
  return batch;
}

function addUp(total: number, items: ArrayLike<number>, count: number): number {
  let sum = total;
  for (let i = 0; i < count; i++) sum = (sum + items[i]) | 0;
  return sum;
}

export function sendBatches(handle: SharedChannelHandle<number>) {
  const channel = SharedChannel.from(handle);
  const batch = new Int32Array(BATCH);
  return (n: number) => {
    for (let i = 0; i < n; i += BATCH) channel.sendManySync(fill(batch, i));
  };
}

export function receiveBatches(handle: SharedChannelHandle<number>) {
  const channel = SharedChannel.from(handle);
  return (n: number) => {
    let total = 0;
    for (let left = n; left > 0; ) {
      const items = channel.receiveManySync(BATCH);
      total = addUp(total, items, items.length);
      left -= items.length;
    }
    return total;
  };
}

export function receiveInto(handle: SharedChannelHandle<number>) {
  const channel = SharedChannel.from(handle);
  const batch = new Int32Array(BATCH);
  return (n: number) => {
    let total = 0;
    for (let left = n; left > 0; ) {
      const count = channel.receiveIntoSync(batch);
      total = addUp(total, batch, count);
      left -= count;
    }
    return total;
  };
}

export function postBatches(port: MessagePort) {
  const batch = new Int32Array(BATCH);
  return (n: number) => {
    for (let i = 0; i < n; i += BATCH) port.postMessage(fill(batch, i));
  };
}

export function listenForBatches(port: MessagePort) {
  return (n: number) => listen(port, n / BATCH, (batch: Int32Array) => addUp(0, batch, BATCH));
}

export async function pushBatches(buffer: SharedArrayBuffer) {
  const ring = new (await import('ringbuf.js')).RingBuffer(buffer, Int32Array);
  const batch = new Int32Array(BATCH);
  return (n: number) => {
    for (let i = 0; i < n; i += BATCH) {
      fill(batch, i);
      for (let sent = 0; sent < BATCH; ) sent += ring.push(batch, BATCH - sent, sent);
    }
  };
}

export async function popBatches(buffer: SharedArrayBuffer) {
  const ring = new (await import('ringbuf.js')).RingBuffer(buffer, Int32Array);
  const batch = new Int32Array(BATCH);
  return (n: number) => {
    let total = 0;
    for (let left = n; left > 0; ) {
      const count = ring.pop(batch);
      total = addUp(total, batch, count);
      left -= count;
    }
    return total;
  };
}

function receivingBy(receive: typeof receiveInto): Implementation {
  return {
    setup(context) {
      const { handle } = new SharedChannel({ capacity: CAPACITY, value: 'int32' });
      return flow(context, [sendBatches, handle], [receive, handle]);
    },
  };
}

export default defineCase({
  title: `Send int32s from thread to thread in batches of ${BATCH}`,
  unit: 'message',
  extra: true,
  step: BATCH,
  expected: (n) => sumBelow(n),
  implementations: {
    // Like ringbuf.js, it fills the caller's typed array.
    'SharedChannel, receiveInto': receivingBy(receiveInto),
    'SharedChannel, receiveMany': receivingBy(receiveBatches),
    MessagePort: overPort(postBatches, listenForBatches),
    'MessagePort, unbatched': overPort(postInts, listenForInts),
    'ringbuf.js': {
      package: 'ringbuf.js',
      async setup(context) {
        const { RingBuffer } = await import('ringbuf.js');
        const buffer = RingBuffer.getStorageForCapacity(CAPACITY, Int32Array);
        return flow(context, [pushBatches, buffer], [popBatches, buffer]);
      },
    },
  },
  targets: [
    { of: 'SharedChannel, receiveMany', vs: 'MessagePort, unbatched', speedup: 100 },
    { of: 'SharedChannel, receiveInto', vs: 'ringbuf.js', speedup: 1 },
  ],
});
