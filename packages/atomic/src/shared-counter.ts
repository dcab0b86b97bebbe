import { type Handle, threadId } from '@syncraft/core';
import {
  Attachment,
  checkInteger,
  checkObject,
  createRegion,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  show,
  tagOf,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { checkDelta } from './cells/cell-type.js';

/*
 * One cache line for the header and BASE, then one for each stripe. The count is BASE plus the
 * stripes. Nobody waits, so there is no wake-up to lose.
 *
 *   BASE         64 bits: large deltas, less whatever `reset` has taken
 *   LOW          32 bits in each stripe: the low half of its total, which wraps
 *   CHECKPOINT   64 bits in each stripe: its whole total at some recent time
 *
 * 64-bit adds make a bigint each and scale worse, so an add touches only LOW, and is complete in that
 * step. The checkpoint gives LOW its high half as long as they are within 2^31 of each other. An add
 * that takes LOW into another span renews the checkpoint, so 127 such adds in a row would have to
 * die or stall on one stripe for the count to go wrong.
 */
const LAYOUT = { kind: 'SharedCounter', version: 1 } as const;

/** Indices of 64-bit words: BASE in the region, CHECKPOINT after a stripe's LOW. */
const BASE = 2;
const CHECKPOINT = 1;

/** A span is 2^24 counts, centred on zero so that a gauge which hovers there stays inside one. */
const SPAN_BITS = 24;
const HALF_SPAN = 2 ** (SPAN_BITS - 1);

/** Enough for the threads of a common pool to have one each, in 2 KiB. */
const DEFAULT_STRIPES = 16;
const MAX_STRIPES = 1024;

export interface SharedCounterOptions {
  /** From 1 to 1024, by default 16. More keep more threads apart, and make `load` slower. */
  stripes?: number | undefined;
}

export interface SharedCounterHandle extends Handle<'SharedCounter'> {}

/** An integer count that many threads add to at once, each on its own cache line. */
export class SharedCounter {
  /** Send it to another thread, and attach there with `from`. */
  readonly handle: SharedCounterHandle;
  readonly #words: Int32Array;
  readonly #wide: BigInt64Array;
  /** The index of this thread's LOW. */
  readonly #own: number;

  constructor(options: SharedCounterOptions = {}) {
    if (options instanceof Attachment) {
      this.handle = options.handle;
    } else {
      warnUnknownOptions('SharedCounter', options, ['stripes']);
      const { stripes = DEFAULT_STRIPES } = checkObject('options', options);
      const lines = 1 + checkInteger('stripes', stripes, 1, MAX_STRIPES);
      this.handle = createRegion(LAYOUT, lines * 4 * LINE_WORDS);
    }
    this.#words = new Int32Array(this.handle.buffer);
    this.#wide = new BigInt64Array(this.handle.buffer);
    this.#own = (1 + (threadId % (this.#words.length / LINE_WORDS - 1))) * LINE_WORDS;
  }

  /** Attaches to the counter that `handle` came from. */
  static from(handle: SharedCounterHandle): SharedCounter {
    return new SharedCounter(new Attachment(LAYOUT, handle) as never);
  }

  /** Adds a safe integer, which may be negative. */
  add(delta = 1): void {
    if (Math.abs(checkDelta('delta', delta)) >= HALF_SPAN) {
      Atomics.add(this.#wide, BASE, BigInt(delta));
      return;
    }
    const before = (Atomics.add(this.#words, this.#own, delta) + HALF_SPAN) | 0;
    if ((before ^ (before + delta)) >> SPAN_BITS === 0) return;
    try {
      this.#renew(this.#own);
    } catch {
      // The stack overflowed. The add is done, and the next span renews the checkpoint.
    }
  }

  /**
   * The count: exact within the safe integers, and rounded beyond them. It has every add that ended
   * before the call, and any of those that overlap it.
   */
  load(): number {
    return Number(BigInt.asIntN(64, Atomics.load(this.#wide, BASE) + this.#sumStripes()));
  }

  /** Returns the count and takes it off. An add that overlaps is either returned or kept. */
  reset(): number {
    for (;;) {
      const base = Atomics.load(this.#wide, BASE);
      const sum = this.#sumStripes();
      if (Atomics.compareExchange(this.#wide, BASE, base, -sum) === base) {
        return Number(BigInt.asIntN(64, base + sum));
      }
    }
  }

  /**
   * Renews checkpoints that the dead thread left stale. Nothing is held, so it is false. Call it
   * at least once for every 127 threads that die inside `add`.
   */
  recover(threadId: number): boolean {
    tagOf(threadId);
    for (let low = LINE_WORDS; low < this.#words.length; low += LINE_WORDS) this.#renew(low);
    return false;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedCounter';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedCounter', { value: this.load() }, args);
  }

  #sumStripes(): bigint {
    let sum = 0n;
    for (let low = LINE_WORDS; low < this.#words.length; low += LINE_WORDS) {
      const at = low / 2 + CHECKPOINT;
      let checkpoint: bigint;
      let total: bigint;
      // The second load rules out a checkpoint that went stale while this thread was descheduled.
      do {
        checkpoint = Atomics.load(this.#wide, at);
        total = this.#total(low, checkpoint);
      } while (Atomics.load(this.#wide, at) !== checkpoint);
      sum += total;
    }
    return sum;
  }

  #renew(low: number): void {
    const at = low / 2 + CHECKPOINT;
    const checkpoint = Atomics.load(this.#wide, at);
    // If it fails, another thread has just renewed it.
    Atomics.compareExchange(this.#wide, at, checkpoint, this.#total(low, checkpoint));
  }

  #total(low: number, checkpoint: bigint): bigint {
    return checkpoint + BigInt.asIntN(32, BigInt(Atomics.load(this.#words, low)) - checkpoint);
  }
}
