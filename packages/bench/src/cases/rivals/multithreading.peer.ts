import type { Mutex, Receiver, Sender } from 'multithreading';
import { type Addition, type Context, sum, type ThreadContext } from '../../index.js';
import { tallyShares } from '../locks/shares.js';

interface Envelopes {
  serialize(value: unknown): [envelope: unknown];
  deserialize<T>(envelope: unknown): T;
}

/**
 * The library, and the functions by which its own `spawn` hands a primitive to a thread. Using them
 * lets it run on the same warmed threads as the others, whatever the size of its pool.
 */
async function load() {
  const library = await import('multithreading');
  const envelopes = new URL('../lib/shared.js', import.meta.resolve('multithreading'));
  return { ...library, ...((await import(envelopes.href)) as Envelopes) };
}

function loadOrSkip(skip: Context['skip']) {
  if (Number.parseInt(process.versions.node, 10) < 22) skip('it needs Node 22');
  return load();
}

export async function sendWithMultithreading(envelope: unknown, { index, count }: ThreadContext) {
  const sender = (await load()).deserialize<Sender<number>>(envelope);
  return (n: number) => {
    for (let i = index; i < n; i += count) sender.blockingSend(i);
  };
}

export async function receiveWithMultithreading(envelope: unknown, thread: ThreadContext) {
  const receiver = (await load()).deserialize<Receiver<number>>(envelope);
  return (n: number) => {
    let total = 0;
    for (let i = thread.share(n); i > 0; i--) {
      const received = receiver.blockingRecv();
      if (!received.ok) throw received.error;
      total = (total + received.value) | 0;
    }
    return total;
  };
}

export async function lockWithMultithreading(data: { envelope: unknown; counter: Int32Array }) {
  const mutex = (await load()).deserialize<Mutex<void>>(data.envelope);
  const { counter } = data;
  return (n: number) => {
    for (let made = 0; ; made++) {
      const guard = mutex.blockingLock();
      const isDone = counter[0] === n;
      if (!isDone) counter[0]++;
      guard.dispose();
      if (isDone) return made;
    }
  };
}

const channel: Addition<{ pairs: number; capacity: number; mixed: boolean }> = {
  case: 'channels/int32',
  name: 'multithreading',
  package: 'multithreading',
  only: ({ mixed, capacity }) => !mixed && capacity === 1024,
  async setup({ params: { pairs, capacity }, spawn, skip }) {
    const { channel, serialize } = await loadOrSkip(skip);
    const [sender, receiver] = channel<number>(capacity);
    const senders = await spawn(sendWithMultithreading, pairs, serialize(sender)[0]);
    const receivers = await spawn(receiveWithMultithreading, pairs, serialize(receiver)[0]);
    return {
      run: async (n) => sum((await Promise.all([receivers.run(n), senders.run(n)]))[0]) | 0,
    };
  },
};

const mutex: Addition<{ threads: number }> = {
  case: 'locks/shared-mutex',
  name: 'multithreading',
  package: 'multithreading',
  async setup({ params, spawn, skip, report }) {
    const { Mutex, serialize } = await loadOrSkip(skip);
    const counter = new Int32Array(new SharedArrayBuffer(128));
    const [envelope] = serialize(new Mutex());
    const threads = await spawn(lockWithMultithreading, params.threads, { envelope, counter });
    return {
      before: () => counter.fill(0),
      run: (n) => threads.run(n),
      after: tallyShares(report),
    };
  },
};

export default [channel, mutex];
