import assert from 'node:assert/strict';
import { attempt, explore, overflowAt } from '@syncraft/testkit/schedules';

/** A thread that never ran, so that recovering it only wakes. */
const STRANGER = 99;
const BUDGET = { mortal: false as const, quick: { preemptions: 1, samples: 0 } };

interface Subject {
  readonly handle: { readonly buffer: SharedArrayBuffer };
  recover(threadId: number): unknown;
}

export interface WakingCall<S> {
  /** The prototype of core's `Futex`, on which the kit does not depend. */
  futex: object;
  create(): S;
  /** Blocks until `act` has run. */
  wait(subject: S, options?: { timeout: number }): unknown;
  act(subject: S): unknown;
}

const wordsOf = ({ handle }: Subject): number[] => [
  ...new Int32Array(handle.buffer, 0, Math.min(handle.buffer.byteLength >> 2, 1024)),
];

/** Where an object's futexes are: the words that a recovery moves on by one wake-up. */
function findFutexes(subject: Subject): number[] {
  const before = wordsOf(subject);
  subject.recover(STRANGER);
  return wordsOf(subject).flatMap((word, i) => (word === before[i] + 2 ? [i] : []));
}

/** Two scenarios for a call that must wake its waiters even if the stack overflows in `Futex.wake`. */
export function exploreOverflowingWake<S extends Subject>(name: string, call: WakingCall<S>): void {
  const { futex, create, wait, act } = call;
  const overflowing = (subject: S) => overflowAt('wake', () => act(subject), futex);
  exploreWakeCount(name, { ...call, act: overflowing });
  explore(`${name}_wakes_with_no_stack_left`, {
    ...BUDGET,
    setup: () => ({ subject: create(), done: new Int32Array(new SharedArrayBuffer(4)) }),
    threads: [
      ({ subject, done }) => {
        wait(subject);
        Atomics.store(done, 0, 1);
        Atomics.notify(done, 0);
      },
      ({ subject, done }) => {
        overflowing(subject);
        // Blocked, this thread cannot make up for the wake in a microtask.
        while (Atomics.load(done, 0) === 0) Atomics.wait(done, 0, 0);
      },
    ],
  });
}

/** A futex's count that went back could return to the value that a waiter has seen, and hide a change. */
export function exploreWakeCount<S extends Subject>(name: string, call: WakingCall<S>): void {
  const { create, wait, act } = call;
  const counts = (subject: S, futexes: number[]) => futexes.map((i) => wordsOf(subject)[i] >> 1);
  explore(`${name}_never_turns_the_count_back`, {
    ...BUDGET,
    quick: { preemptions: 2, samples: 0 },
    setup() {
      const subject = create();
      return { subject, futexes: findFutexes(subject) };
    },
    threads: [
      ({ subject }) => {
        // A wait that gives up leaves its mark, so the call has to wake.
        attempt(() => wait(subject, { timeout: 1 }));
        return act(subject);
      },
      ({ subject, futexes }, t) => {
        t.sleepSync(100);
        for (let i = 0; i < 3; i++) subject.recover(STRANGER);
        return counts(subject, futexes);
      },
    ],
    check({ subject, futexes }, { results }) {
      assert.ok(futexes.length > 0);
      const seen = results[1] as number[];
      assert.ok(counts(subject, futexes).every((count, i) => count >= seen[i]));
    },
  });
}
