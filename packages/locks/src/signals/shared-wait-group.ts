import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  type Attempt,
  checkFunction,
  checkSync,
  checkWait,
  createRegion,
  Futex,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  labelWait,
  PENDING,
  show,
  tagOf,
} from '@syncraft/core/internal';
import {
  addToCount,
  allowsNegative,
  checkDelta,
  checkTasks,
  TaskErrors,
  type WaitGroupOptions,
} from './task-count.js';

/*
 * Int32 words: the region's header, STATE (two words, used as one of 64 bits), a futex for `wait`, a
 * futex for `addWhenZero`, and ALLOW_NEGATIVE. STATE is `count << 32 | resets << 16 | rounds`.
 *
 * No wake-up is lost: the swap that brings the count to zero also counts a round, and a waiter goes
 * on if it finds zero or the round has changed. Both futexes are woken after that swap. A waiter
 * that sleeps through an exact multiple of 65,536 rounds, and finds another begun, waits that out.
 */
const LAYOUT = { kind: 'SharedWaitGroup', version: 1 } as const;
const STATE = HEADER_WORDS;
const WAITERS = STATE + 2;
const ADDERS = WAITERS + 1;
const ALLOW_NEGATIVE = ADDERS + 1;

const ROUNDS = 0xffff;
const ONE_RESET = 0x1_0000;

const countOf = (state: bigint): number => Number(state >> 32n);
/** The low half: resets and rounds. */
const historyOf = (state: bigint): number => Number(state & 0xffff_ffffn);

/** Names a `SharedWaitGroup`, for another thread. */
export interface SharedWaitGroupHandle extends Handle<'SharedWaitGroup'> {}

function create(allowNegative: boolean): SharedWaitGroupHandle {
  const handle = createRegion(LAYOUT, 4 * LINE_WORDS);
  new Int32Array(handle.buffer)[ALLOW_NEGATIVE] = Number(allowNegative);
  return handle;
}

/** Counts unfinished work across threads, and lets them wait until there is none. It can be used again. */
export class SharedWaitGroup {
  /** Send it to another thread, and attach there with `SharedWaitGroup.from`. */
  readonly handle: SharedWaitGroupHandle;
  readonly #state: BigInt64Array;
  readonly #allowNegative: boolean;
  readonly #waiters: Futex;
  readonly #adders: Futex;
  readonly #errors = new TaskErrors();

  constructor(options: WaitGroupOptions = {}) {
    this.handle =
      options instanceof Attachment
        ? options.handle
        : create(allowsNegative('SharedWaitGroup', options));
    const words = new Int32Array(this.handle.buffer);
    this.#state = new BigInt64Array(this.handle.buffer, 4 * STATE, 1);
    this.#allowNegative = words[ALLOW_NEGATIVE] === 1;
    this.#waiters = new Futex(words, WAITERS);
    this.#adders = new Futex(words, ADDERS);
  }

  /** Attaches to another thread's wait group. Throws `HandleError` for any other handle. */
  static from(handle: SharedWaitGroupHandle): SharedWaitGroup {
    return new SharedWaitGroup(new Attachment(LAYOUT, handle) as never);
  }

  /** How many tasks are unfinished. */
  get count(): number {
    return countOf(this.#load());
  }

  /** Changes the count. Throws `RangeError`, and changes nothing, if it would leave 0 to 2^31 - 1. */
  add(delta = 1): void {
    this.#addIf(checkDelta(delta), () => true);
  }

  /** Takes one off the count, as `add(-1)` does. */
  done(): void {
    this.add(-1);
  }

  /**
   * Calls `fn` now, in this thread, and counts it until its result has settled. An error cannot
   * cross threads, so only waits on this object report its failure.
   */
  go(fn: () => unknown): void {
    checkFunction('fn', fn);
    const resets = historyOf(this.#addIf(1, () => true) as bigint) >>> 16;
    const done = () => this.#addIf(-1, (state) => historyOf(state) >>> 16 === resets);
    try {
      this.#errors.run(fn, done);
    } catch (error) {
      // The stack has overflowed before `fn` was called.
      Promise.resolve().then(done);
      throw error;
    }
  }

  /**
   * Waits until the count reaches zero, however briefly. Calls on this object go on in order, and a
   * cancelled one has had no effect. If tasks from this object's `go` failed, it then rejects with
   * the error, or with an `AggregateError` of several, as do later calls until it adds more work.
   */
  async wait(options?: WaitOptions): Promise<void> {
    checkWait(options);
    await this.#waiters.wait(this.#finishing(), labelWait(options, 'SharedWaitGroup.wait'));
  }

  /** Blocks as `wait` waits, or throws `TimeoutError`. This thread's own `go` tasks cannot finish meanwhile. */
  waitSync(options?: SyncWaitOptions): void {
    checkSync(options);
    this.#waiters.waitSync(this.#finishing(), labelWait(options, 'SharedWaitGroup.waitSync'));
  }

  /**
   * Waits until the count is zero and adds to it in the same step, so that batches of work never
   * overlap. Calls on this object are served in order. A cancelled call has added nothing.
   */
  async addWhenZero(count = 1, options?: WaitOptions): Promise<void> {
    checkWait(options);
    await this.#adders.wait(
      this.#adding(checkTasks(count)),
      labelWait(options, 'SharedWaitGroup.addWhenZero'),
    );
  }

  /**
   * Blocks as `addWhenZero` waits, or throws `TimeoutError` and adds nothing. It goes ahead of this
   * thread's waiting `addWhenZero` calls, whose work could not start while the thread blocks.
   */
  addWhenZeroSync(count = 1, options?: SyncWaitOptions): void {
    checkSync(options);
    this.#adders.waitSync(
      this.#adding(checkTasks(count)),
      labelWait(options, 'SharedWaitGroup.addWhenZeroSync'),
    );
  }

  /** Sets the count to zero and forgets this object's errors. Running tasks from `go` no longer count. */
  reset(): void {
    this.#errors.clear();
    for (let state = this.#load(); !this.#swap(state, 0, ONE_RESET); ) state = this.#load();
  }

  /**
   * Finishes a wake-up that the dead thread had begun. One thread may add what another marks done,
   * so the group cannot know what the dead one owed: call `done` or `reset` for it. Returns false.
   */
  recover(threadId: number): boolean {
    tagOf(threadId);
    this.#waiters.forceWake();
    this.#adders.forceWake();
    return false;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedWaitGroup';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedWaitGroup', { count: this.count }, args);
  }

  #load(): bigint {
    return Atomics.load(this.#state, 0);
  }

  #swap(state: bigint, count: number, resets: number): boolean {
    const isFinish = count <= 0 && countOf(state) > 0;
    const history = historyOf(state);
    const next = ((history + resets) & ~ROUNDS) | ((history + Number(isFinish)) & ROUNDS);
    const replacement = (BigInt(count) << 32n) | BigInt(next >>> 0);
    if (Atomics.compareExchange(this.#state, 0, state, replacement) !== state) return false;
    if (isFinish) {
      this.#waiters.wake();
      this.#adders.wake();
    }
    return true;
  }

  /** The state it replaced, or `undefined` if the test failed. */
  #addIf(delta: number, test: (state: bigint) => boolean): bigint | undefined {
    for (let state = this.#load(); test(state); state = this.#load()) {
      if (!this.#swap(state, addToCount(countOf(state), delta, this.#allowNegative), 0)) continue;
      if (delta > 0) this.#errors.forgetReported();
      return state;
    }
    return undefined;
  }

  #adding(count: number): Attempt<void> {
    return () =>
      this.#addIf(count, (state) => countOf(state) <= 0) === undefined ? PENDING : undefined;
  }

  #finishing(): Attempt<void> {
    const start = this.#load();
    return () => {
      const state = this.#load();
      const isBusy =
        countOf(start) > 0 && countOf(state) > 0 && historyOf(state) === historyOf(start);
      return isBusy ? PENDING : this.#errors.report();
    };
  }
}
