import type { Comparator } from './order.js';

/** Items of a run that are fetched together: about as many loads as a core keeps in flight. */
const FETCH_ITEMS = 32;
const NONE = -1;

/**
 * Merges sorted runs. Each run has a seat, and a binary tree over the seats names at each node the
 * one with the smallest item. Unlike a sift, replaying a seat's matches follows a path that is known
 * beforehand and moves no items.
 *
 * A change only notes its seat, and the next call replays it before doing anything else. Replaying
 * can start over, so a comparator that throws loses nothing.
 */
export class Tournament<T> {
  /** The number of runs that have items left. */
  runCount = 0;
  /** Means nothing. Without a result, the compiler would drop the loads in `#fetch`. */
  fetched = 0;
  readonly #compare: Comparator<T>;
  /** By seat, a run's smallest item. */
  #heads: (T | undefined)[] = [];
  /** By seat, the rest of that run, with its smallest last. */
  #runs: (T[] | undefined)[] = [];
  #freeSeats: number[] = [];
  /** Node 1 is the root, the children of i are 2i and 2i + 1, and the second half are the seats. */
  #winners: number[] = [NONE, NONE];
  #changedSeat = NONE;

  constructor(compare: Comparator<T>) {
    this.#compare = compare;
  }

  /** Takes over a run that has its smallest item last. */
  add(run: T[]): void {
    this.#winner();
    const seat = this.#freeSeats.pop() ?? this.#runs.length;
    if (2 * seat === this.#winners.length) this.#doubleSeats();
    this.#heads[seat] = run.pop();
    this.#runs[seat] = run;
    this.#winners[(this.#winners.length >> 1) + seat] = this.#changedSeat = seat;
    this.runCount++;
  }

  /** Like `take`, it needs a run. */
  peek(): T {
    return this.#heads[this.#winner()] as T;
  }

  take(): T {
    const seat = this.#winner();
    const first = this.#heads[seat] as T;
    let run = this.#runs[seat] as T[];
    if (run.length === 0) {
      this.#heads[seat] = this.#runs[seat] = undefined;
      this.#winners[(this.#winners.length >> 1) + seat] = NONE;
      this.#freeSeats.push(seat);
      this.runCount--;
    } else {
      if (run.length % FETCH_ITEMS === 0) {
        this.#fetch(run);
        // Popping keeps an array's memory, so a run is copied each time that it has halved.
        if ((run.length & (run.length - 1)) === 0) this.#runs[seat] = run = run.slice();
      }
      this.#heads[seat] = run.pop();
    }
    this.#changedSeat = seat;
    return first;
  }

  clone(): Tournament<T> {
    const copy = new Tournament(this.#compare);
    copy.runCount = this.runCount;
    copy.#heads = this.#heads.slice();
    copy.#runs = this.#runs.map((run) => run?.slice());
    copy.#freeSeats = this.#freeSeats.slice();
    copy.#winners = this.#winners.slice();
    copy.#changedSeat = this.#changedSeat;
    return copy;
  }

  #winner(): number {
    if (this.#changedSeat !== NONE) this.#replay();
    return this.#winners[1];
  }

  #replay(): void {
    const compare = this.#compare;
    const heads = this.#heads as T[];
    const winners = this.#winners;
    let node = (winners.length >> 1) + this.#changedSeat;
    for (let best = winners[node]; node > 1; node >>= 1) {
      const rival = winners[node ^ 1];
      if (best === NONE) best = rival;
      // Arithmetic in place of a branch, which would be guessed wrong half the time.
      else if (rival !== NONE) best ^= (best ^ rival) & -+(compare(heads[rival], heads[best]) < 0);
      winners[node >> 1] = best;
    }
    this.#changedSeat = NONE;
  }

  /** The old tree becomes the left half of the new one. */
  #doubleSeats(): void {
    const old = this.#winners;
    const winners = Array.from({ length: 2 * old.length }, () => NONE);
    for (let width = 1; width < old.length; width *= 2) {
      for (let node = width; node < 2 * width; node++) winners[node + width] = old[node];
    }
    this.#winners = winners;
  }

  /**
   * Brings a run's next items into the cache, by comparing them. These loads do not depend on each
   * other, so they overlap; left to the merge, each would wait for memory alone.
   */
  #fetch(run: T[]): void {
    const compare = this.#compare;
    for (let index = run.length - FETCH_ITEMS; index < run.length; index += 2) {
      this.fetched ^= +(compare(run[index], run[index + 1]) < 0);
    }
  }
}
