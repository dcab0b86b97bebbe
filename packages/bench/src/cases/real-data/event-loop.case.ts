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

interface Sender {
  lines: string[];
  gap: number;
  to: MessagePort | SharedChannelHandle<string>;
}

/** Spins between messages, as no timer is fine enough. */
export function sendEvenly({ lines, gap, to }: Sender) {
  const channel = 'postMessage' in to ? undefined : SharedChannel.from(to);
  return (n: number) => {
    for (let i = 0, due = now(); i < n; i++, due = Math.max(due + gap / 1000, now())) {
      while (now() < due);
      const line = lines[i % lines.length];
      if (channel) channel.sendSync(line);
      else (to as MessagePort).postMessage(line);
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
  },
  targets: [
    { ...COMPARISON, timeWithin: 1.5 },
    { ...COMPARISON, timeWithin: 1, aim: true },
    // As punctual, give or take a tenth for noise.
    { ...COMPARISON, metric: TIMER_PERIOD, atMost: 1.1 },
  ],
});
