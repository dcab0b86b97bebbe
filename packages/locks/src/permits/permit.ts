import { CapacityError } from '@syncraft/core';
import { checkInteger, checkObject, mismatch } from '@syncraft/core/internal';
import { type Guard, inertSignal } from '../guards/guard.js';

/** The hold on some of a semaphore's permits. */
export interface Permit extends Guard {
  /** How many permits the release gives back. */
  readonly permits: number;
}

/** The size of a request to a semaphore or a rate limiter. */
export interface PermitOptions {
  /** How many permits to take together. The default is 1. */
  permits?: number | undefined;
}

/** The checked size of a request. One that could never be met is a `CapacityError`. */
export function checkPermits(
  options: PermitOptions | undefined,
  most: number,
  limit = 'capacity',
): number {
  if (options === undefined) return 1;
  const { permits = 1 } = checkObject('options', options);
  if (checkInteger('permits', permits, 1) <= most) return permits;
  throw new CapacityError(mismatch('permits', `at most the ${limit} of ${most}`, permits));
}

interface PermitSource {
  give(permits: number): void;
}

export class PermitGuard implements Permit {
  #source: PermitSource | undefined;
  readonly #permits: number;

  static {
    // Handing a permit to a waiter looks for a `then`. This ends that search at the first prototype.
    Object.defineProperty(PermitGuard.prototype, 'then', {});
  }

  constructor(source: PermitSource, permits: number) {
    this.#source = source;
    this.#permits = permits;
  }

  get [Symbol.toStringTag](): string {
    return 'Permit';
  }

  get isHeld(): boolean {
    return this.#source !== undefined;
  }

  get permits(): number {
    return this.#permits;
  }

  get signal(): AbortSignal {
    return inertSignal(this);
  }

  release(): void {
    const source = this.#source;
    this.#source = undefined;
    source?.give(this.#permits);
  }

  [Symbol.dispose](): void {
    this.release();
  }
}
