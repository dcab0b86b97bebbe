import { performance } from 'node:perf_hooks';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { SharedChannel, type SharedChannelHandle } from '@syncraft/queues';
import { checksum, checksumOf, corpus } from '../../corpus.js';
import { type Context, defineCase, grid, now, type Subject, type Threads } from '../../index.js';
import { listen } from '../channels/traffic.js';

/** `gap` is in µs. */
type Variant = { gap: number };

/** The mean time between the calls of a 1 ms interval timer on the receiver's thread. */
const TIMER_PERIOD = 'timer period, ms';

/** Messages before the first round. A round has too few for V8 to optimize the receiving code. */
const WARM_UP_MESSAGES = 8000;

interface Sender {
  lines: string[];
  gap: number;
  /** The floor has a bare count of the lines sent. */
  to: MessagePort | SharedChannelHandle<string> | Int32Array;
}

function sending(to: Sender['to']): (line: string) => unknown {
  if ('postMessage' in to) return (line) => to.postMessage(line);
  if (to instanceof Int32Array) return () => Atomics.add(to, 0, 1) + Atomics.notify(to, 0);
  const channel = SharedChannel.from(to);
  return (line) => channel.sendSync(line);
}

/** Spins between messages, as no timer is fine enough. */
export function sendEvenly({ lines, gap, to }: Sender) {
  const send = sending(to);
  return (n: number) => {
    for (let i = 0, due = now(); i < n; i++, due = Math.max(due + gap / 1000, now())) {
      while (now() < due);
      send(lines[i % lines.length]);
    }
  };
}

async function receiving(
  { params: { gap }, spawn, report, skip }: Context<Variant>,
  to: Sender['to'],
  receive: (n: number) => Promise<number>,
): Promise<Subject> {
  if (process.versions.bun) skip('Bun does not measure how busy its event loop is');
  const sender: Threads<void> = await spawn(sendEvenly, 1, { lines: corpus('lines'), gap, to });
  await Promise.all([receive(WARM_UP_MESSAGES), sender.run(WARM_UP_MESSAGES)]);
  let busyMs = 0;
  return {
    async run(n) {
      let ticks = 0;
      const timer = setInterval(() => ticks++, 1);
      const before = performance.eventLoopUtilization();
      const [total] = await Promise.all([receive(n), sender.run(n)]);
      const { active, idle, utilization } = performance.eventLoopUtilization(before);
      clearInterval(timer);
      busyMs = active;
      report('loop use, %', utilization * 100);
      report(TIMER_PERIOD, (active + idle) / Math.max(1, ticks));
      return total;
    },
    elapsed: () => busyMs,
  };
}

const COMPARISON = { of: 'SharedChannel', vs: 'MessagePort' };

export default defineCase<Variant>({
  title: 'Await a line every `gap` µs; the time is how long it keeps the event loop busy',
  unit: 'message',
  variants: grid({ gap: [60, 20, 200] }),
  label: ({ gap }) => `Await a line every ${gap} µs (time on the event loop)`,
  expected: (n) => checksumOf(corpus('lines'), n),
  implementations: {
    SharedChannel: {
      setup(context) {
        const channel = new SharedChannel({ capacity: 1024, value: 'string' });
        return receiving(context, channel.handle, async (n) => {
          let total = 0;
          for (let i = 0; i < n; i++) total = (total + checksum(await channel.receive())) | 0;
          return total;
        });
      },
    },
    MessagePort: {
      role: 'peer',
      setup(context) {
        const { port1, port2 } = new MessageChannel();
        return receiving(context, port1, (n) => listen<string>(port2, n, checksum));
      },
    },
    'bare waitAsync, no data': {
      role: 'floor',
      setup(context) {
        const lines = corpus('lines');
        const sent = new Int32Array(new SharedArrayBuffer(4));
        let received = 0;
        return receiving(context, sent, async (n) => {
          let total = 0;
          for (let i = 0; i < n; i++, received++) {
            while (Atomics.load(sent, 0) === received) {
              await Atomics.waitAsync(sent, 0, received).value;
            }
            total = (total + checksum(lines[i % lines.length])) | 0;
          }
          return total;
        });
      },
    },
  },
  targets: [
    { ...COMPARISON, timeWithin: 1.5 },
    { ...COMPARISON, timeWithin: 1, aim: true },
    // As punctual, give or take a tenth for noise.
    { ...COMPARISON, metric: TIMER_PERIOD, atMost: 1.1 },
  ],
});
