import { OWN_TAG } from '../threads/thread.js';
import type { SyncWaitOptions } from '../waiting/options.js';

/*
 * Any call can overflow the stack, also one in the middle of taking or releasing a lock. The first
 * call of a function can even fail where far deeper calls have worked, since V8 needs 40 KB of stack
 * to compile it. So a shared lock is taken like this:
 *
 *   1. The guard is made. Its constructor checks for spare stack, and now and then makes a dry run of
 *      the release and of `rollBack`, which keeps them compiled. If that overflows, nothing is held.
 *   2. `tryHold` or `lockHold` takes the lock, and calls `rollBack` if that overflows half way.
 *   3. The guard is returned, with no further call. Its release also falls back on `rollBack`.
 */

/**
 * Frees what is held above `level`, or else the given `amount`, and wakes the waiters. With neither
 * it is a dry run, which changes nothing. It makes next to no calls, to need the least stack.
 */
export type RollBack = (level?: number, amount?: number) => void;

/** What one object holds of a shared lock. */
export interface Hold {
  /** Guards until the next dry run of `rollBack`. It starts at 0. */
  untilDryRun: number;
  readonly rollBack: RollBack;
  /** If it throws, a count of permits must not have changed yet. */
  unlock(amount: number): void;
}

/** A `Hold` that can be taken. `request` is a number of permits or a priority, where there is one. */
export interface Lockable extends Hold {
  /** 1 while this thread holds a mutex, -1 while one is free after a death, or a count of permits. */
  readonly level: number;
  /** Whether the last acquisition followed a holder's death. */
  readonly ownerDied: boolean;
  tryLock(request: number): boolean;
  /** For when `tryLock` has failed. */
  lockSync(options: SyncWaitOptions | undefined, request: number): void;
}

/** The getter by which a public shared lock gives the tag of a thread that holds it, or 0. */
export const HOLDER: unique symbol = Symbol.for('syncraft.holder');

/** The library's own errors have a `code`, and leave the lock in order. An overflow has none. */
type Thrown = { code?: string } | undefined;

/** Guards between dry runs: enough that they cost no time, and few enough that V8 keeps the code. */
const DRY_RUN_EVERY = 16;

/**
 * For a guard's constructor. `release` is the dry run: it must make another guard that holds nothing,
 * and dispose of it.
 *
 * The unused parameters show that the stack has 400 bytes to spare. They cost optimized code nothing:
 * it pushes none of them, but checks on entry that there is room for the frames that it stands for.
 */
// biome-ignore format: one parameter on each line would fill a page
export function prepareHold<H extends Hold>(
  hold: H, release: (hold: H) => void,
  _a0?: 0, _a1?: 0, _a2?: 0, _a3?: 0, _a4?: 0, _a5?: 0, _a6?: 0, _a7?: 0, _a8?: 0, _a9?: 0,
  _b0?: 0, _b1?: 0, _b2?: 0, _b3?: 0, _b4?: 0, _b5?: 0, _b6?: 0, _b7?: 0, _b8?: 0, _b9?: 0,
  _c0?: 0, _c1?: 0, _c2?: 0, _c3?: 0, _c4?: 0, _c5?: 0, _c6?: 0, _c7?: 0, _c8?: 0, _c9?: 0,
  _d0?: 0, _d1?: 0, _d2?: 0, _d3?: 0, _d4?: 0, _d5?: 0, _d6?: 0, _d7?: 0, _d8?: 0, _d9?: 0,
  _e0?: 0, _e1?: 0, _e2?: 0, _e3?: 0, _e4?: 0, _e5?: 0, _e6?: 0, _e7?: 0, _e8?: 0, _e9?: 0,
): void {
  if (hold.untilDryRun-- <= 0) dryRun(hold, release);
}

function dryRun<H extends Hold>(hold: H, release: (hold: H) => void): void {
  hold.untilDryRun = DRY_RUN_EVERY;
  try {
    hold.rollBack();
    release(hold);
  } catch (error) {
    hold.untilDryRun = 0;
    throw error;
  }
}

/** `tryLock`, all or nothing. It gives `ownerDied`, or `undefined` if the lock is not free. */
export function tryHold(lock: Lockable, request = 1): boolean | undefined {
  const { level } = lock;
  try {
    return lock.tryLock(request) ? lock.ownerDied : undefined;
  } catch (error) {
    lock.rollBack(level);
    throw error;
  }
}

/** `lockSync`, all or nothing. It gives `ownerDied`. */
export function lockHold(
  lock: Lockable,
  options: SyncWaitOptions | undefined,
  request = 1,
): boolean {
  const { level } = lock;
  try {
    lock.lockSync(options, request);
    return lock.ownerDied;
  } catch (error) {
    if ((error as Thrown)?.code === undefined) lock.rollBack(level);
    throw error;
  }
}

/**
 * `unlock`, even if the stack overflows on the way. An amount of 0 does nothing. A guard counts as
 * released only once this has returned, so that a release which could not start can be made again.
 */
export function releaseHold(hold: Hold, amount: number): void {
  try {
    if (amount !== 0) hold.unlock(amount);
  } catch (error) {
    hold.rollBack(undefined, amount);
    if ((error as Thrown)?.code !== undefined) throw error;
  }
}

/**
 * `Lockable.level` for a word that has its holder's tag above `tagShift` flags, of which the highest says
 * that a holder died. A plain read of it will do: only this thread adds or removes its own tag.
 */
export function ownerLevel(state: number, tagShift: number): number {
  return state >>> tagShift === OWN_TAG ? 1 : 0 - ((state >>> (tagShift - 1)) & 1);
}

/** The `RollBack` of such a word, whose waiters sleep on the word at `futex`. */
export function ownerRollBack(
  words: Int32Array,
  owner: number,
  tagShift: number,
  futex: number,
): RollBack {
  return (level = 1, amount = 0) => {
    if (level > amount) return;
    if (words[owner] >>> tagShift === OWN_TAG) {
      Atomics.store(words, owner, level < 0 ? 1 << (tagShift - 1) : 0);
    }
    // `Futex.forceWake`, without the call.
    Atomics.add(words, futex, 2);
    Atomics.notify(words, futex);
  };
}
