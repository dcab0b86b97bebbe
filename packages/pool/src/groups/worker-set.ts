import { Delay } from '../delay.js';
import { type AsyncScope, CLOSE_GRACE_MS, checkHook, type ErrorHandler } from '../hooks.js';
import type { TaskGroupOptions } from './options.js';

/** Milliseconds between tries to add a worker, after a start failed while others were working. */
const RETRY_MS = 1000;
/**
 * Stack slots that starting a worker may need. V8 wants 40 KB free to compile a function on its
 * first call, so the first start needs more than later ones.
 */
const FIRST_START_SLOTS = 6144;
const START_SLOTS = 512;

/** What a worker set needs from its group. */
export interface WorkerHost {
  /** Every new worker's id is below it. */
  readonly size: number;
  /** How many workers the group could use now. */
  wantedWorkers(): number;
  /** Brings a worker up after `onStart`. With no promise, it is ready at once. */
  launch(workerId: number): Promise<void> | undefined;
  /** Makes a pending `launch` reject. */
  abortLaunch(workerId: number): void;
  /** The worker can take tasks. */
  onStarted(workerId: number): void;
  /** A worker could not start. `isLast` if the group has no other, ready or starting. */
  onStartFailed(error: unknown, isLast: boolean): void;
  /** Workers have come or gone. */
  update(): void;
}

/** A worker is in `onStart`, then in `launch`, then up until it has ended, then in `onStop`. */
type Stage = 'onStart' | 'launch' | 'up' | 'onStop';

/** A group's workers: their ids, their hooks, and what happens when one cannot start. */
export class WorkerSet {
  #ready = 0;
  #starting = 0;
  readonly #host: WorkerHost;
  readonly #scope: AsyncScope;
  readonly #onStart: TaskGroupOptions['onStart'];
  readonly #onStop: TaskGroupOptions['onStop'];
  readonly #report: ErrorHandler;
  readonly #stages = new Map<number, Stage>();
  /** Each id below `#nextId` is in use or in this list. */
  #freeIds: number[] = [];
  #nextId = 0;
  #isGrowing = false;
  /** Whether the group has given up on the workers that were starting. */
  #isAbandoned = false;
  /** Failures whose fate depends on whether a worker that is still starting comes up. */
  #undecided: unknown[] = [];
  readonly #retry = new Delay();
  readonly #grace = new Delay();

  /** The hooks and `launch` run in `scope`, and not in the context of whichever call needed them. */
  constructor(
    host: WorkerHost,
    options: TaskGroupOptions,
    scope: AsyncScope,
    report: ErrorHandler,
  ) {
    this.#host = host;
    this.#scope = scope;
    this.#onStart = checkHook('onStart', options.onStart);
    this.#onStop = checkHook('onStop', options.onStop);
    this.#report = report;
  }

  /** Workers that hold an id: starting, ready or stopping. */
  get count(): number {
    return this.#stages.size;
  }

  /** Workers that can take tasks, busy or idle. */
  get ready(): number {
    return this.#ready;
  }

  /** Whether a failed start is to be tried again. */
  get isRetrying(): boolean {
    return this.#retry.isPending;
  }

  /** Starts as many workers as the host wants, as far as its size allows. */
  grow(): void {
    // A worker that is ready at once leads back here, and the stack must not grow with the size.
    if (this.#isGrowing) return;
    this.#isGrowing = true;
    try {
      let isShort = this.#isShort();
      for (; isShort; isShort = this.#isShort()) {
        if (this.#retry.isPending && this.#ready + this.#starting > 0) break;
        reserveStack(this.count === 0 ? FIRST_START_SLOTS : START_SLOTS);
        const id = this.#takeId();
        if (id === undefined) break;
        this.#scope.runInAsyncScope(() => void this.#start(id));
      }
      this.#retry.holdProcess(isShort);
    } finally {
      this.#isGrowing = false;
    }
  }

  /** Call when the host's size has changed. */
  onResize(): void {
    this.#freeIds = [];
    this.#nextId = 0;
  }

  /** A ready worker takes no more tasks. Call `release` once it has ended. */
  markStopping(): void {
    this.#ready--;
  }

  /** Runs `onStop` for a worker that has ended, and then frees its id. */
  release(workerId: number): void {
    this.#stages.set(workerId, 'onStop');
    void this.#stop(workerId).then(() => this.#free(workerId));
  }

  /** A worker was lost before it took any task. Starting another at once could loop for ever. */
  failedToStart(error: unknown): void {
    const isLast = this.#ready + this.#starting === 0;
    if (isLast) {
      this.#retry.cancel();
      this.#undecided = [];
    } else {
      this.#retry.start(RETRY_MS, () => this.#host.update());
      if (this.#ready > 0) this.#report(error);
      else this.#undecided.push(error);
    }
    this.#host.onStartFailed(error, isLast);
  }

  /** For a closed group with no task left: a start that hangs must not keep it from ending. */
  close(): void {
    this.#retry.cancel();
    if (this.count === 0) this.#grace.cancel();
    else if (this.#starting > 0 && !this.#isAbandoned)
      this.#afterGrace(() => this.#abandonStarts());
  }

  /** Gives up on the starts at once, and on the `onStop` hooks after a while. */
  destroy(): void {
    this.#abandonStarts();
    this.#grace.cancel();
    this.#abandonStopsLater();
  }

  #isShort(): boolean {
    return this.#ready + this.#starting < Math.min(this.#host.wantedWorkers(), this.#host.size);
  }

  #takeId(): number | undefined {
    if (this.#freeIds.length > 0) return this.#freeIds.pop();
    while (this.#stages.has(this.#nextId)) this.#nextId++;
    return this.#nextId < this.#host.size ? this.#nextId++ : undefined;
  }

  #free(workerId: number): void {
    this.#stages.delete(workerId);
    if (workerId < Math.min(this.#nextId, this.#host.size)) this.#freeIds.push(workerId);
    this.#host.update();
  }

  async #start(workerId: number): Promise<void> {
    this.#starting++;
    this.#stages.set(workerId, 'onStart');
    if (this.#onStart !== undefined) {
      try {
        await Promise.resolve(workerId).then(this.#onStart);
      } catch (error) {
        if (this.#isAbandoned) return this.#report(error);
        this.#starting--;
        this.failedToStart(error);
        return this.#free(workerId);
      }
      if (this.#isAbandoned) return this.#stop(workerId);
    }
    this.#stages.set(workerId, 'launch');
    try {
      const launched = this.#host.launch(workerId);
      if (launched !== undefined) await launched;
    } catch (error) {
      this.#starting--;
      if (!this.#isAbandoned) this.failedToStart(error);
      return this.release(workerId);
    }
    this.#stages.set(workerId, 'up');
    this.#starting--;
    this.#ready++;
    for (const error of this.#undecided.splice(0)) this.#report(error);
    this.#host.onStarted(workerId);
  }

  async #stop(workerId: number): Promise<void> {
    const onStop = this.#onStop;
    if (onStop === undefined) return;
    try {
      // In a microtask, as the hook may call the group.
      await this.#scope.runInAsyncScope(() => Promise.resolve(workerId).then(onStop));
    } catch (error) {
      this.#report(error);
    }
  }

  /** An `onStart` that finishes after this still gets its `onStop`. */
  #abandonStarts(): void {
    this.#isAbandoned = true;
    for (const [workerId, stage] of this.#stages) {
      if (stage === 'launch') this.#host.abortLaunch(workerId);
      if (stage !== 'onStart') continue;
      this.#starting--;
      this.#stages.delete(workerId);
    }
  }

  #abandonStopsLater(): void {
    this.#afterGrace(() => {
      for (const [workerId, stage] of this.#stages) {
        if (stage === 'onStop') this.#stages.delete(workerId);
      }
      if (this.count > 0) this.#abandonStopsLater();
    });
  }

  #afterGrace(giveUp: () => void): void {
    if (this.#grace.isPending) return;
    this.#grace.start(CLOSE_GRACE_MS, () => {
      giveUp();
      this.#host.update();
    });
    this.#grace.holdProcess(true);
  }
}

/** Overflows the stack now, while nothing has changed, unless it has room for so many values. */
function reserveStack(slots: number): void {
  Reflect.apply(Function.prototype, undefined, new Array(slots));
}
