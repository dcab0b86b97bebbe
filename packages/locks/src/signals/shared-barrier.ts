import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  type Attempt,
  checkInteger,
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
import { barrierClosed } from './barrier.js';

/*
 * Int32 words: the region's header, STATE, the futex and PARTIES. STATE is
 * `round << 16 | CLOSED | arrivals`.
 *
 * No wake-up is lost: the last arrival starts the next round in one swap and then wakes the futex,
 * and a waiter sleeps only while the round is its own. A cancelled waiter takes its arrival back by
 * a swap in the same word, so it has either left or been counted. Rounds repeat after 65,536, which
 * only a barrier with more users than parties can reach while one of them sleeps.
 */
const LAYOUT = { kind: 'SharedBarrier', version: 1 } as const;
const STATE = HEADER_WORDS;
const FUTEX = STATE + 1;
const PARTIES = FUTEX + 1;

const ARRIVALS = 0x7fff;
const CLOSED = 0x8000;
const ROUND_SHIFT = 16;
/** What `#arrive` gives the last party, in place of a round to wait out. */
const LAST = -1;

/** Names a `SharedBarrier`, for another thread. */
export interface SharedBarrierHandle extends Handle<'SharedBarrier'> {}

/** A waiter's own round counts its arrival, so an empty one of the same number is a later one. */
function hasEnded(round: number, state: number): boolean {
  return state >>> ROUND_SHIFT !== round || (state & ARRIVALS) === 0;
}

function create(parties: number): SharedBarrierHandle {
  checkInteger('parties', parties, 1, ARRIVALS);
  const handle = createRegion(LAYOUT, 4 * LINE_WORDS);
  new Int32Array(handle.buffer)[PARTIES] = parties;
  return handle;
}

/** Holds threads until a fixed number have arrived, lets them all go, and starts over. */
export class SharedBarrier {
  /** Send it to another thread, and attach there with `SharedBarrier.from`. */
  readonly handle: SharedBarrierHandle;
  /** How many arrivals end a round. */
  readonly parties: number;
  readonly #words: Int32Array;
  readonly #futex: Futex;
  /** For each waiting call with a signal: takes its arrival back if the signal has aborted. */
  readonly #abortChecks = new Set<() => void>();

  /** @param parties From 1 to 32,767. */
  constructor(parties: number) {
    const source: unknown = parties;
    this.handle = source instanceof Attachment ? source.handle : create(parties);
    this.#words = new Int32Array(this.handle.buffer);
    this.parties = this.#words[PARTIES];
    this.#futex = new Futex(this.#words, FUTEX);
  }

  /** Attaches to another thread's barrier. Throws `HandleError` for any other handle. */
  static from(handle: SharedBarrierHandle): SharedBarrier {
    return new SharedBarrier(new Attachment(LAYOUT, handle) as never);
  }

  /** How many have arrived in this round. */
  get waiting(): number {
    this.#dropAborted();
    const state = this.#load();
    return state & CLOSED ? 0 : state & ARRIVALS;
  }

  /** Whether any thread has called `close`. */
  get isClosed(): boolean {
    return (this.#load() & CLOSED) !== 0;
  }

  /**
   * Arrives, and waits for the rest. Resolves with true for the last to arrive, so that one thread
   * can do a round's follow-up. A cancelled call takes its arrival back, or resolves if the round
   * has just ended. Rejects with `ClosedError` once the barrier is closed.
   */
  wait(options?: WaitOptions): Promise<boolean> {
    return new Promise((resolve, reject) => {
      checkWait(options);
      const round = this.#arrive();
      if (round === LAST) return resolve(true);
      const signal = options?.signal;
      let hasLeft = false;
      const checkAbort = (): void => {
        if (signal?.aborted && !hasLeft) hasLeft = this.#leave(round);
      };
      const pass = (): void => {
        this.#abortChecks.delete(checkAbort);
        resolve(false);
      };
      const leave = (reason: unknown): void => {
        if (hasLeft || this.#leave(round)) reject(reason);
        pass();
      };
      if (signal) this.#abortChecks.add(checkAbort);
      this.#futex.watch(this.#ending(round), pass, leave, labelWait(options, 'SharedBarrier.wait'));
    });
  }

  /** Blocks as `wait` waits. Throws `ClosedError`, or `TimeoutError` and takes its arrival back. */
  waitSync(options?: SyncWaitOptions): boolean {
    checkSync(options);
    const round = this.#arrive();
    if (round === LAST) return true;
    try {
      return this.#futex.waitSync(
        this.#ending(round),
        labelWait(options, 'SharedBarrier.waitSync'),
      );
    } catch (error) {
      if (this.#leave(round)) throw error;
      return false;
    }
  }

  /** Fails this round's waiters and all later ones, for when a party will never come. */
  close(): void {
    Atomics.or(this.#words, STATE, CLOSED);
    this.#futex.wake();
  }

  /**
   * Finishes a wake-up that the dead thread had begun; an arrival that it made still counts. The
   * barrier cannot know whether the thread was due to come again: replace it, or call `close`.
   * Returns false.
   */
  recover(threadId: number): boolean {
    tagOf(threadId);
    this.#futex.forceWake();
    return false;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedBarrier';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { parties, waiting, isClosed } = this;
    return show('SharedBarrier', { parties, waiting, isClosed }, args);
  }

  #load(): number {
    return Atomics.load(this.#words, STATE);
  }

  /** A signal aborts before its listeners run, and one of them may be the caller. */
  #dropAborted(): void {
    for (const check of this.#abortChecks) check();
  }

  #arrive(): number {
    for (;;) {
      const state = this.#load();
      if (state & CLOSED) throw barrierClosed();
      const round = state >>> ROUND_SHIFT;
      const isLast = (state & ARRIVALS) + 1 === this.parties;
      if (isLast) this.#dropAborted();
      const next = isLast ? (round + 1) << ROUND_SHIFT : state + 1;
      if (Atomics.compareExchange(this.#words, STATE, state, next) !== state) continue;
      if (!isLast) return round;
      this.#futex.wake();
      return LAST;
    }
  }

  /** False if the round has ended, with this arrival in it. */
  #leave(round: number): boolean {
    for (let state = this.#load(); !hasEnded(round, state); state = this.#load()) {
      if (Atomics.compareExchange(this.#words, STATE, state, state - 1) === state) return true;
    }
    return false;
  }

  #ending(round: number): Attempt<boolean> {
    return () => {
      const state = this.#load();
      if (hasEnded(round, state)) return false;
      if (state & CLOSED) throw barrierClosed();
      return PENDING;
    };
  }
}
