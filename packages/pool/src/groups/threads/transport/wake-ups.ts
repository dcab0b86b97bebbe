import { Futex, LINE_WORDS } from '@syncraft/core/internal';

/*
 * Who is asleep, so that a new job wakes one thread and not all of them. The scheme is that of Go's
 * scheduler, with its spinning and its idle threads.
 *
 *   SPINNER   the worker id plus one of the only thread that may spin for a job, or 0
 *   IDLE      a bit for each thread that sleeps and has room for a job
 *   futexes   one for the group, and one for each thread
 *
 * The group offers a job and then calls `wakeOne`, which leaves the job to the spinner if there is
 * one. A thread sets its idle bit, or stops spinning, and then looks at the offers again. So one of
 * the two sees the other. A thread that has been woken, or has spun, and then leaves offers behind
 * calls `wakeOne` in its turn.
 */
export const MAX_THREADS = 1024;

const SPINNER = 0;
const GROUP_FUTEX = LINE_WORDS;
/** How many of the idle words have ever been in use. */
const IDLE_WORDS = 2 * LINE_WORDS;
const IDLE = IDLE_WORDS + 1;
const THREAD_FUTEXES = 4 * LINE_WORDS;

export class WakeUps {
  readonly handle: SharedArrayBuffer;
  /** Where the group waits for its threads' messages. */
  readonly group: Futex;
  readonly #words: Int32Array;
  readonly #futexes: Futex[] = [];

  constructor(handle = new SharedArrayBuffer(4 * (THREAD_FUTEXES + MAX_THREADS))) {
    this.handle = handle;
    this.#words = new Int32Array(handle);
    this.group = new Futex(this.#words, GROUP_FUTEX);
  }

  /** Where a thread waits for a command, or for its idle bit to be cleared. */
  thread(workerId: number): Futex {
    this.#futexes[workerId] ??= new Futex(this.#words, THREAD_FUTEXES + workerId);
    return this.#futexes[workerId];
  }

  /** For the group, before it starts the thread. */
  enrol(workerId: number): void {
    const needed = (workerId >> 5) + 1;
    if (needed > this.#words[IDLE_WORDS]) Atomics.store(this.#words, IDLE_WORDS, needed);
  }

  /**
   * Wakes the idle thread with the lowest id, which keeps a light load on few, warm threads. False
   * if none is idle, or one is spinning.
   */
  wakeOne(): boolean {
    const words = this.#words;
    if (Atomics.load(words, SPINNER) !== 0) return false;
    const count = Atomics.load(words, IDLE_WORDS);
    for (let i = 0; i < count; i++) {
      for (let bits = Atomics.load(words, IDLE + i); bits !== 0; ) {
        const bit = bits & -bits;
        bits = Atomics.and(words, IDLE + i, ~bit);
        if ((bits & bit) === 0) continue;
        this.thread(32 * i + 31 - Math.clz32(bit)).wake();
        return true;
      }
    }
    return false;
  }

  /** False if another thread is spinning. */
  startSpinning(workerId: number): boolean {
    return Atomics.compareExchange(this.#words, SPINNER, 0, workerId + 1) === 0;
  }

  stopSpinning(workerId: number): void {
    Atomics.compareExchange(this.#words, SPINNER, workerId + 1, 0);
  }

  setIdle(workerId: number): void {
    Atomics.or(this.#words, IDLE + (workerId >> 5), 1 << workerId);
  }

  clearIdle(workerId: number): void {
    Atomics.and(this.#words, IDLE + (workerId >> 5), ~(1 << workerId));
  }

  isIdle(workerId: number): boolean {
    return (Atomics.load(this.#words, IDLE + (workerId >> 5)) & (1 << workerId)) !== 0;
  }

  /** For the group. The dead thread may have been woken for a job, or been waking another. */
  recover(workerId: number, survivors: Iterable<number>): void {
    this.stopSpinning(workerId);
    this.clearIdle(workerId);
    this.group.forceWake();
    for (const id of survivors) this.thread(id).forceWake();
    this.wakeOne();
  }
}
