import type { MessagePort } from 'node:worker_threads';
import { SharedChannel, type SharedChannelHandle } from '@syncraft/queues';
import { defineCase, grid, type Implementation, sumBelow } from '../../index.js';
import {
  flow,
  fromOrder,
  listen,
  mixChannels,
  ORDER,
  type Order,
  overPort,
  poll,
  toOrder,
} from './traffic.js';

export function sendOrders(handle: SharedChannelHandle<Order>) {
  const channel = SharedChannel.from(handle);
  return (n: number) => {
    for (let i = 0; i < n; i++) channel.sendSync(toOrder(i));
  };
}

export function receiveOrders(handle: SharedChannelHandle<Order>) {
  const channel = SharedChannel.from(handle);
  return (n: number) => {
    let total = 0;
    for (let i = 0; i < n; i++) total = (total + fromOrder(channel.receiveSync())) | 0;
    return total;
  };
}

export function postOrders(port: MessagePort) {
  return (n: number) => {
    for (let i = 0; i < n; i++) port.postMessage(toOrder(i));
  };
}

export function listenForOrders(port: MessagePort) {
  return (n: number) => listen(port, n, fromOrder);
}

export function pollForOrders(port: MessagePort) {
  return (n: number) => {
    let total = 0;
    for (let i = 0; i < n; i++) total = (total + fromOrder(poll(port))) | 0;
    return total;
  };
}

function withCodec(value: 'any' | typeof ORDER): Implementation<{ mixed: boolean }> {
  return {
    mix: mixChannels,
    setup(context) {
      const { handle } = new SharedChannel<Order>({ capacity: 1024, value });
      return flow(context, [sendOrders, handle], [receiveOrders, handle]);
    },
  };
}

const PORTS = ['MessagePort', 'MessagePort, polled'];

export default defineCase({
  title: 'Send five-field objects from thread to thread',
  unit: 'message',
  variants: grid({ mixed: [false, true] }),
  extra: ({ mixed }) => mixed,
  label: ({ mixed }) =>
    !mixed ? 'A five-field object between threads, by a record codec' : undefined,
  expected: (n) => sumBelow(n),
  implementations: {
    'SharedChannel, record': withCodec(ORDER),
    'SharedChannel, any': withCodec('any'),
    MessagePort: overPort(postOrders, listenForOrders),
    'MessagePort, polled': overPort(postOrders, pollForOrders),
  },
  targets: [
    { of: 'SharedChannel, any', at: { mixed: false }, vs: PORTS, speedup: 2.5 },
    { of: 'SharedChannel, record', at: { mixed: false }, vs: PORTS, speedup: 6 },
    { of: 'SharedChannel, any', vs: PORTS, speedup: 4, aim: true },
    { of: 'SharedChannel, record', vs: PORTS, speedup: 12, aim: true },
  ],
});
