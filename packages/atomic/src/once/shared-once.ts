import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import type { Coder, Scratch } from '@syncraft/codec/internal';
import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  ATTACH,
  checkBoolean,
  checkFunction,
  checkSync,
  checkSynchronous,
  checkWait,
  Futex,
  INSPECT,
  type InspectArguments,
  labelWait,
  OWN_TAG,
  PENDING,
  show,
  tagOf,
} from '@syncraft/core/internal';
import { bindContext } from '../callbacks.js';
import {
  openSnapshots,
  SnapshotAttachment,
  type SnapshotHandle,
  type SnapshotOptions,
} from '../values/snapshot-region.js';
import { Snapshots, SPARE_WORDS } from '../values/snapshots.js';
import { type OnceOptions, selfWait } from './once.js';
import {
  decodeOutcome,
  encodeFailure,
  encodeResult,
  FAILURE_BYTES,
  type Outcome,
} from './outcome.js';

/*
 * The snapshots of values/snapshots.ts hold the latest outcome. In its spare words:
 *
 *   RUNNER   the tag of the thread whose function is running, or 0
 *   futex    where the other callers wait
 *   RETRY    1 if a failure is not kept; written before the handle exists
 *
 * A runner publishes its outcome, clears RUNNER and wakes the futex. A caller sleeps only after it has
 * seen RUNNER taken, and whoever clears RUNNER wakes, be it `recover`: no wake-up is lost. A caller
 * that takes RUNNER looks at the outcome again, so nothing runs after a final one.
 */
const LAYOUT = { kind: 'SharedOnce', version: 2 } as const;
const RUNNER = SPARE_WORDS;
const FUTEX = SPARE_WORDS + 1;
const RETRY = SPARE_WORDS + 2;

/** An attempt's result when the caller has become the runner. */
const CLAIMED = Symbol('claimed');

export interface SharedOnceOptions<T = unknown, S = CodecFor<T>>
  extends OnceOptions,
    SnapshotOptions {
  /** The codec of the result, by default `'any'`. */
  value?: S | undefined;
}

export interface SharedOnceHandle<T = unknown> extends SnapshotHandle<'SharedOnce', T> {}

class SharedOnce<T = unknown> {
  /** Send it to another thread, and attach there with `from`. */
  readonly handle: SharedOnceHandle<T>;
  readonly #codec: unknown;
  readonly #coder: Coder<T>;
  readonly #snapshots: Snapshots;
  readonly #words: Int32Array;
  readonly #futex: Futex;
  readonly #retry: boolean;
  #outcome: Outcome | undefined;
  #outcomeState = 0;
  #isStarting = false;

  constructor(options: SharedOnceOptions<T, unknown> = {}) {
    const { handle, coder } = openSnapshots<'SharedOnce', T>(
      LAYOUT,
      options,
      'retry',
      FAILURE_BYTES,
    );
    const { retry = false } = options;
    this.handle = handle;
    this.#codec = options.value;
    this.#coder = coder;
    this.#snapshots = new Snapshots(handle);
    this.#words = this.#snapshots.words;
    this.#futex = new Futex(this.#words, FUTEX, 'each');
    if (checkBoolean('retry', retry)) this.#words[RETRY] = 1;
    this.#retry = this.#words[RETRY] === 1;
  }

  static from<T>(handle: SharedOnceHandle<T>, options?: object): SharedOnce<T> {
    return new SharedOnce<T>(new SnapshotAttachment(LAYOUT, handle, options) as never);
  }

  /** Whether it has a result or a kept failure, so that no function will run again. */
  get isDone(): boolean {
    this.#refresh();
    return this.#isFinal();
  }

  /**
   * Runs `fn` unless a run is done or under way in some thread, and settles as that run does, with a
   * frozen copy of its result. A result that the codec refuses is a failure. If the running thread
   * dies, a waiting caller runs its own `fn` after `recover`.
   *
   * `TimeoutError` or an abort ends only this caller's wait: a run that has begun goes on. `fn` must
   * not await this `SharedOnce`.
   *
   * Other threads get a copy of an error, with its nearest built-in or Syncraft class and its fields.
   * One that the `'any'` codec refuses, or that is over 24 KiB, is cut to 8,192 characters in all.
   * Any other such thrown value arrives as text.
   */
  async run(fn: () => T | PromiseLike<T>, options?: WaitOptions): Promise<T> {
    checkWait(options);
    checkFunction('fn', fn);
    if (this.isDone) return unwrap(this.#outcome as Outcome);
    if (this.#isStarting) throw selfWait();
    const since = this.#outcomeState;
    const start = bindContext(() => this.#start(fn));
    const attempt = () => {
      const step = this.#attempt(since);
      if (step !== CLAIMED) return step;
      try {
        start();
      } catch (error) {
        // The stack overflowed before the run began. It is given up from a fresh stack.
        Promise.resolve().then(() => this.#release());
        throw error;
      }
      return PENDING;
    };
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      this.#futex.watch<Outcome>(attempt, resolve, reject, labelWait(options, 'SharedOnce.run'));
    });
    return unwrap(outcome);
  }

  /**
   * `run` with a synchronous `fn`, blocking the thread. The timeout covers only the wait for another
   * thread. It is a `LockStateError` while a run is under way in this thread.
   */
  runSync(fn: () => T, options?: SyncWaitOptions): T {
    checkSync(options);
    checkFunction('fn', fn);
    if (this.isDone) return unwrap(this.#outcome as Outcome);
    if (Atomics.load(this.#words, RUNNER) === OWN_TAG) throw selfWait();
    const since = this.#outcomeState;
    try {
      const step = this.#futex.waitSync<Outcome | typeof CLAIMED>(
        () => this.#attempt(since),
        labelWait(options, 'SharedOnce.runSync'),
      );
      if (step !== CLAIMED) return unwrap(step);
      try {
        this.#succeed(checkSynchronous('fn', fn()));
      } catch (error) {
        this.#fail(error);
        throw error;
      }
    } finally {
      // `#release`, with no call that could overflow the stack.
      if (Atomics.compareExchange(this.#words, RUNNER, OWN_TAG, 0) === OWN_TAG) {
        Atomics.add(this.#words, FUTEX, 2);
        Atomics.notify(this.#words, FUTEX);
      }
    }
    this.#refresh();
    return unwrap(this.#outcome as Outcome);
  }

  /** If the dead thread was running its function, lets another caller run its own, and says so. */
  recover(threadId: number): boolean {
    const tag = tagOf(threadId);
    this.#snapshots.recover(threadId);
    const wasRunning = Atomics.compareExchange(this.#words, RUNNER, tag, 0) === tag;
    this.#futex.forceWake();
    return wasRunning;
  }

  /** @internal */
  [ATTACH](handle: SharedOnceHandle<T>): SharedOnce<T> {
    return SharedOnce.from(handle, { value: this.#codec });
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedOnce';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedOnce', { isDone: this.isDone }, args);
  }

  #isFinal(): boolean {
    return this.#outcome !== undefined && !(this.#outcome.isFailure && this.#retry);
  }

  #refresh(): void {
    if (this.#isFinal() || this.#snapshots.state === this.#outcomeState) return;
    const bytes = this.#snapshots.read() as Scratch;
    const state = this.#snapshots.readState;
    this.#outcome = decodeOutcome(this.#coder, bytes);
    this.#outcomeState = state;
    bytes.release();
  }

  /** An outcome that came after the state `since`, or else the right to run. */
  #attempt(since: number): Outcome | typeof CLAIMED | typeof PENDING {
    if (this.#snapshots.state === since) {
      if (Atomics.compareExchange(this.#words, RUNNER, 0, OWN_TAG) !== 0) return PENDING;
      if (this.#snapshots.state === since) return CLAIMED;
      this.#release();
    }
    this.#refresh();
    return this.#outcome as Outcome;
  }

  #start(fn: () => T | PromiseLike<T>): void {
    this.#isStarting = true;
    try {
      new Promise<T>((resolve) => resolve(fn()))
        .then((value) => {
          this.#succeed(value);
          this.#release();
        })
        .catch((error: unknown) => {
          this.#fail(error);
          this.#release();
        });
    } finally {
      this.#isStarting = false;
    }
  }

  #succeed(value: T): void {
    const bytes = encodeResult(this.#coder, value, this.handle.maxBytes);
    this.#snapshots.write(bytes);
    bytes.release();
  }

  /** Callers on this object get the very error, and those elsewhere a copy. */
  #fail(error: unknown): void {
    const bytes = encodeFailure(error);
    this.#snapshots.write(bytes);
    bytes.release();
    this.#outcome = { isFailure: true, value: error };
    this.#outcomeState = this.#snapshots.state;
  }

  /** It wakes with no call, so that a stack overflow cannot come between the two steps. */
  #release(): void {
    Atomics.store(this.#words, RUNNER, 0);
    Atomics.add(this.#words, FUTEX, 2);
    Atomics.notify(this.#words, FUTEX);
  }
}

function unwrap<T>({ isFailure, value }: Outcome): T {
  if (isFailure) throw value;
  return value as T;
}

interface SharedOnceConstructor {
  new <const S extends CodecSpec>(
    options: SharedOnceOptions<unknown, S> & { value: S },
  ): SharedOnce<CodecValue<S>>;
  new <T = unknown>(options?: SharedOnceOptions<T>): SharedOnce<T>;
  /** Attaches to the `SharedOnce` that `handle` came from. A custom codec must be passed again. */
  from<T>(handle: SharedOnceHandle<T>, options?: { value?: NoInfer<CodecFor<T>> }): SharedOnce<T>;
  readonly prototype: SharedOnce;
}

/**
 * Runs one function, however many threads ask, and gives them all its result.
 *
 * @class
 */
const Typed = SharedOnce as SharedOnceConstructor;
type Typed<T = unknown> = SharedOnce<T>;

export { Typed as SharedOnce };
