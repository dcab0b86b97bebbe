import {
  AdaptiveSpin,
  type FutexWaiter,
  isThenable,
  now,
  type PackedError,
  PENDING,
  packError,
  sharedNow,
  unpackError,
  YieldBudget,
} from '@syncraft/core/internal';
import type { ThreadContext } from '../options.js';
import { JobTable, NO_JOB } from '../transport/job-table.js';
import { Inbox, Outbox } from '../transport/message-ring.js';
import {
  ABORT,
  ASSIGN,
  AWAITS_OUTPUT,
  ERROR,
  FLUSHED,
  HAS_DEADLINE,
  IS_ALONE,
  IS_TIMED,
  NAME,
  NAME_SHIFT,
  NOT_STARTED,
  PROGRESS,
  RESULT,
  RETIRING,
  type Setup,
  unknownTask,
  WANTS_PROGRESS,
} from '../transport/protocol.js';
import { WakeUps } from '../transport/wake-ups.js';
import { RunningTask, type TaskHost } from './running-task.js';

export type Task = (argument: unknown, context: ThreadContext) => unknown;

/** What the runner needs of the runtime. */
export interface ThreadRuntime {
  /** Makes a group with no job out read the replies. */
  notify(): void;
  /** If output is on its way to the group's thread, a promise of its arrival. */
  flushOutput(): Promise<unknown> | undefined;
}

/** A job that the group sent to this thread alone. */
interface Assignment {
  slot: number;
  ticket: number;
  argument: unknown;
  isReadable: boolean;
}

/** A thread's side of the protocol: it claims jobs, runs them and answers. */
export class TaskRunner implements TaskHost {
  readonly #workerId: number;
  readonly #tasksPerThread: number;
  readonly #runtime: ThreadRuntime;
  readonly #table: JobTable;
  readonly #wakeUps: WakeUps;
  readonly #commands: Inbox;
  readonly #replies: Outbox;
  readonly #budget = new YieldBudget();
  readonly #longSpin = new AdaptiveSpin();
  readonly #names: string[];
  #exports: ReadonlyMap<string, Task> = new Map();
  #assignments: Assignment[] = [];
  /** The tasks that returned a promise, by slot. */
  readonly #awaited = new Map<number, RunningTask>();
  /** The task whose function is on the stack. */
  #calling: RunningTask | undefined;
  /** How many more tasks the thread may start. */
  #startsLeft: number;
  #isStopping = false;
  /** Whether the group is about to terminate the thread. */
  #isDoomed = false;
  #isAbandoned = false;
  /** Whether its last job was the only one out. */
  #wasAlone = false;
  #isIdle = false;
  #watch: FutexWaiter | undefined;
  #resume: (() => void) | undefined;

  constructor(setup: Setup, runtime: ThreadRuntime) {
    this.#workerId = setup.workerId;
    this.#tasksPerThread = setup.tasksPerThread;
    this.#startsLeft = setup.recycleAfter;
    this.#names = setup.names;
    this.#runtime = runtime;
    this.#table = new JobTable(setup.table);
    this.#wakeUps = new WakeUps(setup.wakeUps);
    this.#replies = new Outbox(setup.replies, setup.port, this.#wakeUps.group);
    this.#commands = new Inbox(setup.commands, setup.port, this.#obey.bind(this), () =>
      this.#resume?.(),
    );
  }

  get isFlushed(): boolean {
    return this.#replies.isFlushed;
  }

  /** Sends a reply about the thread itself. */
  tell(kind: number, value?: unknown): void {
    this.#replies.send(kind, NO_JOB, 0, value);
    this.#runtime.notify();
  }

  /** Resolves once the thread is to stop and its tasks have ended. */
  async run(exports: ReadonlyMap<string, Task>): Promise<void> {
    this.#exports = exports;
    this.#budget.renew();
    for (;;) {
      if (this.#budget.isDueAt(now())) await this.#budget.yield();
      // The `await` lets the microtasks that a task has queued run before the next task.
      if (this.#startNext() || (this.#spinForJob() && this.#startNext())) await undefined;
      else if (this.#isFinished()) break;
      else await this.#sleep();
    }
    this.#stopWatching();
  }

  /** Starts no more tasks, and no longer keeps the event loop alive for those that are running. */
  abandon(): void {
    this.#startsLeft = 0;
    this.#isAbandoned = true;
    this.#stopWatching();
    this.#resume?.();
  }

  pollCancel(task: RunningTask): void {
    if (task.hasEnded || task.isAborted || !this.#table.isCancelled(task.slot)) return;
    // The group sends the reason before it sets the flag.
    this.#commands.receive();
    this.#resume?.();
    if (!task.isAborted) task.abort(undefined);
  }

  sendProgress(task: RunningTask, value: unknown): void {
    if (task.hasEnded || (task.flags & WANTS_PROGRESS) === 0) return;
    this.#replies.send(PROGRESS, task.slot, 0, value);
  }

  // These are methods, as V8 reads a private getter through a slow call.
  #hasRoom(): boolean {
    return this.#awaited.size < this.#tasksPerThread && this.#startsLeft > 0 && !this.#isDoomed;
  }

  #takesOffers(): boolean {
    return this.#hasRoom() && !this.#isStopping && !this.#commands.isStalled;
  }

  #isFinished(): boolean {
    if (this.#awaited.size > 0 || this.#isDoomed) return false;
    return this.#startsLeft === 0 || (this.#isStopping && this.#assignments.length === 0);
  }

  #obey(kind: number, slot: number, ticket: number, value: unknown, isReadable: boolean): void {
    const table = this.#table;
    if (kind === ASSIGN) {
      // The arguments of jobs that were taken back must not pile up behind a long task.
      this.#assignments = this.#assignments.filter((job) => table.isIssued(job.slot, job.ticket));
      this.#assignments.push({ slot, ticket, argument: value, isReadable });
    } else if (kind === ABORT) {
      const task = this.#calling?.slot === slot ? this.#calling : this.#awaited.get(slot);
      // A command that found the ring full may come after its job's slot has been used again.
      if (task?.ticket === ticket)
        task.abort(isReadable ? unpackError(value as PackedError) : value);
    } else if (kind === NAME) {
      this.#names.push(value as string);
    } else {
      this.#isStopping = true;
    }
  }

  /** Starts the next job, if there is one that this thread may take. */
  #startNext(): boolean {
    let slot = NO_JOB;
    let assignment: Assignment | undefined;
    do {
      this.#commands.receive();
      assignment = this.#assignments.length > 0 ? this.#claimAssignment() : undefined;
      if (assignment !== undefined) slot = assignment.slot;
      else if (this.#takesOffers()) slot = this.#table.claimNext(this.#workerId, this.#commands);
    } while (slot === NO_JOB && this.#commands.hasMessage);
    if (this.#table.hasOffers) this.#wakeUps.wakeOne();
    if (slot === NO_JOB) return false;
    this.#start(slot, assignment);
    return true;
  }

  #claimAssignment(): Assignment | undefined {
    while (this.#hasRoom()) {
      const next = this.#assignments.shift();
      if (next === undefined || this.#table.claim(next.slot, next.ticket, this.#workerId)) {
        return next;
      }
    }
    return undefined;
  }

  #start(slot: number, assignment: Assignment | undefined): void {
    const table = this.#table;
    const task = new RunningTask(this, this.#workerId, slot, table.claimedTicket, table.task(slot));
    this.#wasAlone = (task.flags & IS_ALONE) !== 0;
    if (--this.#startsLeft === 0) this.tell(RETIRING);
    if (task.flags & (IS_TIMED | HAS_DEADLINE)) task.startTime = sharedNow();
    const isLate = task.flags & HAS_DEADLINE && task.startTime > table.startTime(slot);
    // The name is missing only if its command found the ring full.
    if (isLate || task.flags >> NAME_SHIFT >= this.#names.length) {
      this.#answer(task, NOT_STARTED, undefined);
      return;
    }
    let outcome: unknown;
    let kind = RESULT;
    this.#calling = task;
    try {
      if (assignment?.isReadable === false) throw assignment.argument;
      const call = this.#find(task.flags >> NAME_SHIFT);
      outcome = call(assignment ? assignment.argument : table.readArgument(slot), task.context);
      if (isThenable(outcome)) {
        this.#await(task, Promise.resolve(outcome));
        return;
      }
    } catch (error) {
      outcome = error;
      kind = ERROR;
    } finally {
      this.#calling = undefined;
    }
    this.#answer(task, kind, outcome);
  }

  #find(number: number): Task {
    const name = this.#names[number];
    const task = this.#exports.get(name);
    if (task === undefined) throw unknownTask(name, [...this.#exports.keys()]);
    return task;
  }

  #await(task: RunningTask, outcome: Promise<unknown>): void {
    const end = (kind: number, value: unknown): void => {
      this.#awaited.delete(task.slot);
      this.#answer(task, kind, value);
      this.#resume?.();
    };
    this.#awaited.set(task.slot, task);
    outcome.then(
      (result) => end(RESULT, result),
      (error) => end(ERROR, error),
    );
  }

  #answer(task: RunningTask, kind: number, value: unknown): void {
    const { slot, transfer } = task;
    task.hasEnded = true;
    task.transfer = undefined;
    if (task.flags & IS_TIMED) this.#table.writeTimes(slot, task.startTime, sharedNow());
    if (!this.#table.end(slot)) {
      this.#isDoomed = true;
      return;
    }
    // Once the call has settled the process may exit, and output still on its way would be lost.
    const flushed = kind === NOT_STARTED ? undefined : this.#runtime.flushOutput();
    const hold = flushed === undefined ? 0 : AWAITS_OUTPUT;
    try {
      if (kind === ERROR) this.#replies.send(ERROR, slot, hold, packError(value));
      else if (transfer === undefined) this.#replies.send(kind, slot, hold, value);
      else this.#replies.post(kind, slot, hold, value, transfer);
    } catch (error) {
      this.#replies.send(ERROR, slot, hold, packError(error));
    }
    if (flushed !== undefined) this.#sendAfter(flushed, slot);
  }

  #sendAfter(flushed: Promise<unknown>, slot: number): void {
    void flushed.then(() => this.#replies.send(FLUSHED, slot, 0));
  }

  readonly #lookForJob = () => this.#table.hasOffers || !this.#commands.isEmpty || PENDING;

  /**
   * A thread with a task in progress does not spin, as that would hold the task up. It spins for long
   * only while it takes turns with one caller: under more load, the group's thread needs the core.
   */
  #spinForJob(): boolean {
    if (this.#awaited.size > 0 || !this.#takesOffers()) return false;
    if (!this.#wakeUps.startSpinning(this.#workerId)) return false;
    const found = this.#wasAlone
      ? this.#longSpin.run(this.#lookForJob)
      : this.#wakeUps.thread(this.#workerId).spin(this.#lookForJob);
    this.#wakeUps.stopSpinning(this.#workerId);
    return found !== PENDING;
  }

  readonly #isWoken = () =>
    this.#commands.hasMessage || (this.#isIdle && !this.#wakeUps.isIdle(this.#workerId)) || PENDING;

  /** Waits for a command, for the end of a task or, if there is room, for an offer. */
  async #sleep(): Promise<void> {
    this.#isIdle = this.#takesOffers();
    if (this.#isIdle) this.#wakeUps.setIdle(this.#workerId);
    if (!this.#isIdle || !this.#table.hasOffers) {
      await new Promise<void>((resolve) => {
        this.#resume = resolve;
        if (this.#watch === undefined && !this.#isAbandoned) this.#startWatching();
      });
    }
    if (this.#isIdle) this.#wakeUps.clearIdle(this.#workerId);
    this.#isIdle = false;
  }

  /** The watch outlasts a sleep that a task's end cuts short, which saves making one for each task. */
  #startWatching(): void {
    let hasSlept = false;
    let isOver = false;
    const onWake = (): void => {
      isOver = true;
      this.#watch = undefined;
      if (hasSlept) this.#budget.renew();
      this.#resume?.();
    };
    const watch = this.#wakeUps.thread(this.#workerId).watch(this.#isWoken, onWake, onWake);
    hasSlept = true;
    if (!isOver) this.#watch = watch;
  }

  #stopWatching(): void {
    if (this.#watch !== undefined) this.#wakeUps.thread(this.#workerId).unwatch(this.#watch);
    this.#watch = undefined;
  }
}
