import type { WaitOptions } from '@syncraft/core';
import {
  checkBoolean,
  checkObject,
  INSPECT,
  type InspectArguments,
  labelWait,
  refuseWait,
  show,
  WaitQueue,
  warnUnknownOptions,
} from '@syncraft/core/internal';

/** How a gate starts. */
export interface GateOptions {
  /** The default is true. */
  isOpen?: boolean | undefined;
}

export function startsOpen(type: string, options: GateOptions): boolean {
  const { isOpen = true } = checkObject('options', options);
  warnUnknownOptions(type, options, ['isOpen']);
  return checkBoolean('isOpen', isOpen);
}

/** Holds async tasks back while it is blocked: to pause work, or as a fuse while a resource is down. */
export class Gate {
  #isOpen: boolean;
  readonly #queue = new WaitQueue<void>();

  constructor(options: GateOptions = {}) {
    this.#isOpen = startsOpen('Gate', options);
  }

  /** Whether `wait` would return at once. */
  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** Lets every waiter through, even if `block` follows at once. False if it was already open. */
  open(): boolean {
    if (this.#isOpen) return false;
    this.#isOpen = true;
    this.#queue.resolveAll();
    return true;
  }

  /** Makes later callers wait. False if it was already blocked, so only one task starts a repair. */
  block(): boolean {
    const wasOpen = this.#isOpen;
    this.#isOpen = false;
    return wasOpen;
  }

  /** Waits until the gate opens. Waiters go on in arrival order. A cancelled call has had no effect. */
  wait(options?: WaitOptions): Promise<void> {
    return (
      refuseWait(options) ??
      (this.#isOpen
        ? Promise.resolve()
        : this.#queue.wait(undefined, labelWait(options, 'Gate.wait')))
    );
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Gate';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Gate', { isOpen: this.#isOpen }, args);
  }
}
