import { type Attempt, type Futex, PENDING } from '@syncraft/core/internal';
import type { Operation, Port } from '../port.js';
import { BRIEF, EXACT, type Mode, PARKING, release, type Store } from './store.js';
import { type Step, toAttempt } from './waiting.js';

/** A shared channel as `select` and `turnout` see it. */
export class SharedPort<T> implements Port<T> {
  readonly #store: Store<T>;

  constructor(store: Store<T>) {
    this.#store = store;
  }

  receiving(): Operation {
    const store = this.#store;
    const take = (mode: Mode): unknown => {
      // An exact take does not tell drained from empty. Nothing arrives after a close.
      const wasClosed = mode === EXACT && store.isClosed;
      const item = store.take(mode);
      if (item === PENDING && wasClosed) throw store.drainedError();
      return item;
    };
    return operation(store, store.signals.receivers, take, () => store.withdrawReceive?.());
  }

  sending(item: T): Operation {
    const store = this.#store;
    const parcel = store.pack(item);
    return operation(store, store.signals.senders, (mode) =>
      store.put(parcel, mode) ? undefined : PENDING,
    );
  }

  lend(accept: (item: T) => boolean): boolean {
    let isTaken = false;
    this.#store.peek(PARKING, (item) => {
      isTaken = accept(item);
      return isTaken;
    });
    return isTaken || this.#refuse();
  }

  offer(item: T): boolean {
    const parcel = this.#store.pack(item);
    const isSent = this.#store.put(parcel, PARKING);
    release(parcel);
    return isSent || this.#refuse();
  }

  observe(observer: () => void): () => void {
    const store = this.#store;
    const look: Attempt<never> = () => {
      store.markObserved();
      observer();
      return PENDING;
    };
    const { arrivals, departures } = store.signals;
    const waiters = [arrivals, departures].map((futex) => futex.watch(look, observer, observer));
    return () => {
      arrivals.unwatch(waiters[0]);
      departures.unwatch(waiters[1]);
      store.withdrawReceive?.();
    };
  }

  /** Sees to it that observers hear of a failure's end, where no wake-up would tell them. */
  #refuse(): false {
    if (this.#store.mustPoll) setTimeout(() => this.#store.signals.arrivals.serve());
    return false;
  }
}

function operation<T>(
  store: Store<T>,
  futex: Futex,
  run: Step<unknown>,
  onLeave?: () => void,
): Operation {
  const { signals } = store;
  const isSend = futex === signals.senders;
  const meeting = store.capacity === 0 ? { place: signals.buffer, isSend } : undefined;
  const runBriefly = toAttempt(store, run);
  return {
    yieldBudget: signals.yieldBudget,
    meeting,
    poll(isFinal) {
      futex.serve();
      const result = futex.queued > 0 ? PENDING : run(isFinal ? EXACT : BRIEF);
      // At capacity 0, the receiver that this counted on must get the item before it can give up.
      if (result !== PENDING) signals.serve();
      return result;
    },
    spin: () => futex.spin(runBriefly),
    watch(resolve, reject, isOver) {
      const attempt = toAttempt(store, (mode) => (isOver?.() ? PENDING : run(mode)));
      const waiter = futex.watch(attempt, resolve, (error) => {
        onLeave?.();
        reject(error);
      });
      // At capacity 0, beginning to wait is itself what lets the other side go on.
      if (meeting !== undefined) signals.serve();
      return () => {
        futex.unwatch(waiter);
        onLeave?.();
      };
    },
  };
}
