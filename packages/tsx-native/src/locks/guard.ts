import { type Hold, prepareHold, releaseHold } from '@syncraft/core/internal';

/** Proof that the lock is held. */
export class SpinGuard {
  /** True if the last holder died inside the lock, perhaps leaving its work half done. */
  readonly ownerDied: boolean = false;
  readonly #hold: Hold;
  #held = 1;

  /**
   * It is made before the lock is taken: core's hold.ts says why.
   * @internal
   */
  constructor(hold: Hold) {
    this.#hold = hold;
    prepareHold(hold, SpinGuard.#releaseNothing);
  }

  static #releaseNothing(hold: Hold): void {
    const guard = new SpinGuard(hold);
    guard.#held = 0;
    guard[Symbol.dispose]();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SpinGuard';
  }

  /** Frees the lock. A second call does nothing. */
  release(): void {
    releaseHold(this.#hold, this.#held);
    this.#held = 0;
  }

  [Symbol.dispose](): void {
    this.release();
  }
}
