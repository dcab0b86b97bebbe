import { toLiteral } from '../../history/literal.js';
import { mix, seededRandom } from '../../random.js';
import {
  Action,
  type Control,
  FIELDS,
  Field,
  Flag,
  MAX_BUFFERS,
  MAX_POINTS,
  NOWHERE,
  RUN,
  TIME_OUT,
  Word,
} from './control.js';
import { ABANDONED, Scheduler } from './scheduler.js';

/** Rounds of `pause`, or reads of one word, with no write by anyone, that make a loop a spin. */
const SPIN_PAUSES = 3;
const SPIN_READS = 24;
/** The longest a spinner is set aside, in virtual ms. It starts at 1 and doubles. */
const MAX_SPIN_DELAY_MS = 1024;
/** A stack trace is slow, so a livelock gets them only for this many points at each end. */
const TRACED_POINTS = 2000;

/** One thread of a schedule: takes its steps on shared memory when the scheduler lets it. */
export class ScheduledThread {
  readonly control: Control;
  readonly index: number;
  readonly scheduler: Scheduler;
  random = seededRandom(0);
  /** Whether `Atomics.pause` has been called since the last step. */
  hasPaused = false;
  readonly #words: Int32Array;
  readonly #bit: number;
  #buffers: ArrayBufferLike[] = [];
  #readings = 0;
  /** Nothing has been done since the last point at which another thread could have gone first. */
  #isAtBoundary = false;
  readonly #reads = new Map<number, number>();
  #pauses = 0;
  #writesSeen = 0;
  #spinDelay = 1;

  constructor(control: Control, index: number) {
    this.control = control;
    this.index = index;
    this.scheduler = new Scheduler(control, index);
    this.#words = control.words;
    this.#bit = 1 << index;
  }

  /** Starts a schedule. Only steps on memory that is passed to `share` are scheduled. */
  reset(): void {
    this.scheduler.join();
    this.random = seededRandom(mix(this.#words[Word.seed], this.index));
    this.hasPaused = false;
    this.#buffers = [];
    this.#readings = 0;
    this.#isAtBoundary = true;
    this.#writesSeen = -1;
  }

  share(buffers: ArrayBufferLike[]): void {
    this.#buffers = buffers;
  }

  /** Each reading moves this thread's clock on, which is what ends a spin bounded by time. */
  now(): number {
    const { clock } = this.control;
    return clock[0] + ++this.#readings * clock[1];
  }

  locate(buffer: ArrayBufferLike, byteOffset: number): number {
    const id = this.#buffers.indexOf(buffer);
    return id < 0 ? NOWHERE : ((byteOffset >>> 2) * MAX_BUFFERS + id) & 0x7fff_ffff;
  }

  /** Waits for the turn to take a step, which `finishStep` must follow. */
  startStep(action: number, location: number): void {
    if (this.scheduler.isAbandoned) throw ABANDONED;
    if (this.#isSpinning(location)) this.#suspendSpinner();
    this.scheduler.point(action, location, this.#isAtBoundary ? Flag.gap : 0);
    this.#isAtBoundary = false;
    if (!this.#words[Word.isTracing]) return;
    const point = this.scheduler.at / FIELDS;
    const isNearAnEnd = Math.min(point, MAX_POINTS - point) < TRACED_POINTS;
    this.control.sites.write(`${toLiteral([point, isNearAnEnd ? callSite() : ''])},`);
  }

  finishStep(result: number, flags: number, hasChangedMemory: boolean): void {
    const words = this.#words;
    const { trace } = this.control;
    trace[this.scheduler.at + Field.result] = result;
    trace[this.scheduler.at + Field.flags] |= flags;
    words[Word.fingerprint] = mix(words[Word.fingerprint], result);
    words[Word.steps]++;
    if (!hasChangedMemory) return;
    words[Word.writes]++;
    words[Word.ready] |= words[Word.spinning];
    words[Word.timed] &= ~words[Word.spinning];
    words[Word.spinning] = 0;
  }

  /** The point between a step and the plain code that follows it. */
  proceed(): void {
    this.scheduler.point(Action.proceed, NOWHERE, Flag.gap);
  }

  /** The point before a recorded call, so that another thread's call can wholly precede it. */
  startCall(): void {
    this.scheduler.point(Action.call, NOWHERE, this.#isAtBoundary ? Flag.gap : 0);
    this.#isAtBoundary = true;
  }

  /** Joins a location's wait list, and returns the place in it. */
  addWaiter(location: number): number {
    const place = this.#words[Word.waiters];
    this.control.waiters[place] = location;
    this.control.waiters[place + 1] = this.index;
    this.#words[Word.waiters] += 2;
    return place;
  }

  isWaiting(place: number): boolean {
    return this.control.waiters[place] !== NOWHERE;
  }

  removeWaiter(place: number): void {
    this.control.waiters[place] = NOWHERE;
  }

  /** Wakes the oldest waiters. Like the real one, it counts async waiters that nobody attends to. */
  notify(location: number, count: number): number {
    const words = this.#words;
    const { waiters } = this.control;
    let woken = 0;
    for (let place = 0; place < words[Word.waiters] && woken < count; place += 2) {
      if (waiters[place] !== location) continue;
      waiters[place] = NOWHERE;
      words[Word.ready] |= (1 << waiters[place + 1]) & words[Word.asleep];
      woken++;
    }
    return woken;
  }

  /** Blocks until the deadline, or until the waiter at `place` is notified or woken spuriously. */
  block(deadline: number, place?: number): 'ok' | 'timed-out' {
    for (;;) {
      const choice = this.sleep(deadline, place !== undefined, false);
      if (place !== undefined && !this.isWaiting(place)) return 'ok';
      // `RUN` is a notify for one of this thread's async waiters, which must stay queued.
      if (choice === RUN) continue;
      if (place !== undefined) this.removeWaiter(place);
      return choice === TIME_OUT ? 'timed-out' : 'ok';
    }
  }

  /** Gives up the turn until chosen again, and returns the kind of choice. */
  sleep(deadline: number, isWaiter: boolean, isReady: boolean): number {
    if (this.scheduler.isAbandoned) throw ABANDONED;
    if (isWaiter) this.#words[Word.asleep] |= this.#bit;
    const choice = this.#deschedule(Action.sleep, deadline, isReady);
    this.#isAtBoundary = choice === RUN && !isReady;
    return choice;
  }

  #deschedule(action: number, deadline: number, isReady: boolean): number {
    const words = this.#words;
    const { clock, deadlines } = this.control;
    if (!isReady) words[Word.ready] &= ~this.#bit;
    if (deadline !== Infinity) words[Word.timed] |= this.#bit;
    deadlines[this.index] = deadline;
    const choice = this.scheduler.point(action, NOWHERE, 0);
    words[Word.ready] |= this.#bit;
    words[Word.timed] &= ~this.#bit;
    words[Word.asleep] &= ~this.#bit;
    words[Word.spinning] &= ~this.#bit;
    if (choice === TIME_OUT) clock[0] = Math.max(clock[0], deadline);
    if (!isReady) this.#forgetReads();
    return choice;
  }

  #forgetReads(): void {
    if (this.#reads.size > 0) this.#reads.clear();
    this.#pauses = 0;
  }

  #isSpinning(location: number): boolean {
    if (this.#writesSeen !== this.#words[Word.writes]) {
      this.#writesSeen = this.#words[Word.writes];
      this.#spinDelay = 1;
      this.#forgetReads();
    }
    if (this.hasPaused) this.#pauses++;
    this.hasPaused = false;
    const reads = (this.#reads.get(location) ?? 0) + 1;
    this.#reads.set(location, reads);
    return reads > SPIN_READS || this.#pauses > SPIN_PAUSES;
  }

  /** Sets a spinner aside until memory changes or time passes. */
  #suspendSpinner(): void {
    this.#words[Word.spinning] |= this.#bit;
    const choice = this.#deschedule(Action.spin, this.control.clock[0] + this.#spinDelay, false);
    this.#spinDelay = Math.min(2 * this.#spinDelay, MAX_SPIN_DELAY_MS);
    this.#isAtBoundary = choice === RUN;
  }
}

/** The innermost functions of the scenario's own code on the stack. */
function callSite(): string {
  const frames = (new Error().stack ?? '').split('\n').filter((line) => line.includes('.cjs:'));
  const named = frames.map((line) => /at (?:async )?(\S+) .*:(\d+):\d+\)$/.exec(line));
  return named
    .flatMap((match) => (match ? [`${match[1]}:${match[2]}`] : []))
    .slice(0, 3)
    .join(' < ');
}
