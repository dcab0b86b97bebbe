import {
  HandleError,
  recoverOnExit,
  SharedSlab,
  SlabAllocator,
  TimeoutError,
} from '@syncraft/pool';
import { isPending, startThread, startThreads, waitContract } from '@syncraft/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const WORKER = new URL('./slab.worker.ts', import.meta.url);

describe.each([[SlabAllocator], [SharedSlab]])('%o', (Slab) => {
  waitContract('allocate', () => {
    const slab = new Slab({ blockSize: 1, capacity: 1 });
    let block = slab.tryAllocate();
    return {
      async wait(options) {
        block = await slab.allocate(options);
      },
      allow: () => slab.free(block),
    };
  });

  test.each([1, 8, 9, 64, 65, 5000])(
    'hands out exactly %d separate, aligned blocks',
    (capacity) => {
      const slab = new Slab({ blockSize: 21, capacity });
      const blocks = Array.from({ length: capacity }, () => slab.tryAllocate());
      expect([slab.tryAllocate(), slab.size]).toEqual([undefined, capacity]);
      const views = blocks.map((block, i) => slab.bytes(block).fill(i));
      const isSound = (view, i) =>
        view.length === 21 && view.byteOffset % 8 === 0 && view.every((b) => b === i % 256);
      expect(views.every(isSound)).toBe(true);
    },
  );

  test('a double free or a stale reference is an error, and changes nothing', () => {
    const slab = new Slab({ blockSize: 8, capacity: 1 });
    const stale = slab.tryAllocate();
    slab.free(stale);
    expect(() => slab.free(stale)).toThrow(HandleError);
    const live = slab.tryAllocate();
    for (const bad of [stale, 0, live + 1]) {
      expect(slab.has(bad)).toBe(false);
      expect(() => slab.free(bad)).toThrow(HandleError);
      expect(() => slab.bytes(bad)).toThrow(HandleError);
    }
    expect(() => slab.free(undefined)).toThrow(/reference must be .* got undefined/);
    expect(() => slab.free(live + 0.5)).toThrow(RangeError);
    expect([slab.has(live), slab.size]).toEqual([true, 1]);
  });

  test('is full exactly when every block is in use', () => {
    const steps = fc.array(fc.option(fc.nat(), { freq: 2 }), { minLength: 200, maxLength: 200 });
    const property = fc.property(fc.integer({ min: 1, max: 70 }), steps, (capacity, choices) => {
      const slab = new Slab({ blockSize: 1, capacity });
      const live = Array.from({ length: capacity }, () => slab.tryAllocate());
      return choices.every((choice) => {
        if (choice !== null && live.length > 0) slab.free(live.splice(choice % live.length, 1)[0]);
        else if (live.length === capacity) return slab.tryAllocate() === undefined;
        else live.push(slab.tryAllocate());
        return slab.size === live.length && live.every((block) => slab.has(block));
      });
    });
    fc.assert(property, { seed: 6, numRuns: 30 });
  });

  test('names a bad option', () => {
    expect(() => new Slab({ blockSize: 0, capacity: 1 })).toThrow(/blockSize.*got 0/);
    expect(() => new Slab({ blockSize: 1, capacity: 2 ** 23 })).toThrow(/capacity.*4194304/);
  });
});

test('a SlabAllocator grows without moving a block', () => {
  const slab = new SlabAllocator({ blockSize: 40_000 });
  const first = slab.tryAllocate();
  const view = slab.bytes(first);
  for (let i = 0; i < 20; i++) slab.tryAllocate();
  view[0] = 7;
  expect([slab.bytes(first)[0], slab.size]).toEqual([7, 21]);
});

describe('SharedSlab across threads', () => {
  test('threads never share a block, and never find a slab full that is not', async () => {
    const threads = await startThreads(4, WORKER, { isInlined: true });
    for (const [capacity, how] of [
      [4, 'try'],
      [2, 'wait'],
    ]) {
      const slab = new SharedSlab({ blockSize: 8, capacity });
      const calls = threads.map((thread, i) =>
        thread.call(
          'churn',
          slab.handle,
          how === 'try' ? 'tryAllocate' : ['allocate', 'allocateSync'][i % 2],
        ),
      );
      expect([await Promise.all(calls), slab.size]).toEqual([[0, 0, 0, 0], 0]);
    }
  });

  test('a death frees the claimed blocks, and spares those that were passed on', async () => {
    const slab = new SharedSlab({ blockSize: 4, capacity: 4 });
    const thread = await startThread(WORKER, { isInlined: true });
    recoverOnExit(thread.worker, slab);
    const blocks = await thread.call('fill', slab.handle);
    expect(() => slab.allocateSync({ timeout: 1 })).toThrow(TimeoutError);
    const next = slab.allocate();
    expect([slab.recover(thread.threadId + 1), await isPending(next)]).toEqual([false, true]);
    await thread.terminate();
    await next;
    expect(blocks.map((block) => slab.has(block))).toEqual([true, false, false, true]);
    expect([[...slab.bytes(blocks[0])], slab.recover(thread.threadId)]).toEqual([
      [1, 2, 3, 4],
      false,
    ]);
    slab.free(blocks[0]);
    expect(slab.size).toBe(2);
  });

  test('from refuses another handle', () => {
    const { handle } = new SharedSlab({ blockSize: 1, capacity: 1 });
    expect(() => SharedSlab.from({ ...handle, kind: 'SharedMutex' })).toThrow(HandleError);
  });
});
