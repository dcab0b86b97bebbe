import { Futex, LINE_WORDS, YieldBudget } from '@syncraft/core/internal';

/** Int32 words that `Signals` takes. Only a thread that parks or wakes another writes to them. */
export const SIGNAL_WORDS = LINE_WORDS;

/** The two futexes of a shared channel, and this thread's queues on them. */
export class Signals {
  /** Woken when there may be room. */
  readonly senders: Futex;
  /** Woken when there may be an item. */
  readonly receivers: Futex;
  readonly yieldBudget = new YieldBudget();
  readonly #words: Int32Array;
  readonly #index: number;
  #arrivals: Futex | undefined;
  #departures: Futex | undefined;

  constructor(words: Int32Array, index: number) {
    this.#words = words;
    this.#index = index;
    this.senders = new Futex(words, index);
    this.receivers = new Futex(words, index + 1);
  }

  /** The channel's memory. */
  get buffer(): ArrayBufferLike {
    return this.#words.buffer;
  }

  /** A second queue on the receivers' word, for calls that only look and so hold up nobody. */
  get arrivals(): Futex {
    this.#arrivals ??= new Futex(this.#words, this.#index + 1, 'each');
    return this.#arrivals;
  }

  /** The same for the senders' word. */
  get departures(): Futex {
    this.#departures ??= new Futex(this.#words, this.#index, 'each');
    return this.#departures;
  }

  wake(): void {
    this.senders.wake();
    this.receivers.wake();
  }

  forceWake(): void {
    this.senders.forceWake();
    this.receivers.forceWake();
  }

  /** Lets this thread's waiting calls see a send at once. Never call it from inside an attempt. */
  serveReceivers(): void {
    this.#arrivals?.serve();
    this.receivers.serve();
  }

  /** `serveReceivers`, for any change. */
  serve(): void {
    this.serveReceivers();
    this.senders.serve();
  }
}
