import type { WaitOptions } from '@syncraft/core';
import { refuseWait, WaitQueue } from '@syncraft/core/internal';
import type { History } from './history.js';
import { type BroadcastMessage, Subscription } from './subscription.js';

/** A subscription to a `Broadcast`. It is in the broadcast's `waiting` set while a receive is pending. */
export class LocalSubscription<T> extends Subscription<T> {
  readonly #history: History<T>;
  readonly #waiting: Set<LocalSubscription<T>>;
  readonly #receivers = new WaitQueue<BroadcastMessage<T>>({ onCancel: () => this.wake() });

  constructor(position: number, history: History<T>, waiting: Set<LocalSubscription<T>>) {
    super(position);
    this.#history = history;
    this.#waiting = waiting;
  }

  tryReceive(): BroadcastMessage<T> | undefined;
  tryReceive<E>(ifEmpty: E): BroadcastMessage<T> | E;
  tryReceive(ifEmpty?: unknown): unknown {
    return this.take(this.#history) ?? ifEmpty;
  }

  receive(options?: WaitOptions): Promise<BroadcastMessage<T>> {
    const refused = refuseWait(options);
    if (refused) return refused;
    const message = this.take(this.#history);
    if (message) return Promise.resolve(message);
    const ending = this.ending(this.#history.isClosed);
    if (ending) return Promise.reject(ending);
    this.#waiting.add(this);
    return this.#receivers.wait(undefined, options);
  }

  /** Each send wakes, so there is one new item at most. */
  wake(): void {
    const receivers = this.#receivers;
    const { first } = receivers;
    const message = first && this.take(this.#history);
    if (message) receivers.resolve(first, message);
    const ending = this.ending(this.#history.isClosed);
    if (ending) receivers.rejectAll(ending);
    if (receivers.size === 0) this.#waiting.delete(this);
  }
}
