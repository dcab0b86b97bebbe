/** Proof that the lock is held. */
export class SpinGuard {
  /** True if the last holder died inside the lock, perhaps leaving its work half done. */
  readonly ownerDied: boolean;
  #unlock: (() => void) | undefined;

  /** @internal */
  constructor(unlock: () => void, ownerDied: boolean) {
    this.#unlock = unlock;
    this.ownerDied = ownerDied;
  }

  /** Frees the lock. A second call does nothing. */
  release(): void {
    const unlock = this.#unlock;
    this.#unlock = undefined;
    unlock?.();
  }

  [Symbol.dispose](): void {
    this.release();
  }
}
