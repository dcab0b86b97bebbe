/*
 * The scheduler's state, in memory that all workers share. Exactly one thread runs at a time, and it
 * makes the next decision itself, so a step that switches no thread makes no system call. Only
 * `turns` needs atomics: handing over the turn orders everything else.
 */

/** The thread that runs `setup`, `recover` and `check`. Lower numbers are a scenario's `threads`. */
export const MAIN = 7;
export const MAX_THREADS = 8;

/** Decision points after which a schedule counts as a livelock. */
export const MAX_POINTS = 40_000;
const LOG_BYTES = 1 << 22;

/** Indexes into `Control.words`. Those from `ready` on are cleared for each schedule. */
export const Word = {
  /** Counts schedules. A thread that wakes in a later one unwinds what it was doing. */
  epoch: 0,
  /** Sets of threads, a bit each. */
  ready: 1,
  timed: 2,
  asleep: 3,
  spinning: 4,
  unfinished: 5,
  dead: 6,
  outcome: 7,
  points: 8,
  steps: 9,
  /** Atomic writes that changed a value. */
  writes: 10,
  /** Points since the last switch. */
  streak: 11,
  diedAt: 12,
  /** The choice that gave the running thread its turn. */
  choice: 13,
  /** A hash of every step so far. */
  fingerprint: 14,
  planned: 15,
  /** Once the plan is used up, one point in this many preempts at random. 0 for never. */
  odds: 16,
  random: 17,
  seed: 18,
  waiters: 19,
  ticks: 20,
  isTracing: 21,
  /** Whether a model may excuse survivors that wait for ever. Each is then woken once more. */
  mayStall: 22,
  /** The sleepers that have been woken once more, and `ticks` when the first one was. */
  wokenOnceMore: 23,
  ticksAtStall: 24,
  logSizes: 25,
} as const;

export const Outcome = {
  running: 0,
  finished: 1,
  deadlock: 2,
  livelock: 3,
  threw: 4,
  diverged: 5,
  lostWakeUp: 6,
} as const;

/** A choice is one of these plus a thread, or `KILL`. A set of choices has a bit for each. */
export const RUN = 0;
export const TIME_OUT = 8;
export const WAKE_SPURIOUSLY = 16;
export const KILL = 24;

/** The fields of one point in `Control.trace`. */
export const Field = {
  thread: 0,
  action: 1,
  location: 2,
  flags: 3,
  choices: 4,
  /** The choices that are no preemption. */
  free: 5,
  usual: 6,
  chosen: 7,
  fingerprint: 8,
  result: 9,
} as const;
export const FIELDS = 10;

export const Flag = {
  /** Only plain code lies between this point and one that stands for it in the enumeration. */
  gap: 1,
  /** The step changed memory or a wait list. */
  writes: 2,
  /** The step covers two words. */
  wide: 4,
} as const;

/** What the thread does next at a point. Those before `call` are steps on shared memory. */
export const ACTIONS = [
  ...['load', 'store', 'add', 'sub', 'and', 'or', 'xor', 'exchange', 'compareExchange'],
  ...['wait', 'waitAsync', 'notify', 'grow', 'step'],
  ...['call', 'proceed', 'sleep', 'spin', 'exit', 'die'],
] as const;
export const Action = Object.fromEntries(ACTIONS.map((name, i) => [name, i])) as Record<
  (typeof ACTIONS)[number],
  number
>;

/** A location is a word's index times this, plus its buffer's number. */
export const MAX_BUFFERS = 64;
export const NOWHERE = -1;

/** Text that any thread can append to. */
class Log {
  readonly #bytes: Buffer;
  readonly #words: Int32Array;
  readonly #size: number;

  constructor(bytes: Uint8Array, words: Int32Array, size: number) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#words = words;
    this.#size = size;
  }

  get text(): string {
    const size = this.#words[this.#size];
    return size === 0 ? '' : this.#bytes.toString('utf8', 0, size);
  }

  write(text: string): void {
    const size = this.#words[this.#size];
    if (size + 3 * text.length > LOG_BYTES) throw new RangeError('The scenario records too much');
    this.#words[this.#size] += this.#bytes.write(text, size);
  }
}

export class Control {
  static readonly BYTES = 1024 + 4 * MAX_POINTS * (FIELDS + 4) + 4 * LOG_BYTES + 64;

  /** The virtual time in ms, and what one reading of it adds. */
  readonly clock: Float64Array;
  readonly deadlines: Float64Array;
  readonly turns: Int32Array;
  readonly words: Int32Array;
  /** Pairs of point and choice, ended by -1. Every other point takes its usual choice. */
  readonly plan: Int32Array;
  /** Pairs of location and thread, oldest first. The location of one that has left is `NOWHERE`. */
  readonly waiters: Int32Array;
  readonly trace: Int32Array;
  readonly history: Log;
  readonly values: Log;
  readonly errors: Log;
  readonly sites: Log;

  constructor(buffer: SharedArrayBuffer) {
    let offset = 0;
    const take = <T extends ArrayBufferView>(
      View: new (buffer: SharedArrayBuffer, offset: number, length: number) => T,
      length: number,
    ): T => {
      const view = new View(buffer, offset, length);
      offset += view.byteLength;
      return view;
    };
    this.clock = take(Float64Array, 2);
    this.deadlines = take(Float64Array, MAX_THREADS);
    this.turns = take(Int32Array, MAX_THREADS);
    this.words = take(Int32Array, 32);
    this.plan = take(Int32Array, 2 * MAX_POINTS + 2);
    this.waiters = take(Int32Array, 2 * MAX_POINTS);
    this.trace = take(Int32Array, FIELDS * MAX_POINTS);
    [this.history, this.values, this.errors, this.sites] = [0, 1, 2, 3].map(
      (i) => new Log(take(Uint8Array, LOG_BYTES), this.words, Word.logSizes + i),
    );
  }
}

export function threadsIn(set: number): number[] {
  return Array.from({ length: MAX_THREADS }, (_, thread) => thread).filter(
    (thread) => set & (1 << thread),
  );
}
