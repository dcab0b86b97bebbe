import {
  BufferPool,
  Pool,
  ResourcePool,
  SharedSlab,
  SlabAllocator,
  WorkerGroup,
} from '@syncraft/pool';
import { runProgram } from '@syncraft/testkit';
import { describe, expect, test, vi } from 'vitest';
import { nearStackLimit } from './stack-limit.js';

const create = () => ({});

describe.each([
  [Pool, { create }],
  [BufferPool, {}],
  [ResourcePool, { create, max: 1 }],
  [SlabAllocator, { blockSize: 8 }],
  [SharedSlab, { blockSize: 8, capacity: 1 }],
  [WorkerGroup, { size: 1 }],
])('%o', (Type, options) => {
  test('warns of an unknown option, and of no other', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    new Type({ ...options, colour: 1 });
    expect(warn.mock.calls.join()).toMatch(new RegExp(`^${Type.name} ignores .* "colour"`));
    expect(warn).toHaveBeenCalledTimes(1);
    warn.mockRestore();
  });

  test("has a tag, which keeps Vue's proxies off its private fields", () => {
    expect(Object.prototype.toString.call(new Type(options))).toBe(`[object ${Type.name}]`);
  });
});

describe('after calls that overflow the stack', () => {
  test.each([[SlabAllocator], [SharedSlab]])('%o has lost no block', async (Type) => {
    const slab = new Type({ blockSize: 8, capacity: 70 });
    let held: number | undefined;
    nearStackLimit(() => {
      held ??= slab.tryAllocate();
      slab.free(held);
      held = undefined;
      return true;
    });
    const all = Array.from({ length: 70 }, () => slab.tryAllocate());
    expect(all).not.toContain(undefined);
  });

  // In a process of its own, as Node prints a message for each promise rejected at the limit.
  test('a WorkerGroup runs exactly the tasks whose calls did not fail', async () => {
    const output = await runProgram(new URL('./groups/stack-limit.program.ts', import.meta.url));
    expect(output.trim().split('\n')).toEqual(['1 0 0', '3 0 0', 'Infinity 0 0']);
  });
});
