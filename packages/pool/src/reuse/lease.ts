import { LockStateError } from '@syncraft/core';
import { INSPECT, type InspectArguments, show } from '@syncraft/core/internal';

/** One loan from a pool. Unlike the bare value, it cannot return a later borrower's loan. */
export class Lease<T> implements Disposable {
  readonly #value: T;
  #end: ((value: T, keep: boolean) => void) | undefined;

  /** @internal */
  constructor(value: T, end: (value: T, keep: boolean) => void) {
    this.#value = value;
    this.#end = end;
  }

  /** What was lent. Throws `LockStateError` once the lease has ended. */
  get value(): T {
    if (this.#end === undefined) throw new LockStateError('The lease has been released');
    return this.#value;
  }

  /** Returns the value to its pool. Does nothing once the lease has ended. */
  release(): void {
    this.#finish(true);
  }

  /** Ends the lease and has the pool drop the value, for one that is broken. */
  discard(): void {
    this.#finish(false);
  }

  /** The same as `release`, for `using`. */
  [Symbol.dispose](): void {
    this.#finish(true);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Lease';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Lease', this.#end ? { value: this.#value } : { released: true }, args);
  }

  #finish(keep: boolean): void {
    const end = this.#end;
    this.#end = undefined;
    end?.(this.#value, keep);
  }
}
