import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { checkSync, checkWait, type Futex, PENDING, POLL } from '@syncraft/core/internal';
import type { BroadcastStore } from './broadcast-store.js';
import { type BroadcastMessage, Subscription } from './subscription.js';

/** A subscription to a `SharedBroadcast`. It belongs to one thread, and takes no shared memory. */
export class SharedSubscription<T> extends Subscription<T> {
  readonly #store: BroadcastStore<T>;
  readonly #futex: Futex;

  /** @internal */
  constructor(position: number, store: BroadcastStore<T>) {
    super(position);
    this.#store = store;
    this.#futex = store.createFutex();
  }

  tryReceive(): BroadcastMessage<T> | undefined;
  tryReceive<E>(ifEmpty: E): BroadcastMessage<T> | E;
  tryReceive(ifEmpty?: unknown): unknown {
    const store = this.#store;
    if (this.#futex.queued > 0 || store.isQuietAt(this.position)) return ifEmpty;
    return store.locked(() => this.take(store)) ?? ifEmpty;
  }

  async receive(options?: WaitOptions): Promise<BroadcastMessage<T>> {
    checkWait(options);
    const result = this.#futex.queued === 0 ? this.#attempt() : PENDING;
    return typeof result === 'symbol' ? this.#futex.wait(this.#attempt, options) : result;
  }

  /** `receive`, blocking the thread. */
  receiveSync(options?: SyncWaitOptions): BroadcastMessage<T> {
    checkSync(options);
    const result = this.#attempt();
    return typeof result === 'symbol' ? this.#futex.waitSync(this.#attempt, options) : result;
  }

  /** @internal */
  protected wake(): void {
    if (this.#futex.queued > 0) this.#futex.wake();
  }

  /** It never blocks on the lock, so a wait can be cancelled, and `recover` can run, meanwhile. */
  readonly #attempt = (): BroadcastMessage<T> | typeof PENDING | typeof POLL => {
    const store = this.#store;
    if (!this.isSubscribed) throw this.ending(false);
    if (store.isQuietAt(this.position)) return PENDING;
    const took = store.tryEnter();
    if (took === undefined) return POLL;
    try {
      const message = this.take(store);
      if (message === undefined && store.isClosed) throw this.ending(true);
      return message ?? PENDING;
    } finally {
      store.leave(took);
    }
  };
}
