// The enumeration prunes, so it is compared with a plain recursive one that does not.
import assert from 'node:assert/strict';
import { exploreBroken, seededRandom } from '@syncraft/testkit/schedules';

const WORDS = 4;

/** Where a step goes and whether it writes depend on what its thread has read, so conflicts show late. */
function takeStep(w, { word, writes }, seen) {
  const index = (word + (seen.at(-1) ?? 0)) % WORDS;
  return [...seen, writes ? Atomics.add(w, index, 1 + seen.length) : Atomics.load(w, index)];
}

/** Every combination of what the threads can read, with at most this many preemptions. */
function outcomes(program, preemptions) {
  const found = new Set();
  const visit = (w, seen, current, left) => {
    const live = program.flatMap((steps, i) => (seen[i].length < steps.length ? [i] : []));
    if (live.length === 0) found.add(JSON.stringify(seen));
    for (const next of live) {
      const cost = next !== current && live.includes(current) ? 1 : 0;
      if (cost > left) continue;
      const after = w.slice();
      const step = program[next][seen[next].length];
      visit(after, seen.with(next, takeStep(after, step, seen[next])), next, left - cost);
    }
  };
  visit(
    new Int32Array(WORDS),
    program.map(() => []),
    -1,
    preemptions,
  );
  return found;
}

for (let seed = 1; seed <= 8; seed++) {
  const random = seededRandom(seed);
  const [threads, length] = seed % 2 ? [2, 5] : [3, 3];
  const program = Array.from({ length: threads }, () =>
    Array.from({ length }, () => ({ word: Math.floor(random() * WORDS), writes: random() < 0.5 })),
  );
  const budget = { schedules: Infinity, samples: 0 };
  // The outcomes are gathered across schedules, so they live where no reload clears them.
  const key = Symbol.for(`outcomes ${seed}`);
  exploreBroken(`random program ${seed} shows every outcome within two preemptions`, /saw all/, {
    setup: () => ({ w: new Int32Array(new SharedArrayBuffer(4 * WORDS)) }),
    mortal: false,
    quick: budget,
    deep: budget,
    threads: program.map(
      (steps) =>
        ({ w }) =>
          steps.reduce((seen, step) => takeStep(w, step, seen), []),
    ),
    check(_, { results }) {
      globalThis[key] ??= outcomes(program, 2);
      globalThis[key].delete(JSON.stringify(results));
      assert.ok(globalThis[key].size > 0, 'saw all');
    },
  });
}
