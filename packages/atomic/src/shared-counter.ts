import { type Handle, threadId } from '@syncraft/core';
import {
  Attachment,
  checkInteger,
  checkObject,
  createRegion,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  show,
  tagOf,
} from '@syncraft/core/internal';
import { checkDelta } from './cells/cell-type.js';

/*
 * One cache line for the header and BASE, then one for each stripe, all 64-bit words that wrap. The
 * count is BASE plus the stripes. An add changes one stripe, and `reset` sets BASE to minus their sum,
 * so each is one step that a death cannot split. Nobody waits, so there is no wake-up to lose.
 */
const LAYOUT = { kind: 'SharedCounter', version: 1 } as const;

/** In 64-bit words. */
const BASE = HEADER_WORDS / 2;
const LINE = LINE_WORDS / 2;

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
  readonly #words: BigInt64Array;
  /** The index of this thread's stripe. */
  readonly #own: number;

  constructor(options: SharedCounterOptions = {}) {
    if (options instanceof Attachment) {
      this.handle = options.handle;
    } else {
      const { stripes = DEFAULT_STRIPES } = checkObject('options', options);
      const lines = 1 + checkInteger('stripes', stripes, 1, MAX_STRIPES);
      this.handle = createRegion(LAYOUT, lines * LINE * 8);
    }
    this.#words = new BigInt64Array(this.handle.buffer);
    this.#own = (1 + (threadId % (this.#words.length / LINE - 1))) * LINE;
  }

  /** Attaches to the counter that `handle` came from. */
  static from(handle: SharedCounterHandle): SharedCounter {
    return new SharedCounter(new Attachment(LAYOUT, handle) as never);
  }

  /** Adds a safe integer, which may be negative. */
  add(delta = 1): void {
    if (delta === 1) Atomics.add(this.#words, this.#own, 1n);
    else Atomics.add(this.#words, this.#own, BigInt(checkDelta('delta', delta)));
  }

  /**
   * The count: exact within the safe integers, and rounded beyond them. It has every add that ended
   * before the call, and any of those that overlap it.
   */
  load(): number {
    return Number(BigInt.asIntN(64, Atomics.load(this.#words, BASE) + this.#sumStripes()));
  }

  /** Returns the count and takes it off. An add that overlaps is either returned or kept. */
  reset(): number {
    for (;;) {
      const base = Atomics.load(this.#words, BASE);
      const sum = this.#sumStripes();
      if (Atomics.compareExchange(this.#words, BASE, base, -sum) === base) {
        return Number(BigInt.asIntN(64, base + sum));
      }
    }
  }

  /** Always false: each call is one step, so a dead thread holds nothing. */
  recover(threadId: number): boolean {
    tagOf(threadId);
    return false;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedCounter', { value: this.load() }, args);
  }

  #sumStripes(): bigint {
    let sum = 0n;
    for (let at = LINE; at < this.#words.length; at += LINE) sum += Atomics.load(this.#words, at);
    return sum;
  }
}
