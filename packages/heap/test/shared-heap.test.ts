import { inspect } from 'node:util';
import { runInNewContext, Script } from 'node:vm';
import { threadId } from '@syncraft/core';
import { ATTACH, HEADER_WORDS, LockWord } from '@syncraft/core/internal';
import {
  CapacityError,
  HandleError,
  LockStateError,
  recoverOnExit,
  SharedHeap,
  TimeoutError,
} from '@syncraft/heap';
import {
  isPending,
  runProgram,
  startThread,
  startThreads,
  until,
  waitContract,
} from '@syncraft/testkit';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';

const WORKER = new URL('./shared-heap.worker.ts', import.meta.url);
const byPriority = (a, b) => a[1] - b[1];

function fill(heap, item) {
  expect(() => {
    for (;;) heap.push(item, 0);
  }).toThrow(CapacityError);
  return heap.size;
}

waitContract(
  'SharedHeap.withLock',
  () => {
    const heap = new SharedHeap();
    const lock = new LockWord(new Int32Array(heap.handle.buffer), HEADER_WORDS);
    lock.lockSync();
    return { wait: (options) => heap.withLock(() => 0, options), allow: () => lock.unlock() };
  },
  'all',
);

test('agrees with a stably sorted array, for values of every size', () => {
  const entry = fc.tuple(fc.oneof(fc.nat(20), fc.nat(3000)), fc.nat(4));
  const step = fc.oneof(
    entry,
    fc.array(entry).map((many) => ({ many })),
    fc.nat(12),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 100, size: 'max' }), (steps) => {
      const heap = new SharedHeap({ value: 'string' });
      const other = SharedHeap.from(structuredClone(heap.handle));
      const model = [];
      let id = 0;
      const make = ([length, priority]) => [`${id++}é`.padEnd(length, 'x'), priority];
      for (const step of steps) {
        if (typeof step === 'number') {
          const expected = model.sort(byPriority).splice(0, step);
          expect(other.popMany(step)).toEqual(expected.map(([item]) => item));
          continue;
        }
        const entries = (step.many ?? [step]).map(make);
        if (step.many) heap.pushMany(entries);
        else heap.push(...entries[0]);
        model.push(...entries);
      }
      expect([...other.entries()]).toEqual(model.sort(byPriority));
    }),
    { seed: 5, numRuns: 40 },
  );
});

test('a full heap refuses and is unchanged, and its space then serves another size', () => {
  const heap = new SharedHeap({ value: 'string', maxBytes: 65_536 });
  const count = fill(heap, 'small');
  heap.pop();
  expect(() =>
    heap.pushMany([
      ['a', -1],
      ['b'.repeat(60_000), -1],
    ]),
  ).toThrow(/maxBytes, 65536/);
  expect(() =>
    heap.pushMany([
      ['a', -1],
      [7, -1],
    ]),
  ).toThrow(TypeError);
  expect(heap.popMany()).toEqual(Array(count - 1).fill('small'));
  heap.push('x'.repeat(60_000), 0);
  expect(heap.pop()).toHaveLength(60_000);
  expect(fill(heap, 'small')).toBe(count);
});

test('memory stays flat under churn', () => {
  const heap = new SharedHeap({ value: 'string' });
  for (let i = 0; i < 100_000; i++) {
    heap.push('x'.repeat((i * 37) % 200), i + ((i * 7919) % 101));
    if (i >= 50) heap.pop();
  }
  expect(heap.handle.buffer.byteLength).toBeLessThanOrEqual(32_768);
});

test('refuses bad options, handles and batches', async () => {
  const heap = new SharedHeap();
  expect(() => new SharedHeap({ maxBytes: 10 })).toThrow(/maxBytes.*10/);
  expect(() => new SharedHeap({ value: 'int' })).toThrow(/value.*"int"/);
  expect(() => SharedHeap.from({ ...heap.handle, kind: 'SharedStack' })).toThrow(HandleError);
  expect(() => heap.popMany(-1)).toThrow(/max.*-1/);
  expect(() => heap.withLockSync(async () => heap.push(1, 1))).toThrow(/batch.*synchronous/);
  await expect(heap.withLock(() => Promise.resolve())).rejects.toThrow(/batch.*synchronous/);
  await expect(heap.withLock(1)).rejects.toThrow(/batch.*function/);
  expect(heap.size).toBe(0);
});

test('an item that a custom codec cannot decode costs no other item', () => {
  const value = {
    encode: (byte) => Uint8Array.of(byte),
    decode: ([byte]) => (byte === 2 ? heap.pop() : byte),
  };
  const heap = new SharedHeap({ value });
  heap.pushMany([1, 2, 3].map((byte) => [byte, byte]));
  expect(() => SharedHeap.from(heap.handle)).toThrow(HandleError);
  expect(heap.popMany()).toEqual([1]);
  expect(() => heap.popMany()).toThrow(LockStateError);
  expect(SharedHeap.from(heap.handle, { value }).popMany()).toEqual([3]);
});

test('threads lose and repeat nothing while it grows, and batches exclude each other', async () => {
  const threads = await startThreads(4, WORKER);
  const heap = new SharedHeap({ value: 'string' });
  const taken = await Promise.all(threads.map((t, id) => t.call('churn', heap.handle, id, 6000)));
  const priorities = [...heap.entries()].map(([, priority]) => priority);
  expect(priorities).toEqual(priorities.toSorted((a, b) => a - b));
  const all = [...taken.flat(), ...heap.popMany()];
  expect([all.length, new Set(all).size]).toEqual([24_000, 24_000]);

  const counter = SharedHeap.fromJSON([[0, 0]], { value: 'int32' });
  await Promise.all(threads.map((thread) => thread.call('increment', counter.handle, 5000)));
  expect([...counter]).toEqual([20_000]);
});

test('size and printing need no lock, and a batch outlives its thread', async () => {
  const heap = SharedHeap.fromJSON([['before', 1]]);
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const thread = await startThread(WORKER);
  recoverOnExit(thread.worker, heap);
  void thread.call('hold', heap.handle, gate);
  await until(() => Atomics.load(gate, 0) === 1);
  expect(inspect(heap)).toBe('SharedHeap(1) <locked>');
  expect(() => heap.withLockSync(() => 0, { timeout: 1 })).toThrow(TimeoutError);
  expect(heap.recover(thread.threadId + 1)).toBe(false);
  const read = heap.withLock(() => [heap.size, ...heap]);
  expect(await isPending(read)).toBe(true);
  await thread.terminate();
  expect(await read).toEqual([2, 'held', 'before']);
});

test('the main thread gives up on a dead holder, and can then recover', async () => {
  const heap = SharedHeap.fromJSON([['before', 1]]);
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const thread = await startThread(WORKER);
  void thread.call('hold', heap.handle, gate);
  await until(() => Atomics.load(gate, 0) === 1);
  await thread.terminate();
  // A clock that runs fast spares the test the five seconds of each call.
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 600));
  onTestFinished(() => clock.mockRestore());
  for (const call of [() => heap.push('late', 2), () => heap.pop(), () => heap.toArray()]) {
    expect(call).toThrow(TimeoutError);
  }
  expect(() => heap.clear()).toThrow(/5000 ms.*recover\(threadId\)/);
  clock.mockRestore();
  expect([heap.recover(thread.threadId), ...heap]).toEqual([true, 'held', 'before']);
});

// A script's timeout stops it as `worker.terminate()` does, between any two plain writes and with no
// `finally`, but takes a millisecond and not a thread's start-up.
test('a call that is stopped at any point, as in a sift, is whole or undone', () => {
  const { handle } = new SharedHeap({ value: 'string', maxBytes: 2 ** 19 });
  const room = fill(SharedHeap.from(handle), 'small');
  SharedHeap.from(handle).clear();
  const entryFor = (id) => [`${id}:`.padEnd((id * 13) % 90, 'x'), (id * 7919) % 211];
  // Each round adds 1 + 5 items and takes as many, so the size tells how far a round got.
  const round = (heap, id) => [
    () => heap.push(...entryFor(id)),
    () => heap.pushMany([1, 2, 3, 4, 5].map((i) => entryFor(id + i))),
    () => heap.popMany(5),
    () => heap.pop(),
  ];
  let id = 0;
  globalThis.stoppable = () => {
    for (const heap = SharedHeap.from(handle); ; id += 6)
      for (const call of round(heap, id)) call();
  };
  const script = new Script('stoppable()');
  const heap = SharedHeap.from(handle);
  for (let stops = 0; stops < 150; ) {
    heap.clear();
    heap.pushMany(Array.from({ length: 300 }, () => entryFor(id++)));
    expect(() => script.runInThisContext({ timeout: 1 })).toThrow(/timed out/);
    id += 6;
    if (heap.recover(threadId)) stops++;
    expect([300, 301, 306]).toContain(heap.size);
    const entries = Array.from({ length: heap.size }, () => heap.popEntry());
    const items = new Set(entries.map(([item]) => item));
    const whole = [...items].map((item) => entryFor(Number.parseInt(item, 10)));
    expect(String(entries)).toBe(String(whole.sort(byPriority)));
    // Only if every block came back and merged is there one this large.
    heap.push('x'.repeat(2 ** 19 - 2048), 0);
  }
  heap.pop();
  expect(fill(heap, 'small')).toBe(room);
});

test('in every heap, a call that overflows the stack is whole or undone', async () => {
  expect(await runProgram(new URL('./overflow.program.ts', import.meta.url))).toBe('');
});

test('long bytes come back whole, and one that does not fit changes nothing', () => {
  const heap = new SharedHeap({ value: 'bytes', maxBytes: 2 ** 18 });
  const items = [70_001, 65, 3000].map((length) => new Uint8Array(length).fill(length));
  for (const [i, item] of items.entries()) heap.push(item, -i);
  expect(() => heap.push(new Uint8Array(2 ** 18), 0)).toThrow(CapacityError);
  expect(heap.popMany().map(String)).toEqual(items.reverse().map(String));
});

test("a batch may not return another realm's promise", () => {
  const batch = () => runInNewContext('Promise.resolve()');
  expect(() => new SharedHeap().withLockSync(batch)).toThrow(/^batch must be synchronous/);
});

test('`shared` can attach with the custom codec', () => {
  const value = { encode: (n) => Uint8Array.of(n), decode: ([n]) => n };
  const heap = new SharedHeap({ value });
  heap.push(7, 0);
  expect(new SharedHeap({ value })[ATTACH](heap.handle).pop()).toBe(7);
});
