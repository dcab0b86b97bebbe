import * as queues from '@syncraft/queues';

const types = { ...queues };
const attach = (handle) => types[handle.kind].from(handle);
const nap = new Int32Array(new SharedArrayBuffer(4));

/** Leaves the core to a thread that can make progress. */
function idle() {
  Atomics.wait(nap, 0, 0, 0.05);
}

export function produce(handle, id, count) {
  const queue = attach(handle);
  for (let n = 0; n < count; n++) {
    const item = { id, n, sum: id + n };
    if (!queue.tryPush) queue.push(item);
    else while (!queue.tryPush(item)) idle();
  }
}

/** Takes items, singly and in batches, until all threads together have `total`. */
export function consume(handle, taken, total) {
  const queue = attach(handle);
  const [one, many] = queue.pop ? ['pop', 'popMany'] : ['shift', 'shiftMany'];
  const seen = [];
  for (let round = 0; Atomics.load(taken, 0) < total; round++) {
    const items = round % 2 ? queue[many](5) : [queue[one]()].filter(Boolean);
    for (const { id, n, sum } of items) seen.push(sum === id + n ? id * total + n : -1);
    if (items.length === 0) idle();
    else Atomics.add(taken, 0, items.length);
  }
  return Int32Array.from(seen);
}

export function call(handle, method, ...args) {
  return attach(handle)[method](...args);
}

export function sendEvents(handle, count) {
  const events = attach(handle);
  for (let i = 0; i < count; i++) events.send();
}

export async function countEvents(handle, isBlocking) {
  const events = attach(handle);
  let total = 0;
  if (!isBlocking) for await (const count of events) total += count;
  try {
    for (;;) total += events.receiveSync();
  } catch (error) {
    if (error instanceof queues.ClosedError) return total;
    throw error;
  }
}

export function broadcastAll(handle, id, count) {
  const broadcast = attach(handle);
  return Array.from({ length: count }, (_, n) => [broadcast.send(`${id}é${n}`), `${id}é${n}`]);
}

export async function listen(handle, isBlocking, last) {
  const subscription = attach(handle).subscribe({ from: 0 });
  const messages = [];
  while (subscription.position <= last) {
    messages.push(isBlocking ? subscription.receiveSync() : await subscription.receive());
  }
  return messages;
}
