import { checkDuration } from '@syncraft/core/internal';

/** Looks in each timeout, so that an item goes at most a quarter of the timeout late. */
const LOOKS = 4;
/** The longest gap in ms between two looks: one day, well inside what `setTimeout` honours. */
const MAX_GAP_MS = 86_400_000;

/**
 * Finds the items of a stack that have sat idle for `timeout` ms, with no clock read on the hot
 * path: if the stack never fell below n items in that time, its lowest n went unused.
 * The timer runs only while something is idle, and does not hold the process open.
 */
export class IdleTimer {
  readonly #gap: number;
  readonly #looks: number;
  readonly #count: () => number;
  readonly #expire: (count: number) => void;
  /** The lowest count in each of the latest gaps. */
  #lows: number[] = [];
  #low = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** No timer for a timeout of `Infinity`. */
  static for(
    timeout: number,
    count: () => number,
    expire: (count: number) => void,
  ): IdleTimer | undefined {
    checkDuration('idleTimeout', timeout);
    return timeout === Infinity ? undefined : new IdleTimer(timeout, count, expire);
  }

  private constructor(timeout: number, count: () => number, expire: (count: number) => void) {
    this.#gap = Math.min(Math.max(Math.ceil(timeout / LOOKS), 1), MAX_GAP_MS);
    this.#looks = Math.max(Math.ceil(timeout / this.#gap), 1);
    this.#count = count;
    this.#expire = expire;
  }

  /** Call whenever the number of idle items changes. */
  note(count: number): void {
    if (count < this.#low) this.#low = count;
    else if (this.#timer === undefined && count > 0) this.#start(count);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#lows = [];
    this.#low = 0;
  }

  #start(count: number): void {
    this.#low = count;
    this.#timer = setTimeout(() => this.#look(), this.#gap);
    this.#timer.unref?.();
  }

  #look(): void {
    this.#lows.push(this.#low);
    if (this.#lows.length > this.#looks) this.#lows.shift();
    const stale = this.#lows.length < this.#looks ? 0 : Math.min(...this.#lows);
    this.#lows = this.#lows.map((low) => low - stale);
    const left = this.#count() - stale;
    if (left > 0) this.#start(left);
    else this.stop();
    if (stale > 0) this.#expire(stale);
  }
}
