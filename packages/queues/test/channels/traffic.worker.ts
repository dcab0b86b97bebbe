import { ClosedError, SharedChannel, SharedPriorityChannel, select } from '@syncraft/queues';
import { History } from '@syncraft/testkit/history';

function attach(handle) {
  return handle.kind === 'SharedChannel'
    ? SharedChannel.from(handle)
    : SharedPriorityChannel.from(handle, { priority: () => 0 });
}

/** Sizes vary with the number, so a torn or misplaced message shows. */
function toItem(channel, n) {
  return channel.handle.value === 'int32' ? n : { n, text: 'é'.repeat(n % 23) };
}

function toNumber(item) {
  if (typeof item === 'number') return item;
  if (item.text !== 'é'.repeat(item.n % 23)) throw new Error(`Message ${item.n} is torn`);
  return item.n;
}

/** Sends `count` numbers from `first`, by each sending method in turn. */
export async function produce(handle, first, count) {
  const channel = attach(handle);
  for (let n = first; n < first + count; n += 8) {
    const [a, b, c, d, ...rest] = Array.from({ length: 8 }, (_, i) => toItem(channel, n + i));
    channel.sendSync(a);
    await channel.send(b);
    if (!channel.trySend(c)) channel.sendSync(c);
    await select([channel.onSend(d)]);
    if (n % 16) channel.sendManySync(rest);
    else await channel.sendMany(rest);
  }
}

/** Receives until the channel is drained, by each receiving method in turn. */
export async function consume(handle) {
  const channel = attach(handle);
  const items = [];
  try {
    for (;;) {
      items.push(channel.receiveSync());
      items.push(await channel.receive());
      items.push(...channel.tryReceiveMany(2));
      items.push(...channel.receiveManySync(3));
      items.push(await select([channel.onReceive()]));
    }
  } catch (error) {
    if (!(error instanceof ClosedError)) throw error;
  }
  return items.map(toNumber);
}

export function tryAtRandom(handle, index, clock, calls) {
  const history = new History(index, clock);
  const channel = history.record(attach(handle));
  for (let i = 0; i < calls; i++) {
    if (Math.imul(i + index * calls, 0x9e3779b1) < 0) channel.trySend(index * calls + i);
    else channel.tryReceive();
  }
  return history.text;
}

/** Sends and receives until terminated. `progress` holds the last number sent and the last received. */
export function churn(handle, progress) {
  const channel = attach(handle);
  for (let n = 1; ; n++) {
    channel.sendSync(toItem(channel, n));
    Atomics.store(progress, 0, n);
    if (n > 2) Atomics.store(progress, 1, toNumber(channel.receiveSync()));
  }
}

export function close(handle) {
  attach(handle).close(new RangeError('from a worker'));
}
