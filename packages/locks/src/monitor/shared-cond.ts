import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  type Attempt,
  checkSync,
  checkWait,
  createRegion,
  Futex,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  labelWait,
  mismatch,
  PENDING,
  show,
  tagOf,
} from '@syncraft/core/internal';
import type { SharedGuard, ThreadGuard } from '../guards/shared-guard.js';

/*
 * Int32 words: the region's header, STATE and the futex. STATE is `epoch << 6 | signals`.
 *
 * A waiter notes the epoch while it holds the mutex. It goes on when the epoch has moved, which is a
 * broadcast, or when it can take one of the signals. No waiter is recorded, so none that is dead,
 * cancelled or blocked can use up a signal.
 *
 * No wake-up is lost: every change of STATE that can free a waiter is followed by a wake. A newcomer
 * must not take a signal that was sent before it came, so it turns any it finds into a broadcast.
 */
const LAYOUT = { kind: 'SharedCond', version: 1 } as const;
const STATE = HEADER_WORDS;
const FUTEX = STATE + 1;

/** The bits that count signals. One more carries into the epoch, and so wakes everyone. */
const SIGNALS = 0x3f;

/** Names a `SharedCond`, for another thread. */
export interface SharedCondHandle extends Handle<'SharedCond'> {}

/** It goes by the guard's members and not its class, so that another installed copy's will do. */
function checkGuard(guard: unknown): ThreadGuard<unknown> {
  const held = guard as ThreadGuard<unknown> | undefined;
  if (held?.canRelock === true) return held;
  const expected = 'the guard of a SharedMutex or a shared read-write lock';
  const cause =
    held?.canRelock === undefined && held?.ownerDied !== undefined
      ? '. It may come from an older installed copy of @syncraft/locks'
      : '';
  throw new TypeError(mismatch('guard', expected, guard) + cause);
}

/**
 * A condition variable: a thread gives up its `SharedMutex`, or its side of a shared read-write
 * lock, until told that something has changed.
 */
export class SharedCond {
  /** Send it to another thread, and attach there with `SharedCond.from`. */
  readonly handle: SharedCondHandle;
  readonly #words: Int32Array;
  readonly #futex: Futex;

  constructor();
  constructor(source?: unknown) {
    this.handle =
      source instanceof Attachment ? source.handle : createRegion(LAYOUT, 4 * LINE_WORDS);
    this.#words = new Int32Array(this.handle.buffer);
    this.#futex = new Futex(this.#words, FUTEX);
  }

  /** Attaches to another thread's condition variable. Throws `HandleError` for any other handle. */
  static from(handle: SharedCondHandle): SharedCond {
    return Reflect.construct(SharedCond, [new Attachment(LAYOUT, handle)]);
  }

  /**
   * Releases the guard's lock, waits for a signal, and takes the lock again. It may also return
   * with no signal, so check your condition in a loop around it. Calls on this object are signalled
   * in order. A cancelled call uses up no signal, and it too holds the lock again before it rejects.
   * The guard gains `ownerDied` if a holder died meanwhile.
   */
  async wait(guard: SharedGuard<unknown>, options?: WaitOptions): Promise<void> {
    const held = checkGuard(guard);
    checkWait(options);
    const attempt = this.#enter();
    await held.unlockDuring(() => this.#futex.wait(attempt, labelWait(options, 'SharedCond.wait')));
  }

  /** Blocks as `wait` waits. It holds the lock again also when it throws `TimeoutError`. */
  waitSync(guard: SharedGuard<unknown>, options?: SyncWaitOptions): void {
    checkSync(options);
    const held = checkGuard(guard);
    const attempt = this.#enter();
    const labelled = labelWait(options, 'SharedCond.waitSync');
    held.unlockDuringSync(() => this.#futex.waitSync(attempt, labelled));
  }

  /** Wakes one waiter, or at times more. With none, it does nothing. The caller need not hold the lock. */
  signal(): void {
    Atomics.add(this.#words, STATE, 1);
    this.#futex.wake();
  }

  /** Wakes every waiter. */
  broadcast(): void {
    Atomics.add(this.#words, STATE, SIGNALS + 1);
    this.#futex.wake();
  }

  /**
   * Wakes every waiter, as the dead thread may have taken a signal or been about to send one. Nobody
   * holds a condition variable, so the result is false. Recover the mutex as well.
   */
  recover(threadId: number): boolean {
    tagOf(threadId);
    Atomics.add(this.#words, STATE, SIGNALS + 1);
    this.#futex.forceWake();
    return false;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedCond';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedCond', {}, args);
  }

  #enter(): Attempt<true> {
    const words = this.#words;
    let epoch = Atomics.load(words, STATE);
    while (epoch & SIGNALS) {
      Atomics.compareExchange(words, STATE, epoch, (epoch | SIGNALS) + 1);
      this.#futex.wake();
      epoch = Atomics.load(words, STATE);
    }
    return () => {
      for (;;) {
        const state = Atomics.load(words, STATE);
        if (state === epoch) return PENDING;
        if ((state & ~SIGNALS) !== epoch) return true;
        if (Atomics.compareExchange(words, STATE, state, state - 1) === state) return true;
      }
    };
  }
}
