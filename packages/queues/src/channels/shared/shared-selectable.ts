import { type Attempt, afterDelay, type Futex, PENDING, POLL_MS } from '@syncraft/core/internal';
import { mayGoAhead, type WaitingCall } from '../../waiting-call.js';
import type { Borrower, Operation, Selectable } from '../selectable.js';
import { type Mode, PARKING, TRY_LOCK, WAIT_FOR_LOCK } from './futexes.js';
import type { ChannelStorage } from './storage.js';

/** A shared channel as `select`, `turnout`, iterators and streams see it. */
export class SharedSelectable<T> implements Selectable<T> {
  readonly #storage: ChannelStorage<T>;

  constructor(storage: ChannelStorage<T>) {
    this.#storage = storage;
  }

  receiving(): Operation {
    const storage = this.#storage;
    const take = (mode: Mode, call?: WaitingCall): unknown => {
      // In this mode a take does not tell drained from empty. Nothing arrives after a close.
      const wasClosed = mode === WAIT_FOR_LOCK && storage.isClosed;
      const item = storage.take(mode, call);
      if (item === PENDING && wasClosed) throw storage.drainedError();
      return item;
    };
    return this.#operation(storage.futexes.receivers, take, () => storage.withdrawReceive?.());
  }

  sending(item: T): Operation {
    const storage = this.#storage;
    const encoded = storage.retain(storage.encode(item));
    return this.#operation(storage.futexes.senders, (mode) =>
      storage.put(encoded, mode) ? undefined : PENDING,
    );
  }

  lend(accept: Borrower<T>): boolean {
    let isTaken = false;
    this.#storage.peek(PARKING, (item, isStillNext) => {
      isTaken = accept(item, isStillNext);
      return isTaken;
    });
    return isTaken || this.#refuse();
  }

  prepareSend(item: T): () => boolean {
    const encoded = this.#storage.encode(item);
    return () => {
      const isSent = this.#storage.put(encoded, PARKING);
      if (typeof encoded !== 'number') encoded.release();
      return isSent || this.#refuse();
    };
  }

  /** The futex wakes this thread's receivers, as it does any other's. */
  deliver(): void {}

  observe(observer: () => void): () => void {
    const storage = this.#storage;
    const look: Attempt<never> = () => {
      storage.markObserved();
      observer();
      return PENDING;
    };
    const { arrivals, departures } = storage.futexes;
    storage.futexes.mayHaveWaiters = true;
    const waiters = [arrivals, departures].map((futex) => futex.watch(look, observer, observer));
    return () => {
      arrivals.unwatch(waiters[0]);
      departures.unwatch(waiters[1]);
      storage.withdrawReceive?.();
    };
  }

  /** After a failure that no wake-up will follow, has the observers look again shortly. */
  #refuse(): false {
    const { futexes } = this.#storage;
    if (futexes.mustPoll) afterDelay(POLL_MS, () => futexes.arrivals.serve());
    return false;
  }

  #operation(
    futex: Futex,
    run: (mode: Mode, call?: WaitingCall) => unknown,
    onLeave?: () => void,
  ): Operation {
    const { futexes, capacity } = this.#storage;
    const isSend = futex === futexes.senders;
    return {
      yieldBudget: futexes.yieldBudget,
      rendezvous: capacity === 0 ? { memory: futexes.words.buffer, isSend } : undefined,
      poll(ifNotReady, call) {
        if (!futexes.serve(futex) || !mayGoAhead(call)) return ifNotReady;
        futexes.method = 'trySelect';
        const result = run(call === undefined ? WAIT_FOR_LOCK : TRY_LOCK, call);
        if (result === PENDING) return ifNotReady;
        try {
          // At capacity 0, the receiver that this counted on must get the item before it can give up.
          futexes.serveAll();
        } catch {
          // The stack is full. Their wake-up still comes, through the event loop.
        }
        return result;
      },
      spin(ifNotReady) {
        const result = futex.spin(futexes.toAttempt(futex, run));
        return result === PENDING ? ifNotReady : result;
      },
      watch(call, resolve, reject) {
        const attempt = futexes.toAttempt(futex, (mode) => {
          const result = mayGoAhead(call) ? run(mode, call) : PENDING;
          if (result !== PENDING) call.isOver = true;
          return result;
        });
        const waiter = futexes.watch(futex, attempt, resolve, (error) => {
          reject(error);
          onLeave?.();
        });
        return () => {
          futex.unwatch(waiter);
          onLeave?.();
        };
      },
    };
  }
}
