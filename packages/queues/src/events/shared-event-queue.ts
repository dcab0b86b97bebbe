import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  checkInteger,
  checkStack,
  checkSync,
  checkWait,
  createRegion,
  Futex,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  labelWait,
  PENDING,
  show,
  tagOf,
  YieldBudget,
} from '@syncraft/core/internal';
import {
  checkRoom,
  closed,
  type EventQueueOptions,
  isMerging,
  MAX_PENDING,
  untilClosed,
} from './events.js';

/*
 *   STATE        CLOSED | the number of pending events
 *   FUTEX        where receivers sleep
 *   IS_MERGING   written once, before the handle exists
 *
 * Each call changes STATE in one step, so a dead thread holds nothing. No wake-up is lost: a
 * receiver sleeps only on a STATE of 0, and every send or close is followed by a wake, from its
 * own thread or from `recover`.
 */
const LAYOUT = { kind: 'SharedEventQueue', version: 1 } as const;
const STATE = HEADER_WORDS;
const FUTEX = STATE + 1;
const IS_MERGING = STATE + 2;
const WORDS = STATE + 3;
const CLOSED = 1 << 31;

export type SharedEventQueueHandle = Handle<'SharedEventQueue'>;

/** A queue of events that carry nothing, for threads. It is one counter, and takes no lock. */
export class SharedEventQueue implements AsyncIterable<number> {
  /** Pass it to `SharedEventQueue.from` in another thread. */
  readonly handle: SharedEventQueueHandle;
  readonly #words: Int32Array;
  readonly #futex: Futex;
  readonly #yieldBudget = new YieldBudget();

  constructor(options: EventQueueOptions = {}) {
    this.handle = options instanceof Attachment ? options.handle : createRegion(LAYOUT, 4 * WORDS);
    this.#words = new Int32Array(this.handle.buffer);
    this.#futex = new Futex(this.#words, FUTEX, 'fifo');
    if (options instanceof Attachment) return;
    if (isMerging('SharedEventQueue', options)) this.#words[IS_MERGING] = 1;
  }

  /** Attaches to another thread's event queue. */
  static from(handle: SharedEventQueueHandle): SharedEventQueue {
    return new SharedEventQueue(new Attachment(LAYOUT, handle) as never);
  }

  /** The number of pending events. */
  get size(): number {
    return Atomics.load(this.#words, STATE) & MAX_PENDING;
  }

  /** Whether any thread has called `close`. Events may still be pending. */
  get isClosed(): boolean {
    return Atomics.load(this.#words, STATE) < 0;
  }

  /**
   * Adds `count` events. It never waits.
   * @throws `ClosedError` once closed, or `CapacityError` past 2^31 - 1 pending events.
   */
  send(count = 1): void {
    checkInteger('count', count, 0);
    for (;;) {
      const state = Atomics.load(this.#words, STATE);
      if (state < 0) throw closed();
      checkRoom(state, count);
      if (Atomics.compareExchange(this.#words, STATE, state, state + count) === state) break;
    }
    try {
      this.#futex.wake();
    } catch {
      // The stack has overflowed, but the events are sent. This is `forceWake`, without the call.
      Atomics.add(this.#words, FUTEX, 2);
      Atomics.notify(this.#words, FUTEX);
    }
  }

  /** Takes one event, or all if merging, and returns how many: 0 if there is none for this call. */
  tryReceive(): number {
    return this.#futex.queued === 0 ? Math.max(this.#take(), 0) : 0;
  }

  /**
   * Waits for an event, and resolves with how many it took: 1, or all if merging. A thread's calls
   * are served in order, and a cancelled one takes nothing. Rejects with `ClosedError` once closed
   * and empty.
   */
  async receive(options?: WaitOptions): Promise<number> {
    checkWait(options);
    const turn = this.#yieldBudget.dueTurn(options);
    const taken =
      this.tryReceive() ||
      (await this.#futex.wait(this.#attempt, labelWait(options, 'SharedEventQueue.receive')));
    if (turn !== undefined) await turn;
    return taken;
  }

  /** `receive`, blocking the thread. It goes after this thread's waiting receives. */
  receiveSync(options?: SyncWaitOptions): number {
    checkSync(options);
    return (
      this.tryReceive() ||
      this.#futex.waitSync(this.#attempt, labelWait(options, 'SharedEventQueue.receiveSync'))
    );
  }

  /** Discards the pending events, and returns how many there were. */
  clear(): number {
    return Atomics.and(this.#words, STATE, CLOSED) & MAX_PENDING;
  }

  /** Refuses further events. The pending ones can still be received. A second call is harmless. */
  close(): void {
    checkStack();
    Atomics.or(this.#words, STATE, CLOSED);
    this.#futex.wake();
  }

  /** Delivers a wake-up that a dead thread may have owed. Threads hold nothing, so it gives false. */
  recover(threadId: number): boolean {
    tagOf(threadId);
    this.#futex.forceWake();
    return false;
  }

  /** Receives until the queue is closed and empty. */
  [Symbol.asyncIterator](): AsyncIterableIterator<number> {
    return untilClosed(this);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedEventQueue';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedEventQueue', { size: this.size, isClosed: this.isClosed }, args);
  }

  readonly #attempt = (): number | typeof PENDING => {
    const taken = this.#take();
    if (taken === CLOSED) throw closed();
    return taken || PENDING;
  };

  /** How many events it took, or `CLOSED` if there will be no more. */
  #take(): number {
    const words = this.#words;
    for (;;) {
      const state = Atomics.load(words, STATE);
      if ((state & MAX_PENDING) === 0) return state;
      const taken = words[IS_MERGING] ? state & MAX_PENDING : 1;
      if (Atomics.compareExchange(words, STATE, state, state - taken) === state) return taken;
    }
  }
}
