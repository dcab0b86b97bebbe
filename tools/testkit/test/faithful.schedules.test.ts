// What the explorer promises about deaths, state between schedules and the stand-ins.
import assert from 'node:assert/strict';
import { explore, exploreBroken } from '@syncraft/testkit/schedules';

const setup = () => ({ w: new Int32Array(new SharedArrayBuffer(64)) });

explore('a dead thread runs no catch, finally or callback', {
  setup,
  mortal: [0],
  threads: [
    async ({ w }) => {
      let isDone = false;
      const stain = () => {
        if (!isDone) w[1] = 1;
      };
      try {
        setTimeout(stain, 50);
        queueMicrotask(stain);
        Atomics.add(w, 0, 1);
        Atomics.wait(w, 2, 0, 1);
        isDone = true;
      } catch {
        stain();
      } finally {
        stain();
      }
    },
    ({ w }) => Atomics.add(w, 0, 1),
  ],
  check: ({ w }) => assert.equal(w[1], 0),
});

let isBusy = false;
explore('what a dead thread left in a module is gone in the next schedule', {
  setup,
  threads: [
    ({ w }) => {
      assert.equal(isBusy, false);
      isBusy = true;
      Atomics.add(w, 0, 1);
      isBusy = false;
    },
  ],
});

let runs = 0;
explore('what a live thread left in a module is gone in the next schedule', {
  setup,
  threads: [({ w }) => Atomics.add(w, 0, ++runs), ({ w }) => Atomics.add(w, 0, 1)],
  check: ({ w }, { dead }) => assert.ok(dead !== undefined || w[0] === 2),
});

class Counter {
  constructor(handle = { buffer: new SharedArrayBuffer(8, { maxByteLength: 2 ** 30 }) }) {
    this.handle = handle;
    this.words = new Int32Array(handle.buffer, 0, 2);
  }

  static from(handle) {
    return new Counter(handle);
  }

  recover(threadId) {
    Atomics.store(this.words, 1, threadId + 1);
  }
}

function count({ counter }, t) {
  assert.equal(process.getBuiltinModule('node:worker_threads').threadId, t.index);
  t.note('started');
  return Atomics.add(counter.words, 0, 1);
}

explore('handles attach, and recover, notes and results arrive', {
  setup: () => ({ counter: new Counter() }),
  threads: [count, count],
  check({ counter }, { dead, results, notes }) {
    assert.equal(counter.words[1], dead === undefined ? 0 : dead + 1);
    assert.deepEqual(notes, [['started'], ['started']]);
    if (dead === undefined) assert.deepEqual(results.toSorted(), [0, 1]);
    else assert.equal(results[dead], undefined);
  },
});

exploreBroken('growing a buffer is a step', /RangeError/, {
  setup: () => ({ counter: new Counter() }),
  threads: [16, 32].map((size) => ({ counter: { handle, words } }) => {
    Atomics.load(words, 0);
    if (handle.buffer.byteLength < size) handle.buffer.grow(size);
  }),
});

exploreBroken('a fault that depends on random numbers and the clock replays', /unlucky \d/, {
  setup,
  threads: [
    ({ w }) => {
      const [byte] = crypto.getRandomValues(new Uint8Array(1));
      Atomics.store(w, 0, byte);
      assert.ok(Math.random() < 0.9, `unlucky ${byte} ${performance.now()} ${Date.now()}`);
    },
  ],
});

// Seeing these three values takes four preemptions.
exploreBroken('samples reach past the bound of the enumeration', /saw 0,1,2/, {
  setup,
  mortal: false,
  quick: { preemptions: 1, samples: 500 },
  deep: { preemptions: 1 },
  threads: [
    ({ w }) => [1, 2, 3].map((value) => Atomics.store(w, 0, value)),
    ({ w }) => {
      const seen = [0, 0, 0].map(() => Atomics.load(w, 0)).join();
      assert.notEqual(seen, '0,1,2', `saw ${seen}`);
    },
  ],
});

explore('a long timeout fires only when nothing else can run', {
  setup,
  mortal: false,
  threads: [
    ({ w }, t) => {
      t.sleepSync(10_000);
      assert.equal(Atomics.load(w, 0), 1);
    },
    ({ w }) => Atomics.store(w, 0, 1),
  ],
});
