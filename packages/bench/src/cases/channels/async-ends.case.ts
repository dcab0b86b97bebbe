import { SharedChannel, type SharedChannelHandle } from '@syncraft/queues';
import { defineCase, grid, type Implementation, sumBelow } from '../../index.js';
import { flow, listenForInts, mixChannels, overPort, postInts } from './traffic.js';

export { listenForInts, postInts };

export function sendAwaiting(handle: SharedChannelHandle<number>) {
  const channel = SharedChannel.from(handle);
  return async (n: number) => {
    for (let i = 0; i < n; i++) await channel.send(i);
  };
}

export function receiveAwaiting(handle: SharedChannelHandle<number>) {
  const channel = SharedChannel.from(handle);
  return async (n: number) => {
    let total = 0;
    for (let i = 0; i < n; i++) total = (total + (await channel.receive())) | 0;
    return total;
  };
}

export function iterate(handle: SharedChannelHandle<number>) {
  const channel = SharedChannel.from(handle);
  return async (n: number) => {
    let total = 0;
    let left = n;
    for await (const value of channel) {
      total = (total + value) | 0;
      if (--left === 0) break;
    }
    return total;
  };
}

function receivingBy(receive: typeof iterate): Implementation<{ mixed: boolean }> {
  return {
    mix: mixChannels,
    setup(context) {
      const { handle } = new SharedChannel({ capacity: 1024, value: 'int32' });
      return flow(context, [sendAwaiting, handle], [receive, handle]);
    },
  };
}

export default defineCase({
  title: 'Send int32s from thread to thread, awaiting each call at both ends',
  unit: 'message',
  variants: grid({ mixed: [false, true] }),
  extra: ({ mixed }) => mixed,
  expected: (n) => sumBelow(n),
  implementations: {
    SharedChannel: receivingBy(receiveAwaiting),
    'SharedChannel, for await': receivingBy(iterate),
    MessagePort: overPort(postInts, listenForInts),
  },
  targets: [{ of: 'SharedChannel', vs: 'MessagePort', speedup: 5, aim: true }],
});
