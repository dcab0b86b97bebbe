import type { WaitOptions } from '@syncraft/core';
import { labelWait, refuseWait, WaitQueue } from '@syncraft/core/internal';
import { firstToGrant, grant, type Request, rejectAll } from '../waiting-call.js';
import type { RetainedItems } from './history.js';
import { type BroadcastMessage, Subscription } from './subscription.js';

/** A subscription to a `Broadcast`. It is in the broadcast's `waiting` set while a receive is pending. */
export class LocalSubscription<T> extends Subscription<T> {
  readonly #history: RetainedItems<T>;
  readonly #waiting: Set<LocalSubscription<T>>;
  readonly #receivers = new WaitQueue<BroadcastMessage<T>, Request>({
    onCancel: () => this.wake(),
  });

  constructor(position: number, history: RetainedItems<T>, waiting: Set<LocalSubscription<T>>) {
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
    return this.#receivers.wait({ isGranted: false }, labelWait(options, 'Subscription.receive'));
  }

  wake(): void {
    const receivers = this.#receivers;
    const history = this.#history;
    while (this.isSubscribed && this.position < history.nextPosition) {
      const waiter = firstToGrant(receivers);
      if (waiter === undefined) break;
      grant(receivers, waiter, this.#takeNext);
    }
    if (history.isClosed || !this.isSubscribed) rejectAll(receivers, () => this.ending(true));
    if (receivers.size === 0) this.#waiting.delete(this);
  }

  readonly #takeNext = () => this.take(this.#history) as BroadcastMessage<T>;
}
