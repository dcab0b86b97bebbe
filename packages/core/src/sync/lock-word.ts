import { ContentionBackoff } from '../backoff/contention-backoff.js';
import { LockStateError } from '../errors/errors.js';
import { OWN_TAG, tagOf } from '../threads/thread.js';
import { now } from '../waiting/clock.js';
import { defer } from '../waiting/event-loop.js';
import { labelWait, type SyncWaitOptions, type WaitOptions } from '../waiting/options.js';
import { PENDING, POLL } from './attempt.js';
import { Futex } from './futex.js';
import { type Lockable, ownerLevel, ownerRollBack, type RollBack } from './hold.js';
import { type Contender, StarvationGuard } from './starvation-guard.js';

/*
 * Four zeroed Int32 words: STATE, the futex, and the two of a `StarvationGuard`.
 *
 *   STATE                        meaning
 *   0                            free
 *   tag << 3                     held by that thread
 *   tag << 3 | CONTENDED         held, and the release must wake the futex
 *   RESERVED                     free, but kept for the starving waiter
 *   DIED, DIED | RESERVED        as 0 and RESERVED, after the holder died
 *
 * No wake-up is lost: a waiter sleeps without a time limit only after it has seen CONTENDED, and
 * the one step that clears CONTENDED is followed by a wake, from the holder or from `recover`.
 *
 * Newcomers barge, until a contended release finds a starving waiter and reserves the lock for it.
 *
 * Native code needs only STATE: it takes the lock by swapping 0 for its tag << 3, frees it by the
 * reverse swap, and leaves every other value to this class.
 */
const STATE = 0;
const FUTEX = 1;
const STARVATION = 2;

/** Int32 words that a `LockWord` takes. */
export const LOCK_WORDS = 4;

const CONTENDED = 1;
const RESERVED = 2;
const DIED = 4;
const TAG_SHIFT = 3;
const HELD_HERE = OWN_TAG << TAG_SHIFT;

export function selfDeadlock(): LockStateError {
  return new LockStateError('This thread already holds the lock, so blocking would never end');
}

/** The bare cross-thread lock under every shared type that needs one. It has no guard or handle. */
export class LockWord implements Lockable {
  /** Whether the last acquisition through this object followed a holder's death. */
  ownerDied = false;
  untilDryRun = 0;
  /** The last resort after a stack overflow: see hold.ts. */
  readonly rollBack: RollBack;
  readonly #words: Int32Array;
  readonly #at: number;
  readonly #futex: Futex;
  readonly #starvation: StarvationGuard;
  readonly #backoff = new ContentionBackoff();

  constructor(words: Int32Array, index: number) {
    this.#words = words;
    this.#at = index;
    this.rollBack = ownerRollBack(words, index + STATE, TAG_SHIFT, index + FUTEX);
    this.#futex = new Futex(words, index + FUTEX);
    this.#starvation = new StarvationGuard(words, index + STARVATION, this.#futex);
  }

  /** The holder's tag, or 0. */
  get holder(): number {
    return Atomics.load(this.#words, this.#at + STATE) >>> TAG_SHIFT;
  }

  /** Async calls queued on this object. An async caller keeps their order by checking for 0. */
  get queued(): number {
    return this.#futex.queued;
  }

  get level(): number {
    return ownerLevel(this.#words[this.#at + STATE], TAG_SHIFT);
  }

  /** It makes no call once it has the lock, so a stack overflow leaves the lock free. */
  tryLock(): boolean {
    const state = Atomics.compareExchange(this.#words, this.#at + STATE, 0, HELD_HERE);
    if (state !== 0) return state >>> TAG_SHIFT === 0 && this.#attempt(undefined, false) === true;
    this.ownerDied = false;
    return true;
  }

  /** Blocks; the options must have passed `checkSync`. Throws if this thread is the holder. */
  lockSync(options?: SyncWaitOptions): void {
    if (!this.tryLock()) this.#lockSyncSlowly(options);
  }

  /** Resolves with `ownerDied`. The options must have passed `checkWait`. */
  lock(options?: WaitOptions): Promise<boolean> {
    return this.#starvation.wait<boolean>((contender, parking) => {
      const result = this.#attempt(contender, parking);
      return result === true ? this.ownerDied : result;
    }, this.#nameHolder(options));
  }

  unlock(): void {
    const state = Atomics.compareExchange(this.#words, this.#at + STATE, HELD_HERE, 0);
    if (state !== HELD_HERE) this.#unlockSlowly(0);
  }

  /** `unlock` for a holder that saw `ownerDied` and repaired nothing. The next holder sees it too. */
  unlockUnrepaired(): void {
    this.#unlockSlowly(DIED);
  }

  /** Frees the lock if that thread held it, and says whether it did. The next holder is told. */
  recover(threadId: number): boolean {
    const tag = tagOf(threadId);
    this.#starvation.clear();
    const freed = this.#replaceHolder(tag, DIED);
    this.#futex.forceWake();
    return freed;
  }

  #lockSyncSlowly(options: SyncWaitOptions | undefined): void {
    if (this.holder === OWN_TAG) throw selfDeadlock();
    const since = now();
    this.#backoff.lose(since);
    this.#starvation.waitSync(
      (call, parking) => this.#attempt(call, parking),
      this.#nameHolder(options),
      since,
    );
    this.#backoff.win();
  }

  #nameHolder(options: WaitOptions | undefined): WaitOptions | undefined {
    return options && labelWait(options, 'The call', () => this.holder);
  }

  #attempt(
    contender: Contender | undefined,
    parking: boolean,
  ): true | typeof PENDING | typeof POLL {
    const words = this.#words;
    const at = this.#at + STATE;
    for (;;) {
      const state = Atomics.load(words, at);
      if (state >>> TAG_SHIFT === 0) {
        const ticket = contender?.ticket ?? 0;
        if (state & RESERVED && !this.#mayTakeReserved(ticket)) return POLL;
        // Threads that were polling a reserved lock have not set CONTENDED. Set it now, so that our
        // release wakes them.
        const held = state & RESERVED ? HELD_HERE | CONTENDED : HELD_HERE;
        if (Atomics.compareExchange(words, at, state, held) !== state) continue;
        if (ticket !== 0) this.#starvation.deregister(ticket);
        this.ownerDied = (state & DIED) !== 0;
        return true;
      }
      if (!parking || contender === undefined) return PENDING;
      this.#starvation.register(contender);
      if (Atomics.compareExchange(words, at, state, state | CONTENDED) === state) return PENDING;
    }
  }

  #mayTakeReserved(ticket: number): boolean {
    const starving = this.#starvation.starvingBefore(ticket);
    return starving === 0 || this.#starvation.expireReservation(starving);
  }

  #unlockSlowly(flags: number): void {
    if (!this.#replaceHolder(OWN_TAG, flags)) {
      throw new LockStateError('This thread does not hold the lock');
    }
    this.#futex.wake();
    // Saves this thread's own waiters a turn of the event loop. Not at once: the releasing code may
    // go straight on to a blocking call on the same lock.
    if (this.#futex.queued !== 0) defer(() => this.#futex.serve());
  }

  #replaceHolder(tag: number, flags: number): boolean {
    const at = this.#at + STATE;
    for (;;) {
      const state = Atomics.load(this.#words, at);
      if (state >>> TAG_SHIFT !== tag) return false;
      const free = this.#starvation.starvingBefore(0) === 0 ? flags : flags | RESERVED;
      if (Atomics.compareExchange(this.#words, at, state, free) === state) return true;
    }
  }
}
