import type { Worker as NodeWorker } from 'node:worker_threads';
import { OwnerDiedError, type ThreadHandle } from '@syncraft/core';
import {
  builtinModule,
  isError,
  mismatch,
  onThreadExit,
  type PackedError,
  packError,
  recoverSharedOnExit,
  sharedHandles,
  unpackError,
} from '@syncraft/core/internal';
import { NO_JOB } from './transport/job-table.js';
import { createRing, Inbox, Outbox, type Port, type Receiver } from './transport/message-ring.js';
import {
  ERROR,
  FAILED,
  IDENTITY,
  KIND,
  type Notice,
  PROTOCOL,
  READY,
  REPORT,
  RESULT,
  RETIRING,
  type Setup,
  STOP,
} from './transport/protocol.js';
import type { WakeUps } from './transport/wake-ups.js';

/** Commands are few and small. */
const COMMAND_BYTES = 64 * 1024;
/** Room for some dozens of large results. Those that find it full go by the port. */
const REPLY_BYTES = 2 * 2 ** 20;

/** The parts of a `Setup` that are the same for every thread of a group. */
export type GroupSetup = Pick<
  Setup,
  'module' | 'teardown' | 'tasksPerThread' | 'recycleAfter' | 'names' | 'table'
>;

/** What a thread tells its group. */
export interface ThreadEvents {
  /** A reply about a job. */
  onReply(kind: number, slot: number, flag: number, value: unknown): void;
  onReady(taskNames: string[]): void;
  /** A ready thread will start no more jobs. */
  onStopping(): void;
  /** Replies have been read, or can be, outside the group's own loop. */
  onNotice(): void;
  report(error: unknown): void;
  /** The thread has stopped for good. `threadIds` are those to recover: its own and its workers'. */
  recover(threadIds: number[]): void;
  /** Its last replies have been read, so any job that it still has was cut short. */
  onExit(): void;
}

/** One thread, as its group sees it. It holds the process open only while it stops. */
export class Thread {
  readonly workerId: number;
  readonly commands: Outbox;
  readonly replies: Inbox;
  /** Resolves once the task module has loaded, and rejects if the thread exits first. */
  readonly loaded: Promise<void>;
  state: 'loading' | 'ready' | 'stopping' = 'loading';
  hasLoaded = false;
  /** Whether it is to exit by the group's wish or its own plan, so that the exit is no failure. */
  isDismissed = false;
  /** The jobs that it has answered and that have left the job table. */
  answered = 0;
  /** The last count of its unfinished jobs, and of all its jobs in the table. See `Assigner`. */
  unfinished = 0;
  inTable = 0;
  readonly #events: ThreadEvents;
  readonly #worker: NodeWorker | Worker;
  readonly #port: Port;
  #resolve!: () => void;
  #reject!: (reason: unknown) => void;
  #failure: { cause: unknown } | undefined;
  #exitCode: number | undefined;
  #isWatched = false;
  #isTerminated = false;
  #hasExited = false;

  constructor(
    worker: unknown,
    workerId: number,
    group: GroupSetup,
    wakeUps: WakeUps,
    events: ThreadEvents,
  ) {
    if (typeof (worker as Worker | undefined)?.terminate !== 'function') {
      throw new TypeError(mismatch('the result of worker()', 'a new Worker', worker));
    }
    this.#worker = worker as NodeWorker | Worker;
    this.workerId = workerId;
    this.#events = events;
    this.loaded = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    const { port1, port2 } = new (
      builtinModule('node:worker_threads') ?? globalThis
    ).MessageChannel();
    const setup: Setup = {
      ...group,
      [KIND]: 'setup',
      protocol: PROTOCOL,
      workerId,
      shared: 'on' in this.#worker ? undefined : sharedHandles(),
      wakeUps: wakeUps.handle,
      commands: createRing(COMMAND_BYTES),
      replies: createRing(REPLY_BYTES),
      port: port2 as Port,
    };
    this.#port = port1 as Port;
    this.commands = new Outbox(setup.commands, this.#port, wakeUps.thread(workerId));
    this.replies = new Inbox(setup.replies, this.#port, this.#onReply, () => this.#look());
    wakeUps.enrol(workerId);
    this.#worker.postMessage(setup, [port2] as never);
    if ('on' in this.#worker) this.#listenToNode(this.#worker);
    else this.#listenToWeb(this.#worker);
  }

  /** Whether it has met an error that ends it. */
  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** What to reject its tasks with, once it has exited. */
  get death(): OwnerDiedError {
    const cause = this.#failure?.cause;
    const exited = this.#exitCode === undefined ? 'stopped' : `exited with code ${this.#exitCode}`;
    const how = isError(cause) ? `failed: ${cause.message}` : exited;
    return new OwnerDiedError(`The thread of worker ${this.workerId} ${how}`, this.#failure);
  }

  /** Why it did not load. */
  get loadError(): unknown {
    return this.#failure ? this.#failure.cause : this.death;
  }

  /** Lets the thread finish the jobs that it has, run its teardown, and exit. */
  stop(): void {
    if (this.#hasExited) return;
    this.isDismissed = true;
    this.commands.send(STOP, NO_JOB, 0);
    this.#markStopping();
  }

  terminate(): void {
    // On Deno a busy thread runs on, and must at least claim nothing more.
    this.stop();
    this.#isTerminated = true;
    void this.#worker.terminate();
    if (!this.#isWatched) this.#onExit([]);
  }

  /** Terminates a thread that cannot go on. */
  fail(cause: unknown): void {
    this.#failure ??= { cause };
    this.terminate();
  }

  #listenToNode(worker: NodeWorker): void {
    worker.on('message', (notice) => this.#onNotice(notice));
    worker.on('error', (cause) => {
      this.#failure ??= { cause };
    });
    let threadIds: number[] = [];
    onThreadExit(worker, (ids) => {
      threadIds = ids;
    });
    recoverSharedOnExit(worker);
    worker.on('exit', (code) => {
      this.#exitCode = code;
      // Deno reports the exit while a busy thread runs on, and what it holds must stay its own.
      this.#onExit(this.#isTerminated && process.versions.deno ? [] : threadIds);
    });
    this.#isWatched = true;
    worker.unref();
  }

  #listenToWeb(worker: Worker): void {
    worker.addEventListener('message', ({ data }) => this.#onNotice(data));
    // A Web Worker outlives an uncaught error. One that has no message is a script that did not load.
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      const error = event.error ?? new Error(event.message ?? "The worker's script did not load");
      this.#look();
      if (this.hasLoaded) this.#events.report(error);
      else this.fail(error);
    });
  }

  #onNotice(notice: Notice | undefined): void {
    if (notice?.[KIND] === 'look') this.#look();
    else if (notice?.[KIND] === 'unloadable') this.fail(notice.error.value);
  }

  #look(): void {
    if (this.#hasExited) return;
    this.replies.receive();
    this.#events.onNotice();
  }

  readonly #onReply: Receiver = (kind, slot, flag, value, isReadable) => {
    if (!isReadable) {
      // A task whose result cannot be read has failed. Progress that cannot be read is only reported.
      if (kind === RESULT || kind === ERROR)
        this.#events.onReply(ERROR, slot, flag, packError(value));
      else this.#events.report(value);
    } else if (slot !== NO_JOB) {
      this.#events.onReply(kind, slot, flag, value);
    } else if (kind === READY) {
      this.#onLoaded(value as string[]);
    } else if (kind === IDENTITY) {
      this.#watch(value as ThreadHandle);
    } else if (kind === RETIRING) {
      this.isDismissed = true;
      this.#markStopping();
    } else if (kind === FAILED) {
      this.#failure ??= { cause: unpackError(value as PackedError) };
      this.#markStopping();
    } else if (kind === REPORT) {
      this.#events.report(unpackError(value as PackedError));
    } else {
      this.terminate();
    }
  };

  #onLoaded(taskNames: string[]): void {
    if (this.state !== 'loading') return;
    this.state = 'ready';
    this.hasLoaded = true;
    this.#resolve();
    this.#events.onReady(taskNames);
  }

  /** A Web Worker has no exit event, but the browser frees its Web Lock. */
  #watch(handle: ThreadHandle): void {
    recoverSharedOnExit(handle);
    onThreadExit(handle, (threadIds) => this.#onExit(threadIds));
    this.#isWatched = true;
  }

  #markStopping(): void {
    const wasReady = this.state === 'ready';
    this.state = 'stopping';
    if ('ref' in this.#worker && !this.#hasExited) this.#worker.ref();
    if (wasReady) this.#events.onStopping();
  }

  #onExit(threadIds: number[]): void {
    if (this.#hasExited) return;
    this.#hasExited = true;
    this.commands.close();
    void this.#finishExit(threadIds);
  }

  async #finishExit(threadIds: number[]): Promise<void> {
    // This may be inside `receive`.
    await undefined;
    this.#events.recover(threadIds);
    this.replies.receive();
    // The group must count the thread as started before it hears of its end.
    if (this.hasLoaded) await this.loaded;
    this.#markStopping();
    this.#port.close();
    this.#events.onExit();
    if (!this.hasLoaded) this.#reject(this.loadError);
  }
}
