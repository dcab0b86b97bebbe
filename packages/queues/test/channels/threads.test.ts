import { recoverOnExit, SharedChannel, SharedPriorityChannel } from '@syncraft/queues';
import { isDeep, runProgram, startThread, startThreads, until } from '@syncraft/testkit';
import { assertLinearizable, queueModel } from '@syncraft/testkit/history';
import { expect, test } from 'vitest';

const WORKER = new URL('./traffic.worker.ts', import.meta.url);

test('three senders and three receivers lose, repeat and reorder nothing', async () => {
  const threads = await startThreads(6, WORKER);
  const runs = [
    [new SharedChannel({ capacity: 64, value: 'int32' }), 8000],
    [new SharedChannel({ capacity: 16, maxBytes: 400 }), 1600],
    [new SharedChannel({ capacity: 1, value: 'int32' }), 240],
    [new SharedChannel({ capacity: 0 }), 160],
    [new SharedPriorityChannel({ capacity: 16, priority: () => 0 }), 800],
  ];
  for (const [channel, quickCount] of runs) {
    const count = isDeep ? 100 * quickCount : quickCount;
    const receiving = threads.slice(3).map((thread) => thread.call('consume', channel.handle));
    await Promise.all(
      [0, 1, 2].map((i) => threads[i].call('produce', channel.handle, i * count, count)),
    );
    channel.close();
    const times = new Uint8Array(3 * count);
    for (const numbers of await Promise.all(receiving)) {
      const last = [-1, -1, -1];
      for (const n of numbers) {
        if (n < last[Math.floor(n / count)]) expect.fail(`${n} was overtaken`);
        last[Math.floor(n / count)] = n;
        times[n]++;
      }
    }
    expect(times.findIndex((seen) => seen !== 1)).toBe(-1);
  }
}, 600_000);

test('try calls from free-running threads are linearizable', async () => {
  const threads = await startThreads(3, WORKER);
  const { handle } = new SharedChannel({ capacity: 2, value: 'int32' });
  const clock = new Int32Array(new SharedArrayBuffer(4));
  const calls = threads.map((thread, i) => thread.call('tryAtRandom', handle, i, clock, 1500));
  assertLinearizable(queueModel({ capacity: 2 }), await Promise.all(calls));
});

test('a worker terminated in mid-flow leaves whole messages, in order', async () => {
  for (const [i, thread] of (await startThreads(4, WORKER)).entries()) {
    const channel =
      i < 3
        ? new SharedChannel({ capacity: 4, maxBytes: 300 })
        : new SharedPriorityChannel({ priority: () => 0 });
    const progress = new Int32Array(new SharedArrayBuffer(8));
    recoverOnExit(thread.worker, channel);
    thread.call('churn', channel.handle, progress);
    await until(() => Atomics.load(progress, 1) > 100);
    await thread.terminate();
    const left = channel.clear();
    const [sent, received] = progress;
    expect([received + 1, received + 2]).toContain(left[0].n);
    expect([sent, sent + 1]).toContain(left.at(-1).n);
    const numbers = left.map((_, offset) => left[0].n + offset);
    expect(left).toEqual(numbers.map((n) => ({ n, text: 'é'.repeat(n % 23) })));
    await channel.send('after');
    expect(await channel.receive()).toBe('after');
  }
});

test('a worker closes the channel with an error, and a waiting receiver gets it', async () => {
  const channel = new SharedChannel({ capacity: 1 });
  const failing = expect(channel.receive()).rejects.toThrow(new RangeError('from a worker'));
  await (await startThread(WORKER)).call('close', channel.handle);
  await failing;
});

test('the process stays for a wait on another thread, and no longer', async () => {
  expect(await runProgram(new URL('./late-sender.program.ts', import.meta.url))).toBe('late');
});
