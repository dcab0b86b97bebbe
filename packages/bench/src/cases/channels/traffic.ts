import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { SharedChannel } from '@syncraft/queues';
import type { Context, Implementation, Params, Subject, ThreadBody } from '../../index.js';

/** A five-field message. */
export interface Order {
  id: number;
  price: number;
  quantity: number;
  isOpen: boolean;
  symbol: string;
}

export const ORDER = {
  id: 'int32',
  price: 'float64',
  quantity: 'int32',
  isOpen: 'boolean',
  symbol: 'string',
} as const;

const SYMBOLS = ['ALPHA', 'BRAVO', 'DELTA', 'HOTEL'];

export function toOrder(id: number): Order {
  return { id, price: id + 0.5, quantity: id & 63, isOpen: id % 2 === 0, symbol: SYMBOLS[id & 3] };
}

/** Gives the `id` that the order was made from, if every field has arrived. */
export function fromOrder({ id, price, quantity, isOpen, symbol }: Order): number {
  const isWhole = price === id + 0.5 && quantity === (id & 63) && isOpen === (id % 2 === 0);
  return isWhole && symbol.length === 5 ? id : -1;
}

/** Rounds that make V8 optimize the library for each other codec. */
const MIX_ROUNDS = 20_000;

/** Runs other codecs and kinds of channel through the library, as a whole program would. */
export async function mixChannels(): Promise<void> {
  const traffic: [SharedChannel<unknown>, (i: number) => unknown][] = [
    [new SharedChannel({ capacity: 4, value: 'int32' }), (i) => i],
    [new SharedChannel({ capacity: 4, value: 'float64' }), (i) => i / 4],
    [new SharedChannel({ capacity: 4, value: 'string' }), String],
    [new SharedChannel({ capacity: 4, value: { x: 'int32', y: 'int32' } }), (x) => ({ x, y: 1 })],
    [new SharedChannel({ capacity: 4, overflow: 'drop-oldest' }), (i) => [i, { name: 'a' }]],
  ];
  for (let i = 0; i < MIX_ROUNDS; i++) {
    for (const [channel, make] of traffic) {
      channel.sendSync(make(i));
      await channel.send(make(i));
      channel.receiveSync();
      await channel.receive();
    }
  }
}

type Body<Data> = ThreadBody<Data, unknown>;

/** Senders and receivers on threads of their own. The outcome is the receivers' wrapped sum. */
export async function flow<Data>(
  { spawn }: Pick<Context, 'spawn'>,
  [send, sendData]: [Body<Data>, Data],
  [receive, receiveData]: [Body<Data>, Data],
  pairs = 1,
): Promise<Subject> {
  const [senders, receivers] = await Promise.all([
    spawn(send, pairs, sendData as never),
    spawn(receive, pairs, receiveData as never),
  ]);
  const run = async (n: number): Promise<number> => {
    const [sums] = await Promise.all([receivers.run(n), senders.run(n)]);
    return (sums as number[]).reduce((total, part) => (total + part) | 0, 0);
  };
  return { run };
}

/** The peer that every case here has: one `postMessage` for each message. */
export function overPort<P extends Params>(
  send: Body<MessagePort>,
  receive: Body<MessagePort>,
): Implementation<P> {
  return {
    role: 'peer',
    setup(context) {
      const { port1, port2 } = new MessageChannel();
      return flow(context, [send, port1], [receive, port2]);
    },
  };
}

/** Sums `n` messages as events. */
export function listen<M>(port: MessagePort, n: number, read: (message: M) => number) {
  return new Promise<number>((resolve) => {
    let total = 0;
    let left = n;
    port.on('message', function onMessage(message: M) {
      total = (total + read(message)) | 0;
      if (--left > 0) return;
      port.off('message', onMessage);
      resolve(total);
    });
  });
}

/** Takes a message without the event loop, keeping a core busy until there is one. */
export function poll<M>(port: MessagePort): M {
  for (;;) {
    const received = receiveMessageOnPort(port);
    if (received !== undefined) return received.message;
  }
}

export function postInts(port: MessagePort) {
  return (n: number) => {
    for (let i = 0; i < n; i++) port.postMessage(i);
  };
}

export function listenForInts(port: MessagePort) {
  return (n: number) => listen(port, n, (value: number) => value);
}
