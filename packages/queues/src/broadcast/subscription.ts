import { ClosedError, type WaitOptions } from '@syncraft/core';
import { checkStack, INSPECT, type InspectArguments, show } from '@syncraft/core/internal';
import { untilClosed } from '../events/events.js';
import { closed, type RetainedItems } from './history.js';

/** What a subscriber receives. */
export interface BroadcastMessage<T> {
  readonly value: T;
  readonly position: number;
  /** How many items just before this one were evicted unseen, because the subscriber fell behind. */
  readonly missed: number;
}

/** One subscriber's place in a broadcast. It costs the sender nothing unless it is waiting. */
export abstract class Subscription<T> implements AsyncIterable<BroadcastMessage<T>>, Disposable {
  #position: number;
  #isSubscribed = true;

  /** @internal */
  constructor(position: number) {
    this.#position = position;
  }

  /** The position that it will ask for next. */
  get position(): number {
    return this.#position;
  }

  /** False after `unsubscribe`. */
  get isSubscribed(): boolean {
    return this.#isSubscribed;
  }

  /** The next message, or `ifEmpty` if there is none for this call. */
  abstract tryReceive(): BroadcastMessage<T> | undefined;
  abstract tryReceive<E>(ifEmpty: E): BroadcastMessage<T> | E;

  /**
   * Waits for the next message. Calls are served in order, and a cancelled one takes nothing. Rejects
   * with `ClosedError` after `unsubscribe`, or once the broadcast is closed and all is received.
   */
  abstract receive(options?: WaitOptions): Promise<BroadcastMessage<T>>;

  /** Ends the subscription, with its pending receives and loops. A second call is harmless. */
  unsubscribe(): void {
    if (!this.#isSubscribed) return;
    this.#isSubscribed = false;
    this.wake();
  }

  /** Unsubscribes. */
  [Symbol.dispose](): void {
    this.unsubscribe();
  }

  /** Receives until the subscription or the broadcast ends. */
  [Symbol.asyncIterator](): AsyncIterableIterator<BroadcastMessage<T>> {
    return untilClosed(this);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Subscription';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Subscription', { position: this.position, isSubscribed: this.isSubscribed }, args);
  }

  /**
   * Has the pending receives look again.
   * @internal
   */
  protected abstract wake(): void;

  /**
   * It passes over an item that a codec refuses, which would otherwise stop it for good.
   * @internal
   */
  protected take(history: RetainedItems<T>): BroadcastMessage<T> | undefined {
    const wanted = this.#position;
    if (wanted >= history.nextPosition || !this.#isSubscribed) return undefined;
    const position = Math.max(wanted, history.firstPosition);
    let value: T;
    try {
      value = history.itemAt(position);
    } catch (error) {
      // An item for which there was no stack is not at fault.
      checkStack();
      this.#position = position + 1;
      throw error;
    }
    this.#position = position + 1;
    return { value, position, missed: position - wanted };
  }

  /**
   * Why nothing will follow a `take` that found nothing, if that is so.
   * @internal
   */
  protected ending(isClosed: boolean): ClosedError | undefined {
    if (!this.#isSubscribed) return new ClosedError('The subscription has ended');
    return isClosed ? closed() : undefined;
  }
}
