import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  checkSync,
  checkWait,
  type Futex,
  labelWait,
  PENDING,
  POLL,
  YieldBudget,
} from '@syncraft/core/internal';
import type { BroadcastStore } from './broadcast-store.js';
import { type BroadcastMessage, Subscription } from './subscription.js';

/** A subscription to a `SharedBroadcast`. It belongs to one thread, and takes no shared memory. */
export class SharedSubscription<T> extends Subscription<T> {
  readonly #store: BroadcastStore<T>;
  readonly #futex: Futex;
  readonly #yieldBudget = new YieldBudget();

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
    return store.locked(() => this.take(store), 'tryReceive') ?? ifEmpty;
  }

  async receive(options?: WaitOptions): Promise<BroadcastMessage<T>> {
    checkWait(options);
    const turn = this.#yieldBudget.dueTurn(options);
    let result = this.#futex.queued === 0 ? this.#attempt() : PENDING;
    if (typeof result === 'symbol') {
      result = await this.#futex.wait(
        this.#attempt,
        labelWait(options, 'SharedSubscription.receive'),
      );
    }
    if (turn !== undefined) await turn;
    return result;
  }

  /** `receive`, blocking the thread. It goes after this subscription's waiting receives. */
  receiveSync(options?: SyncWaitOptions): BroadcastMessage<T> {
    checkSync(options);
    const result = this.#futex.queued === 0 ? this.#attempt() : PENDING;
    if (typeof result !== 'symbol') return result;
    return this.#futex.waitSync(
      this.#attempt,
      labelWait(options, 'SharedSubscription.receiveSync'),
    );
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
    return store.tryLocked(() => {
      const message = this.take(store);
      if (message === undefined && store.isClosed) throw this.ending(true);
      return message ?? PENDING;
    }, POLL);
  };
}
