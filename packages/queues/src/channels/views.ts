import { SELECTABLE } from './selectable.js';

const STATE = ['capacity', 'size', 'isClosed', 'isDrained'];

export const SENDER_METHODS: readonly PropertyKey[] = [
  'send',
  'trySend',
  'sendSync',
  'sendMany',
  'trySendMany',
  'sendManySync',
  'sendAll',
  'onSend',
  'toWritableStream',
  'close',
  'watchSize',
];

export const RECEIVER_METHODS: readonly PropertyKey[] = [
  'receive',
  'tryReceive',
  'receiveSync',
  'receiveMany',
  'tryReceiveMany',
  'receiveManySync',
  'peek',
  'tryPeek',
  'peekSync',
  'includes',
  'toArray',
  'clear',
  'onReceive',
  'toReadableStream',
  'watchSize',
  Symbol.asyncIterator,
];

/** A frozen object with the channel's state and those of `methods` that it has, and no others. */
export function createView<View>(channel: object, methods: readonly PropertyKey[]): View {
  const view = {};
  for (const key of [...STATE, SELECTABLE]) {
    Object.defineProperty(view, key, {
      get: () => Reflect.get(channel, key),
      enumerable: key !== SELECTABLE,
    });
  }
  for (const key of methods) {
    if (key in channel) Reflect.set(view, key, Reflect.get(channel, key).bind(channel));
  }
  return Object.freeze(view) as View;
}
