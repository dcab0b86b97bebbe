import {
  Cancellation,
  checkBoolean,
  checkFunction,
  checkLimit,
  checkObject,
  checkWait,
  WaitQueue,
  warnUnknownOptions,
  YieldBudget,
} from '@syncraft/core/internal';
import { scopeFactory } from '../hooks.js';
import { SignalContext } from '../signal-context.js';
import { type MapSource, type SourceReader, type Step, sourceOpener } from './source.js';

export interface MapConcurrentOptions {
  /**
   * The most items that have been read and not yet yielded, and so the most calls that run at once.
   * It may be `Infinity`.
   */
  concurrency: number;
  /**
   * Yields the results in the order of the source; on by default. A slow item then holds up the
   * reading of later ones. Turn it off to get each result as soon as it is ready.
   */
  ordered?: boolean | undefined;
  /** Cancels the calls in flight, closes the source, and makes the loop throw `signal.reason`. */
  signal?: AbortSignal | undefined;
}

/** What the function of `mapConcurrent` receives. It also serves as the options of a task or `fetch`. */
export interface MapContext {
  /** Aborts if the mapping ends early while this call is in flight, and never after the call. */
  readonly signal: AbortSignal;
}

type Mapper<T, R> = (item: T, context: MapContext) => R | PromiseLike<R>;

/**
 * Calls `fn` on each item of `source`, several at a time, and yields the results. Nothing is read
 * until the loop starts, and a slow loop slows the reading, so the source may be of any length.
 *
 * The first error of `fn` or the source, an abort, or a `break` ends it: the calls in flight see their
 * signals abort, and the source is closed. Those calls are not waited for, and their outcomes are
 * dropped. After an error the loop gets the results that were ready to be yielded, and then throws.
 * If a read of the source is pending, the loop waits 100 ms at most for the source to close.
 */
export function mapConcurrent<T, R>(
  source: MapSource<T>,
  fn: (item: T, context: MapContext) => R | PromiseLike<R>,
  options: MapConcurrentOptions,
): AsyncIterableIterator<R> {
  return new Mapping(source, fn, options);
}

/** Items held from which reading lets timers run, as a source that is always ready may never end. */
const MANY_HELD = 1024;

/** One item, from its reading until its result is yielded. */
interface Call<R> {
  isDone: boolean;
  result: R | undefined;
  readonly context: SignalContext;
  /** The call to be yielded after this one. */
  next: Call<R> | undefined;
}

/** Not an async generator, whose `return` would wait behind a pending `next` and so cancel nothing. */
class Mapping<T, R> implements AsyncIterableIterator<R> {
  readonly #open: () => SourceReader<T>;
  readonly #fn: Mapper<T, R>;
  readonly #concurrency: number;
  readonly #isOrdered: boolean;
  readonly #signal: AbortSignal | undefined;
  readonly #scope = scopeFactory('mapConcurrent')();
  readonly #budget = new YieldBudget();
  readonly #consumers = new WaitQueue<IteratorResult<R>>();
  readonly #inFlight = new Set<Call<R>>();
  /** The calls in the order of yielding. In order each joins as it starts, and else as it ends. */
  #first: Call<R> | undefined;
  #last: Call<R> | undefined;
  /** Items that have been read and not yet yielded. */
  #held = 0;
  #reader: SourceReader<T> | undefined;
  #source: 'unread' | 'reading' | 'between reads' | 'ended' = 'unread';
  #cancellation: Cancellation | undefined;
  #isAdvancing = false;
  #isYielding = false;
  /** Set when it ends early. It settles once the source has been closed. */
  #closed: Promise<unknown> | undefined;
  /** What the loop has yet to throw. */
  #failure: { error: unknown } | undefined;

  constructor(source: MapSource<T>, fn: Mapper<T, R>, options: MapConcurrentOptions) {
    this.#open = sourceOpener(source);
    this.#fn = checkFunction('fn', fn);
    const { concurrency, ordered = true, signal } = checkObject('options', options);
    this.#concurrency = checkLimit('concurrency', concurrency, 1);
    this.#isOrdered = checkBoolean('ordered', ordered);
    // An aborted signal is reported by the loop, like a later abort.
    if (signal?.aborted !== true) checkWait({ signal });
    this.#signal = signal;
    warnUnknownOptions('mapConcurrent', options, ['concurrency', 'ordered', 'signal']);
  }

  get [Symbol.toStringTag](): string {
    return 'AsyncIterator';
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<R>> {
    const signal = this.#signal;
    if (signal !== undefined && this.#source === 'unread' && this.#closed === undefined) {
      this.#cancellation = new Cancellation({ signal }, () => this.#advance());
    }
    const step = this.#consumers.wait(undefined);
    this.#advance();
    return this.#budget.yieldAfter(step, this.#cancellation && { signal });
  }

  async return(value?: unknown): Promise<IteratorResult<R>> {
    const wasRunning = this.#closed === undefined;
    this.#stop(undefined);
    this.#first = this.#failure = undefined;
    this.#advance();
    // As in any `for await` loop, a `break` throws if closing the source does.
    await (wasRunning ? this.#closed : this.#closed?.catch(ignore));
    return { done: true, value };
  }

  /** Yields what is ready and starts what there is room for. Call it after every change. */
  #advance(): void {
    // `fn` and the source may call back in. The loop picks up what they change.
    if (this.#isAdvancing) return;
    this.#isAdvancing = true;
    try {
      while (this.#noticeAbort() || this.#answerConsumer() || this.#readSource());
    } finally {
      this.#isAdvancing = false;
    }
  }

  #noticeAbort(): boolean {
    if (!this.#cancellation?.isAborted) return false;
    this.#fail(this.#signal?.reason);
    this.#first = undefined;
    return true;
  }

  #answerConsumer(): boolean {
    const consumer = this.#consumers.first;
    const call = this.#first;
    if (consumer === undefined) return false;
    if (call?.isDone) {
      this.#first = call.next;
      if (call.next === undefined) this.#last = undefined;
      call.next = undefined;
      this.#held--;
      this.#consumers.resolve(consumer, { done: false, value: call.result as R });
    } else if (this.#failure !== undefined) {
      const { error } = this.#failure;
      this.#failure = undefined;
      this.#consumers.remove(consumer);
      this.#closed?.catch(ignore).then(() => consumer.reject(error));
    } else if (this.#closed !== undefined || (this.#source === 'ended' && this.#held === 0)) {
      this.#stopListening();
      this.#consumers.resolve(consumer, { done: true, value: undefined });
    } else {
      return false;
    }
    return true;
  }

  #readSource(): boolean {
    if (this.#source === 'reading' || this.#source === 'ended') return false;
    if (this.#closed !== undefined || this.#held >= this.#concurrency) return false;
    if (this.#held >= MANY_HELD && this.#yieldsToEventLoop()) return false;
    this.#source = 'reading';
    try {
      this.#reader ??= this.#open();
      const step = this.#reader.read();
      if (this.#reader.isAsync) void this.#awaitStep(step);
      else this.#onStep(step as Step<T>);
    } catch (error) {
      this.#onSourceError(error);
    }
    return true;
  }

  /** Whether reading must wait for the event loop to turn. If so, `#advance` runs after that. */
  #yieldsToEventLoop(): boolean {
    if (this.#isYielding) return true;
    const turn = this.#budget.dueTurn();
    this.#isYielding = turn !== undefined;
    void turn?.then(() => {
      this.#isYielding = false;
      this.#advance();
    });
    return this.#isYielding;
  }

  async #awaitStep(step: Step<T> | PromiseLike<Step<T>>): Promise<void> {
    try {
      this.#onStep(await step);
    } catch (error) {
      this.#onSourceError(error);
    }
    this.#advance();
  }

  #onStep(step: Step<T>): void {
    this.#source = checkObject("the result of the source's next", step).done
      ? 'ended'
      : 'between reads';
    if (!step.done && this.#closed === undefined && !this.#signal?.aborted) this.#start(step.value);
  }

  #onSourceError(error: unknown): void {
    this.#source = 'ended';
    this.#fail(error);
  }

  #start(item: T): void {
    const context = new SignalContext();
    const call: Call<R> = { isDone: false, result: undefined, context, next: undefined };
    const fn = this.#fn;
    this.#held++;
    this.#inFlight.add(call);
    if (this.#isOrdered) this.#append(call);
    const fail = (error: unknown): void => {
      if (!this.#inFlight.delete(call)) return;
      this.#fail(error);
      this.#advance();
    };
    const succeed = (result: R): void => {
      if (!this.#inFlight.delete(call)) return;
      call.isDone = true;
      call.result = result;
      if (!this.#isOrdered) this.#append(call);
      this.#advance();
    };
    try {
      Promise.resolve(this.#scope.runInAsyncScope(() => fn(item, context))).then(succeed, fail);
    } catch (error) {
      fail(error);
    }
  }

  #append(call: Call<R>): void {
    if (this.#last === undefined) this.#first = call;
    else this.#last.next = call;
    this.#last = call;
  }

  #fail(error: unknown): void {
    if (this.#closed === undefined) this.#failure = { error };
    this.#stop(error);
  }

  /** With no reason, the signals give a plain `AbortError`. */
  #stop(reason: unknown): void {
    this.#stopListening();
    if (this.#closed !== undefined) return;
    let settle!: (closing: Promise<unknown>) => void;
    this.#closed = new Promise((resolve) => {
      settle = resolve;
    });
    this.#closed.catch(ignore);
    const calls = [...this.#inFlight];
    this.#inFlight.clear();
    // From the last, so that a queue behind `fn` does not start one call as it cancels another.
    for (const call of calls.reverse()) SignalContext.controllerOf(call.context).abort(reason);
    settle(this.#closeSource(reason));
  }

  async #closeSource(reason: unknown): Promise<unknown> {
    // A generator that is running cannot be closed. But a pending read would take another item.
    if (this.#source !== 'reading' || !this.#reader?.isAsync) await undefined;
    if (this.#source === 'ended') return undefined;
    return (this.#reader ?? this.#open()).close(this.#source === 'between reads', reason);
  }

  #stopListening(): void {
    this.#cancellation?.stop();
    this.#cancellation = undefined;
  }
}

function ignore(): void {}
