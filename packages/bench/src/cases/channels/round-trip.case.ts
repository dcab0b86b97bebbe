import type { MessagePort } from 'node:worker_threads';
import { SharedChannel, type SharedChannelHandle } from '@syncraft/queues';
import { defineCase, type Implementation, sumBelow, type ThreadContext } from '../../index.js';
import { flow, listen, overPort, poll } from './traffic.js';

/** One trip in this many is timed. */
const SAMPLE_EVERY = 64;

type Pair = SharedChannelHandle<number>[];

/** Makes `n` blocking trips, and sums the answers. */
function ask(trip: (question: number) => number, thread: ThreadContext) {
  return (n: number) => {
    let total = 0;
    for (let i = 0; i < n; i++) {
      const start = i % SAMPLE_EVERY === 0 ? performance.now() : 0;
      total = (total + trip(i)) | 0;
      if (start !== 0) thread.latency(performance.now() - start);
    }
    return total;
  };
}

export function askChannel(pair: Pair, thread: ThreadContext) {
  const [questions, answers] = pair.map((handle) => SharedChannel.from(handle));
  return ask((question) => {
    questions.sendSync(question);
    return answers.receiveSync();
  }, thread);
}

export function echoChannel(pair: Pair) {
  const [questions, answers] = pair.map((handle) => SharedChannel.from(handle));
  return (n: number) => {
    for (let i = 0; i < n; i++) answers.sendSync(questions.receiveSync());
  };
}

export function askPort(port: MessagePort, thread: ThreadContext) {
  return (n: number) => {
    let start = performance.now();
    port.postMessage(0);
    return listen(port, n, (answer: number) => {
      if (answer % SAMPLE_EVERY === 0) thread.latency(performance.now() - start);
      if ((answer + 1) % SAMPLE_EVERY === 0) start = performance.now();
      if (answer + 1 < n) port.postMessage(answer + 1);
      return answer;
    });
  };
}

export function echoPort(port: MessagePort) {
  return (n: number) =>
    listen(port, n, (question: number) => {
      port.postMessage(question);
      return 0;
    });
}

export function askPolling(port: MessagePort, thread: ThreadContext) {
  return ask((question) => {
    port.postMessage(question);
    return poll(port);
  }, thread);
}

export function echoPolling(port: MessagePort) {
  return (n: number) => {
    for (let i = 0; i < n; i++) port.postMessage(poll(port));
  };
}

/**
 * Milliseconds of trips before the harness's own warm-up. While V8 compiles, its thread takes one of
 * two cores, and two threads that wait for each other on the other one go several times slower.
 */
const WARM_UP_MS = 800;
/** Trips in one run of that. Each run begins with both threads asleep, which warms those paths too. */
const WARM_UP_TRIPS = 2000;

function warmed({ setup, ...rest }: Implementation): Implementation {
  return {
    ...rest,
    async setup(context) {
      const subject = await setup(context);
      const end = performance.now() + WARM_UP_MS;
      while (performance.now() < end) await subject.run(WARM_UP_TRIPS);
      return subject;
    },
  };
}

function overChannels(capacity: number): Implementation {
  return {
    setup(context) {
      const pair = [0, 1].map(() => new SharedChannel({ capacity, value: 'int32' }).handle);
      return flow(context, [echoChannel, pair], [askChannel, pair]);
    },
  };
}

export default defineCase({
  title: 'Send an int32 to another thread and wait for it to come back',
  unit: 'round trip',
  label: () => 'An int32 to another thread and back',
  expected: (n) => sumBelow(n),
  implementations: {
    SharedChannel: warmed(overChannels(16)),
    'SharedChannel, capacity 0': warmed(overChannels(0)),
    MessagePort: warmed(overPort(echoPort, askPort)),
    // It never sleeps, so it holds two cores even while idle. The target is against one that waits.
    'MessagePort, polled': warmed(overPort(echoPolling, askPolling)),
  },
  targets: [{ of: 'SharedChannel', vs: 'MessagePort', speedup: 20 }],
});
