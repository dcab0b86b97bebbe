import { afterDelay, holdProcess, releaseProcess } from '@syncraft/core/internal';

/** A timer on the real clock that can be cancelled, and that holds the process only when told to. */
export class Delay {
  #pending: (() => void) | undefined;
  #isHolding = false;

  get isPending(): boolean {
    return this.#pending !== undefined;
  }

  /** Replaces a pending callback. */
  start(ms: number, callback: () => void): void {
    const fire = (): void => {
      if (this.#pending !== fire) return;
      this.cancel();
      callback();
    };
    this.#pending = fire;
    afterDelay(ms, fire);
  }

  holdProcess(isWanted: boolean): void {
    if (this.#isHolding === (isWanted && this.isPending)) return;
    this.#isHolding = !this.#isHolding;
    if (this.#isHolding) holdProcess();
    else releaseProcess();
  }

  cancel(): void {
    this.#pending = undefined;
    this.holdProcess(false);
  }
}
