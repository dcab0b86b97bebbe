import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Arena } from '../../src/channels/ring/arena.js';
import { createRing, measure, withRoomForSpeed } from '../../src/channels/ring/layout.js';

const MAX_BYTES = 3 * 2 ** 20;
const CAPACITY = 12;

test.each(['wait', 'drop-oldest'])(
  'items never overlap, and whatever is within the limit fits, with %s',
  (overflow) => {
    const exact = { capacity: CAPACITY, overflow, maxBytes: MAX_BYTES, heldBytes: MAX_BYTES };
    const settings = withRoomForSpeed(
      { ...exact, itemBytes: -1, initialCount: 0, initialBytes: 0 },
      1,
    );
    const { arenaStart, smallCircleBytes, byteLength } = measure(settings);
    const { buffer } = createRing(settings);
    const seen = new Set();
    const run = (steps) => {
      const arena = new Arena(buffer, settings);
      const live = [];
      let tail = 2 ** 31 - 20;
      const head = (drops = 0) => (tail - live.length + drops) | 0;
      const total = (drops) => live.slice(drops).reduce((sum, item) => sum + item.length, 0);
      for (const length of steps) {
        if (length === null) live.shift();
        if (length === null || live.length === CAPACITY) continue;
        let drops = 0;
        for (; !arena.fits(head(drops), tail, length); drops++) {
          if (total(drops) + length <= MAX_BYTES)
            expect.fail('an item within the limit was refused');
        }
        if (drops > 0 && overflow === 'wait') continue;
        arena.allocate(head(), tail, length);
        const offset = arena.offsetAt(tail);
        const overlaps = (item) =>
          offset < item.offset + item.length && item.offset < offset + length;
        if (
          live.some(overlaps) ||
          offset % 8 ||
          offset < arenaStart ||
          offset + length > byteLength
        ) {
          expect.fail(`${length} bytes at ${offset} among ${JSON.stringify(live)}`);
        }
        const circle = offset < arenaStart + smallCircleBytes ? 'small' : 'main';
        if (offset < live.at(-1)?.offset) seen.add(`${circle} circle wraps`);
        live.splice(0, drops);
        live.push({ offset, length });
        tail = (tail + 1) | 0;
      }
    };
    const length = fc.oneof(fc.nat(9), fc.nat(400_000), fc.nat(400_000), fc.nat(MAX_BYTES));
    const steps = fc.array(fc.option(length, { freq: 3 }), { minLength: 100, maxLength: 200 });
    fc.assert(fc.property(steps, run), { seed: 5, numRuns: 100 });
    expect([...seen].sort()).toEqual(['main circle wraps', 'small circle wraps']);
  },
);
