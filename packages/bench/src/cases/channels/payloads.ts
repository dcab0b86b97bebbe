// Sends a list of items round and round from one thread to another. A case that uses this exports
// the four thread bodies.
import { deepStrictEqual } from 'node:assert';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { SharedChannel, type SharedChannelHandle } from '@syncraft/queues';
import { checksum, type Item } from '../../corpus.js';
import type { Context, Implementation, Params, Subject, ThreadBody } from '../../index.js';
import { flow, listen, poll } from './traffic.js';

interface ChannelEnd {
  items: Item[];
  handle: SharedChannelHandle<Item>;
}

interface PortEnd {
  items: Item[];
  port: MessagePort;
  /** Whether items cross as JSON text. */
  json: boolean;
  /** Whether the receiver polls, or takes events. */
  polled: boolean;
}

function sending(items: Item[], send: (item: Item) => void) {
  return (n: number) => {
    for (let i = 0, at = 0; i < n; i++) {
      send(items[at]);
      if (++at === items.length) at = 0;
    }
  };
}

/** Gives each item's checksum. The first pass, which is not timed, is also compared in full. */
function checking(items: Item[]): (item: Item) => number {
  let compared = 0;
  return (item) => {
    if (compared < items.length) deepStrictEqual(item, items[compared++]);
    return checksum(item);
  };
}

function receiving(receive: () => Item, check: (item: Item) => number) {
  return (n: number) => {
    let total = 0;
    for (let i = 0; i < n; i++) total = (total + check(receive())) | 0;
    return total;
  };
}

export function sendItems({ items, handle }: ChannelEnd) {
  const channel = SharedChannel.from(handle);
  return sending(items, (item) => channel.sendSync(item));
}

export function receiveItems({ items, handle }: ChannelEnd) {
  const channel = SharedChannel.from(handle);
  return receiving(() => channel.receiveSync(), checking(items));
}

export function postItems({ items, port, json }: PortEnd) {
  return sending(items, (item) => port.postMessage(json ? JSON.stringify(item) : item));
}

export function takeItems({ items, port, json, polled }: PortEnd): (n: number) => unknown {
  const check = checking(items);
  const read = json ? (text: Item) => check(JSON.parse(text as string)) : check;
  return polled ? receiving(() => poll(port), read) : (n) => listen(port, n, read);
}

async function connect<End extends { items: Item[] }>(
  context: Pick<Context, 'spawn'>,
  sender: [ThreadBody<End, unknown>, End],
  receiver: [ThreadBody<End, unknown>, End],
): Promise<Subject> {
  const subject = await flow(context, sender, receiver);
  await subject.run(sender[1].items.length);
  return subject;
}

export function throughChannel<P extends Params>(
  itemsOf: (params: P) => Item[],
  codecOf: (params: P) => 'string' | 'bytes' | 'any',
): Implementation<P> {
  return {
    setup(context) {
      const value = codecOf(context.params) as 'any';
      const { handle } = new SharedChannel<Item>({ capacity: 1024, value });
      const end = { items: itemsOf(context.params), handle };
      return connect(context, [sendItems, end], [receiveItems, end]);
    },
  };
}

export function throughPort<P extends Params>(
  itemsOf: (params: P) => Item[],
  { json = false, polled = false } = {},
): Implementation<P> {
  return {
    role: 'peer',
    setup(context) {
      const { port1, port2 } = new MessageChannel();
      const end = { items: itemsOf(context.params), json, polled };
      return connect(
        context,
        [postItems, { ...end, port: port1 }],
        [takeItems, { ...end, port: port2 }],
      );
    },
  };
}
