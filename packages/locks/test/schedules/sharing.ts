import assert from 'node:assert/strict';
import { SharedRWLock, SharedRWSpinLock, SharedSemaphore, SharedSeqLock } from '@syncraft/locks';
import { attempt, explore, WAITS } from '@syncraft/testkit/schedules';
import { quick, sharedInts } from '../fixtures.js';

export function exploreSharing() {
  /** A `try` may fail while another call is in progress; otherwise it is the waiting call or nothing. */
  const orNothing = (operation) =>
    function (state, ...args) {
      if (this.hasEnded && !this.result && this.isOverlapped) return undefined;
      const result = operation.call(this, state, ...args);
      return result === WAITS ? undefined : result;
    };

  function read(state) {
    if (state.writer !== undefined) return WAITS;
    state.readers.add(this.thread);
    return { ownerDied: state.ownerDied };
  }

  function write(state) {
    if (state.writer !== undefined || state.readers.size > 0) return WAITS;
    const { ownerDied } = state;
    Object.assign(state, { writer: this.thread, ownerDied: false });
    return { ownerDied };
  }

  const rwModel = {
    state: { writer: undefined, readers: new Set(), ownerDied: false },
    operations: {
      read,
      write,
      tryRead: orNothing(read),
      tryWrite: orNothing(write),
      downgrade(state) {
        state.writer = undefined;
        state.readers.add(this.thread);
        return { ownerDied: false };
      },
      release(state) {
        if (!state.readers.delete(this.thread)) state.writer = undefined;
      },
      recover(state, thread) {
        state.readers.delete(thread);
        if (state.writer === thread) Object.assign(state, { writer: undefined, ownerDied: true });
      },
    },
  };

  function acquire(state, { permits = 1 } = {}) {
    if ([...state.held.values()].reduce((a, b) => a + b, permits) > state.capacity) return WAITS;
    state.held.set(this.thread, permits);
    return { ownerDied: undefined };
  }

  const semaphoreModel = (capacity) => ({
    state: { capacity, held: new Map() },
    operations: {
      acquire,
      tryAcquire: orNothing(acquire),
      release(state) {
        state.held.delete(this.thread);
      },
      recover: (state, thread) => void state.held.delete(thread),
    },
  });

  /** A thread that acquires by one method, holds for a step, and releases. */
  const hold =
    (method, ...args) =>
    ({ lock }, t) =>
      attempt(async () => {
        const guard = await t.record(lock)[method](...args);
        t.step();
        guard?.release();
      });

  function downgrading({ lock }, t) {
    const writer = t.record(lock).writeSync();
    const reader = t.call('downgrade', [], () => writer.downgrade());
    t.step();
    reader.release();
  }

  const rw = (Type, maxThreads, scenario) => ({
    quick,
    setup: () => ({ lock: new Type(undefined, { maxThreads }) }),
    model: rwModel,
    check: hold('writeSync'),
    ...scenario,
  });

  explore(
    'reader_meets_writer',
    rw(SharedRWLock, 1, { tick: 1, threads: [hold('readSync'), hold('write')] }),
  );

  explore(
    'tries_race',
    rw(SharedRWLock, 2, { threads: [hold('tryRead'), hold('tryWrite'), hold('tryWrite')] }),
  );

  explore(
    'downgrade_meets_reader_and_writer',
    rw(SharedRWLock, 1, { tick: 1, threads: [downgrading, hold('read'), hold('writeSync')] }),
  );

  explore(
    'starved_writer_times_out_before_reader',
    rw(SharedRWLock, 1, {
      tick: 2,
      threads: [hold('readSync'), hold('write', { timeout: 20 }), hold('readSync')],
    }),
  );

  explore(
    'spinning_reader_meets_writer',
    rw(SharedRWSpinLock, 1, { tick: 1, threads: [hold('read'), hold('writeSync')] }),
  );

  const semaphore = (capacity, scenario) => ({
    quick,
    setup: () => ({ lock: new SharedSemaphore(capacity) }),
    model: semaphoreModel(capacity),
    check: ({ lock }) => assert.equal(lock.available, capacity),
    tick: 1,
    ...scenario,
  });

  explore(
    'two_race_for_the_last_permits',
    semaphore(3, {
      threads: [hold('acquireSync', { permits: 2 }), hold('acquire', { permits: 2 })],
    }),
  );

  explore(
    'large_request_gives_up_among_small',
    semaphore(2, {
      threads: [
        hold('tryAcquire'),
        hold('acquireSync', { permits: 2, timeout: 10 }),
        hold('acquire'),
      ],
    }),
  );

  explore('version_swap_admits_one_of_two_takers', {
    ...semaphore(2, {
      threads: [0, 1].map(
        () =>
          ({ lock }) =>
            lock.tryAcquire({ permits: 2 }) !== undefined,
      ),
    }),
    model: undefined,
    mortal: false,
    quick: { preemptions: 2, schedules: 2000, samples: 0 },
    check: (_, { results }) => assert.ok(!(results[0] && results[1])),
  });

  // The reader that holds on never wakes anyone, so only the writer can wake the one it kept out.
  explore('writer_that_gives_up_wakes_the_reader_behind_it', {
    setup() {
      const lock = new SharedRWLock(undefined, { maxThreads: 2 });
      lock.tryRead();
      return { lock };
    },
    tick: 2,
    mortal: false,
    quick: { preemptions: 1, schedules: 500, samples: 0 },
    threads: [
      ({ lock }) => assert.equal(lock.tryWrite(), undefined),
      ({ lock }) => void lock.readSync(),
    ],
  });

  function writePair({ lock }, t) {
    lock.withWriteSync(({ value }) => {
      value[0]++;
      t.step();
      value[1] = value[0];
    });
  }

  async function readPair({ lock }, t) {
    try {
      const [first, second] = await lock.withRead((value) => [value[0], t.step() ?? value[1]]);
      assert.equal(first, second);
    } catch (error) {
      if (error.name !== 'OwnerDiedError') throw error;
      t.note('told');
    }
  }

  explore('optimistic_read_meets_writes', {
    quick,
    setup: () => ({ lock: new SharedSeqLock(sharedInts(2)) }),
    threads: [readPair, writePair, writePair],
    check(state, t) {
      if (t.dead === undefined) assert.deepEqual([t.notes[0], [...state.lock.value]], [[], [2, 2]]);
      writePair(state, t);
      assert.ok(state.lock.withReadSync(([first, second]) => first === second));
    },
  });
}
