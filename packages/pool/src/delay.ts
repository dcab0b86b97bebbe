import { afterDelay, holdProcess, releaseProcess } from '@syncraft/core/internal';

/** A timer on the real clock that can be cancelled, and that holds the process only when told to. */
export class Delay {
  #callback: (() => void) | undefined;
  #isHolding = false;

  get isPending(): boolean {
    return this.#callback !== undefined;
  }

  /** Replaces a pending callback. Each call must pass a new function. */
  start(ms: number, callback: () => void): void {
    this.#callback = callback;
    afterDelay(ms, () => {
      if (this.#callback !== callback) return;
      this.cancel();
      callback();
    });
  }

  holdProcess(isWanted: boolean): void {
    if (this.#isHolding === (isWanted && this.isPending)) return;
    this.#isHolding = !this.#isHolding;
    if (this.#isHolding) holdProcess();
    else releaseProcess();
  }

  cancel(): void {
    this.#callback = undefined;
    this.holdProcess(false);
  }
}
