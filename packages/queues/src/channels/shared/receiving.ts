import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { checkSync, checkWait, PENDING } from '@syncraft/core/internal';
import type { Signals } from './signals.js';
import { BRIEF, EXACT, type Mode, type Store } from './store.js';
import { blockFor, type Step, waitFor } from './waiting.js';

/** The three ways to run a step that takes from a store: awaiting, blocking and trying. */
export class Receiving<T> {
  /** The step that takes one item. */
  readonly takeOne: Step<T>;
  readonly #store: Store<T>;
  readonly #signals: Signals;
  readonly #withdraw: () => void;

  constructor(store: Store<T>) {
    this.takeOne = (mode) => store.take(mode);
    this.#store = store;
    this.#signals = store.signals;
    this.#withdraw = () => store.withdrawReceive?.();
  }

  /** One attempt at one item, with no call through a closure. */
  pollOne(mode: Mode): T | typeof PENDING {
    const item = this.#store.take(mode);
    if (item !== PENDING) this.#signals.senders.serve();
    return item;
  }

  /** `pollOne` for an async call, which must not overtake this thread's waiting ones. */
  pollOneInTurn(): T | typeof PENDING {
    return this.#signals.receivers.queued > 0 ? PENDING : this.pollOne(BRIEF);
  }

  run<R>(step: Step<R>, options: WaitOptions | undefined): Promise<R> {
    checkWait(options);
    const result = this.#signals.receivers.queued > 0 ? PENDING : this.#poll(step, BRIEF);
    const taken = result === PENDING ? this.wait(step, options) : Promise.resolve(result);
    return this.#signals.yieldBudget.yieldAfter(taken, options);
  }

  runSync<R>(step: Step<R>, options: SyncWaitOptions | undefined): R {
    checkSync(options);
    const result = this.#poll(step, BRIEF);
    return result === PENDING ? this.block(step, options) : result;
  }

  tryRun<R, E>(step: Step<R>, ifEmpty: E): R | E {
    const result = this.#poll(step, EXACT);
    return result === PENDING ? ifEmpty : result;
  }

  /** For a step that has just failed. */
  wait<R>(step: Step<R>, options: WaitOptions | undefined): Promise<R> {
    return waitFor(this.#store, this.#signals.receivers, step, options, this.#withdraw);
  }

  /** For a step that has just failed. */
  block<R>(step: Step<R>, options: SyncWaitOptions | undefined): R {
    this.#store.checkNotInside();
    const { senders, receivers } = this.#signals;
    const afterSenders: Step<R> = (mode) => {
      senders.serve();
      return step(mode);
    };
    try {
      return blockFor(this.#store, receivers, senders, afterSenders, options);
    } catch (error) {
      this.#withdraw();
      throw error;
    }
  }

  #poll<R>(step: Step<R>, mode: Mode): R | typeof PENDING {
    const result = step(mode);
    if (result !== PENDING) this.#signals.senders.serve();
    return result;
  }
}
