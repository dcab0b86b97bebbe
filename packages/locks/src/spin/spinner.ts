import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  backOff,
  checkFunction,
  checkObject,
  checkOneOf,
  checkSync,
  checkSynchronous,
  checkWait,
  exponentialDelay,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
  spinUntil,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { withDeadline } from '../cancel/deadline.js';
import { checkDelay, sleep } from '../cancel/sleep.js';

/** The longest sleep of each preset, in ms. */
const PRESETS = { busy: 0, eager: 1, balanced: 10, patient: 100, idle: 1000 } as const;

/** How a `Spinner` backs off. */
export interface SpinnerOptions {
  /**
   * A preset, the longest sleep in ms, or a function from the round (0, 1, …) to that round's sleep
   * in ms. The presets spin briefly, then double their sleep up to: `'busy'` never sleeping,
   * `'eager'` 1 ms, `'balanced'` 10 ms (the default), `'patient'` 100 ms, `'idle'` 1 s.
   */
  backoff?:
    | 'busy'
    | 'eager'
    | 'balanced'
    | 'patient'
    | 'idle'
    | number
    | ((round: number) => number)
    | undefined;
}

function toSchedule({ backoff = 'balanced' }: SpinnerOptions): (round: number) => number {
  if (typeof backoff === 'function') {
    return (round) => checkDelay('the result of backoff', backoff(round));
  }
  const longest =
    typeof backoff === 'number'
      ? checkDelay('backoff', backoff)
      : PRESETS[checkOneOf('backoff', backoff, Object.keys(PRESETS) as (keyof typeof PRESETS)[])];
  return (round) => exponentialDelay(round, longest);
}

/** Polls for something that sends no wake-up, waiting longer each round. */
export class Spinner {
  readonly #delayOf: (round: number) => number;
  #round = 0;

  constructor(options: SpinnerOptions = {}) {
    this.#delayOf = toSchedule(checkObject('options', options));
    warnUnknownOptions('Spinner', options, ['backoff']);
  }

  /** Sits out the next round, for a loop of your own. A cancelled call uses up no round. */
  async spin(options?: WaitOptions): Promise<void> {
    checkWait(options);
    await sleep(this.#delayOf(this.#round), labelWait(options, 'Spinner.spin'));
    this.#round++;
  }

  /** Blocks for the next round, for a loop of your own. */
  spinSync(): void {
    checkSync(undefined);
    backOff(this.#round, this.#delayOf(this.#round));
    this.#round++;
  }

  /** Starts `spin` and `spinSync` from the shortest round again. */
  reset(): void {
    this.#round = 0;
  }

  /**
   * Polls until `condition` returns something truthy, and resolves with that. Each call counts its
   * own rounds, and lets the event loop turn in each. Rejects with what `condition` throws.
   */
  waitFor<T>(condition: () => T, options?: WaitOptions): Promise<NonNullable<T>> {
    return withDeadline(options, 'Spinner.waitFor', async (deadline) => {
      checkFunction('condition', condition);
      for (let round = 0; ; round++) {
        const result = checkSynchronous('condition', condition());
        if (result) return result;
        await sleep(this.#delayOf(round), deadline);
        checkWait(deadline);
      }
    });
  }

  /** Blocks as `waitFor` waits, or throws `TimeoutError`. */
  waitForSync<T>(condition: () => T, options?: SyncWaitOptions): NonNullable<T> {
    checkSync(options);
    checkFunction('condition', condition);
    const attempt = () => checkSynchronous('condition', condition()) || undefined;
    return spinUntil(attempt, this.#delayOf, labelWait(options, 'Spinner.waitForSync'));
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Spinner';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Spinner', { round: this.#round }, args);
  }
}
