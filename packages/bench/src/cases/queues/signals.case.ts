import { EventEmitter, on } from 'node:events';
import { Broadcast, EventQueue, SharedBroadcast, SharedEventQueue } from '@syncraft/queues';
import { defineCase, type Implementation } from '../../index.js';

/** Signals sent before the listener runs. */
const BURST = 64;

interface Signal {
  send(): unknown;
  /** Resolves with 1 for each signal. */
  receive(): Promise<number>;
}

function signalling(create: () => Signal): Implementation {
  return {
    setup() {
      const signal = create();
      return {
        async run(n) {
          let received = 0;
          for (let sent = 0; sent < n; sent += BURST) {
            for (let i = 0; i < BURST; i++) signal.send();
            for (let i = 0; i < BURST; i++) received += await signal.receive();
          }
          return received;
        },
        idle() {
          const waiting = signal.receive();
          return () => Promise.all([waiting, signal.send()]);
        },
      };
    },
  };
}

function subscribed(broadcast: Broadcast<number> | SharedBroadcast<number>): Signal {
  const subscription = broadcast.subscribe();
  return {
    send: () => broadcast.send(1),
    receive: () => subscription.receive().then(({ value }) => value),
  };
}

export default defineCase({
  title: 'Send signals in bursts of 64 and await each, in one thread',
  unit: 'signal',
  extra: true,
  step: BURST,
  expected: (n) => n,
  implementations: {
    EventQueue: signalling(() => new EventQueue()),
    SharedEventQueue: signalling(() => new SharedEventQueue()),
    Broadcast: signalling(() => subscribed(new Broadcast({ capacity: BURST }))),
    SharedBroadcast: signalling(() =>
      subscribed(new SharedBroadcast({ capacity: BURST, value: 'int32' })),
    ),
    'events.on': {
      role: 'peer',
      ...signalling(() => {
        const emitter = new EventEmitter();
        const events = on(emitter, 'signal');
        return {
          send: () => emitter.emit('signal', 1),
          receive: () => events.next().then(({ value }) => value[0]),
        };
      }),
    },
    'bare await': { role: 'floor', ...signalling(() => ({ send() {}, receive: async () => 1 })) },
  },
});
