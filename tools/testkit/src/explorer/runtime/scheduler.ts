import { mix } from '../../random.js';
import {
  Action,
  type Control,
  FIELDS,
  Field,
  KILL,
  MAIN,
  MAX_POINTS,
  MAX_THREADS,
  NOWHERE,
  Outcome,
  TIME_OUT,
  WAKE_SPURIOUSLY,
  Word,
} from './control.js';

const { store, wait, notify, exchange } = Atomics;

/** Points in a row after which a thread must let others run, in case its loop waits for them. */
const MAX_STREAK = 1000;
/** Points after a death for which recovery is put off, so that survivors meet what was left. */
const MAX_RECOVERY_DELAY = 2000;
/** A timeout of this many ms guards against a hang, so it fires only when nothing else can run. */
const WATCHDOG_MS = 5000;

/** Thrown through the stack of a thread whose schedule is over. */
export const ABANDONED = Object.freeze(new Error('The schedule is over'));

const lowestBit = (set: number): number => 31 - Math.clz32(set & -set);

/** One thread's way into the shared scheduler: decides who goes next, and hands over the turn. */
export class Scheduler {
  /** True from the end of this thread's schedule until it joins the next. */
  isAbandoned = false;
  /** Where in the trace this thread's latest point is. */
  at = 0;
  readonly #control: Control;
  readonly #words: Int32Array;
  readonly #self: number;
  #epoch = 0;

  constructor(control: Control, self: number) {
    this.#control = control;
    this.#words = control.words;
    this.#self = self;
  }

  join(): void {
    this.#epoch = this.#words[Word.epoch];
    this.isAbandoned = false;
  }

  awaitTurn(): void {
    const { turns } = this.#control;
    while (exchange(turns, this.#self, 0) === 0) wait(turns, this.#self, 0);
  }

  /** A decision point. Returns, with the choice that woke it, when this thread is to go on. */
  point(action: number, location: number, flags: number): number {
    if (this.isAbandoned) throw ABANDONED;
    this.yield(action, location, flags);
    const words = this.#words;
    if (words[Word.epoch] === this.#epoch && words[Word.outcome] === Outcome.running) {
      return words[Word.choice] & ~(MAX_THREADS - 1);
    }
    // A dead thread sleeps here until a later schedule, so its `finally` blocks meet only old memory.
    this.isAbandoned = true;
    throw ABANDONED;
  }

  /** Like `point`, but returns at this thread's next turn whatever has happened by then. */
  yield(action: number, location: number, flags: number): void {
    let choice = this.#decide(action, location, flags);
    if (choice === KILL) {
      this.#die();
      choice = this.#decide(Action.die, NOWHERE, 0);
    }
    this.#words[Word.choice] = choice;
    this.#passTo(choice & (MAX_THREADS - 1));
  }

  /** Ends the schedule, and waits for the next turn. */
  stop(outcome: number): void {
    this.#passTo(this.#end(outcome));
  }

  /** Takes this thread out of every set that could give it a turn. */
  retire(): void {
    for (let set: number = Word.ready; set <= Word.unfinished; set++) {
      this.#words[set] &= ~(1 << this.#self);
    }
  }

  #passTo(thread: number): void {
    if (thread === this.#self) return;
    this.#words[Word.streak] = 0;
    store(this.#control.turns, thread, 1);
    notify(this.#control.turns, thread);
    this.awaitTurn();
  }

  #end(outcome: number): number {
    this.#words[Word.outcome] = outcome;
    return MAIN;
  }

  #decide(action: number, location: number, flags: number): number {
    const words = this.#words;
    const { trace, plan } = this.#control;
    const point = words[Word.points];
    if (point === MAX_POINTS) return this.#end(Outcome.livelock);
    const ready = words[Word.ready];
    if (words[Word.wokenOnceMore] && words[Word.ticks] !== words[Word.ticksAtStall]) {
      return this.#end(Outcome.lostWakeUp);
    }
    const free = this.#freeChoices() || this.#wakeOnceMore();
    const spurious = words[Word.asleep] & ~ready;
    const choices = free | ready | (this.#canTimeOut() << TIME_OUT) | (spurious << WAKE_SPURIOUSLY);
    if (free === 0) return this.#end(words[Word.unfinished] ? Outcome.deadlock : Outcome.finished);

    const usual = this.#usualChoice(free);
    let chosen = usual;
    const planned = words[Word.planned];
    if (plan[planned] === point) {
      chosen = plan[planned + 1];
      words[Word.planned] += 2;
      if (chosen !== KILL && !(choices & (1 << chosen))) return this.#end(Outcome.diverged);
    } else if (plan[planned] < 0 && words[Word.odds] > 0) {
      const preempts = choices !== free && this.#random(words[Word.odds]) === 0;
      chosen = this.#pick(preempts ? choices & ~free : free);
    }

    words[Word.fingerprint] = mix(
      words[Word.fingerprint],
      location * 256 + action * 8 + this.#self,
    );
    words[Word.points]++;
    const at = point * FIELDS;
    this.at = at;
    trace[at + Field.thread] = this.#self;
    trace[at + Field.action] = action;
    trace[at + Field.location] = location;
    trace[at + Field.flags] = flags;
    trace[at + Field.choices] = choices;
    trace[at + Field.free] = free;
    trace[at + Field.usual] = usual;
    trace[at + Field.chosen] = chosen;
    trace[at + Field.fingerprint] = words[Word.fingerprint];
    trace[at + Field.result] = 0;
    return chosen;
  }

  /** Going on; else any other ready thread; else the earliest timeout. */
  #freeChoices(): number {
    const words = this.#words;
    const own = words[Word.ready] & (1 << this.#self);
    const others = words[Word.ready] & ~own;
    if (own && (++words[Word.streak] < MAX_STREAK || !others)) return own;
    if (others) return others;
    const { deadlines } = this.#control;
    let first = -1;
    for (let set = words[Word.timed]; set; set &= set - 1) {
      const thread = lowestBit(set);
      if (first < 0 || deadlines[thread] < deadlines[first]) first = thread;
    }
    return first < 0 ? 0 : 1 << (TIME_OUT + first);
  }

  /**
   * After a death the model cannot tell whether the interrupted call happened, but the sleepers can:
   * each is woken once more, and one whose call then ends had lost its wake-up.
   */
  #wakeOnceMore(): number {
    const words = this.#words;
    const left = words[Word.asleep] & ~words[Word.wokenOnceMore];
    if (!words[Word.dead] || !words[Word.mayStall] || left === 0) return 0;
    words[Word.wokenOnceMore] |= left & -left;
    words[Word.ticksAtStall] = words[Word.ticks];
    return (left & -left) << WAKE_SPURIOUSLY;
  }

  /** The threads whose timeout may fire while others can still run. */
  #canTimeOut(): number {
    const { clock, deadlines } = this.#control;
    let found = 0;
    for (let set = this.#words[Word.timed]; set; set &= set - 1) {
      if (deadlines[lowestBit(set)] - clock[0] < WATCHDOG_MS) found |= set & -set;
    }
    return found;
  }

  /** The next thread in rotation. */
  #usualChoice(free: number): number {
    if ((free & (free - 1)) === 0) return lowestBit(free);
    const isEarly = this.#words[Word.points] - this.#words[Word.diedAt] < MAX_RECOVERY_DELAY;
    const set = isEarly ? free & ~(1 << MAIN) : free;
    return lowestBit(set & (-2 << this.#self) || set);
  }

  #random(bound: number): number {
    return (mix(mix(0, ++this.#words[Word.random]), bound) >>> 0) % bound;
  }

  #pick(set: number): number {
    let count = 0;
    for (let rest = set; rest; rest &= rest - 1) count++;
    let rest = set;
    for (let skip = count > 1 ? this.#random(count) : 0; skip > 0; skip--) rest &= rest - 1;
    return lowestBit(rest);
  }

  #die(): void {
    const words = this.#words;
    const { waiters } = this.#control;
    this.retire();
    for (let i = 0; i < words[Word.waiters]; i += 2) {
      if (waiters[i + 1] === this.#self) waiters[i] = NOWHERE;
    }
    words[Word.dead] = 1 << this.#self;
    words[Word.diedAt] = words[Word.points];
    words[Word.ready] |= 1 << MAIN;
    words[Word.unfinished] |= 1 << MAIN;
  }
}
