import {
  Channel,
  ClosedError,
  fanIn,
  fanOut,
  SharedChannel,
  TimeoutError,
  turnout,
} from '@syncraft/queues';
import { isPending, until } from '@syncraft/testkit';
import { describe, expect, test } from 'vitest';
import { collect } from '../channels/channel.contract.js';
import { PAIRS, RENDEZVOUS_PAIRS } from './kinds.js';

const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);
const sorted = (lists) => lists.flat().sort((a, b) => a - b);

async function feed(channel, items) {
  await channel.sendAll(items);
  channel.close();
}

describe.each(PAIRS)('routing over %s', (_, createA, createB) => {
  test('turnout moves every item once, and closes the outputs when the inputs end', async () => {
    const [inputs, outputs] = [
      [createA(2), createB(3)],
      [createA(1), createB(2)],
    ];
    const [moved, received] = await Promise.all([
      turnout(
        inputs.map((c) => c.receiver),
        outputs.map((c) => c.sender),
      ),
      Promise.all(outputs.map(collect)),
      feed(inputs[0], range(0, 100)),
      feed(inputs[1], range(100, 200)),
    ]);
    expect([moved, sorted(received)]).toEqual([200, range(0, 200)]);
  });

  test('fanOut passes over full and closed outputs', async () => {
    const input = createA(4, [1, 2, 3]);
    const outputs = [createB(1, [0]), createB(4), createA(4)];
    outputs[1].close();
    input.close();
    expect(await fanOut(input, outputs, { close: false })).toBe(3);
    expect(outputs.map((output) => output.toArray())).toEqual([[0], [], [1, 2, 3]]);
    expect(outputs[2].isClosed).toBe(false);
  });

  test('fanIn gives its inputs turns', async () => {
    const [inputs, output] = [[createA(3, [1, 3, 5]), createB(3, [2, 4, 6])], createB(4)];
    await expect(fanIn(inputs, output, { timeout: 5 })).rejects.toThrow(TimeoutError);
    expect(output.toArray()).toEqual([1, 2, 3, 4]);
  });

  test('cancelled while the outputs are full, it holds no item and closes nothing', async () => {
    const [input, output] = [createA(4, [1, 2, 3]), createB(1)];
    const controller = new AbortController();
    const routing = fanOut(input, [output], { signal: controller.signal });
    await until(() => output.size === 1);
    controller.abort('stop');
    expect(output.tryReceive()).toBe(1);
    await expect(routing).rejects.toBe('stop');
    expect([input.toArray(), output.size, output.isClosed]).toEqual([[2, 3], 0, false]);
  });

  test('an error passes from an input to the outputs, after its items', async () => {
    const [input, output] = [createA(2, [1]), createB(2)];
    const error = new Error('broken');
    input.close(error);
    await expect(fanIn([input], output)).rejects.toBe(error);
    expect(await output.receive()).toBe(1);
    await expect(output.receive()).rejects.toBe(error);
  });

  test('when the last output closes, the item stays in its input', async () => {
    const [input, output] = [createA(2, [1]), createB(1, [0])];
    const routing = fanOut(input, [output]);
    expect(await isPending(routing)).toBe(true);
    output.close();
    await expect(routing).rejects.toThrow(ClosedError);
    expect(input.toArray()).toEqual([1]);
  });
});

test.each(RENDEZVOUS_PAIRS)('routers meet at capacity 0 over %s', async (_, createA, createB) => {
  const [input, middle, outputs] = [createA(0), createB(0), [createA(0), createB(0)]];
  const [received] = await Promise.all([
    Promise.all(outputs.map(collect)),
    fanIn([input], middle),
    fanOut(middle, outputs),
    feed(input, range(0, 30)),
  ]);
  expect(sorted(received)).toEqual(range(0, 30));
});

test('an item that the output cannot carry stays in its input', async () => {
  const input = new Channel({ capacity: 2, items: [1, 'two'] });
  const output = new SharedChannel({ capacity: 2, value: 'int32' });
  await expect(fanIn([input], output)).rejects.toThrow(/int32/);
  expect([input.toArray(), output.toArray()]).toEqual([['two'], [1]]);
});

test('bad arguments are named', async () => {
  const [a, b] = [new Channel({ capacity: 1 }), new Channel({ capacity: 1 })];
  await expect(fanOut(a.sender, [b])).rejects.toThrow(/input must be a channel that can receive/);
  await expect(fanIn([a], b.receiver)).rejects.toThrow(/output must be a channel that can send/);
  await expect(turnout(a, [b])).rejects.toThrow(/inputs must be an array/);
  await expect(turnout([a], [])).rejects.toThrow(/at least one/);
  await expect(turnout([a], [b, a])).rejects.toThrow(/outputs\[1\] must not also be an input/);
  await expect(turnout([a], [b], { close: 1 })).rejects.toThrow(/close must be true or false/);
  await expect(fanIn([a], b, { signal: AbortSignal.abort('late') })).rejects.toBe('late');
  expect([await fanIn([], b), b.isClosed]).toEqual([0, true]);
});
