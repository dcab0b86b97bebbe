import { AdaptiveSpin, type Futex, now, PENDING, YieldBudget } from '@syncraft/core/internal';
import type { Thread } from './thread.js';

/** Microtasks that pass before a wait, in which the callers that got results make their next calls. */
const CALLERS_TICKS = 4;

export interface ReplyHost {
  /** Whether a reply is due. The process stays open for as long. */
  expectsReplies(): boolean;
  /** Whether one job is out, and only its answer is due. */
  awaitsLoneAnswer(): boolean;
  /** A batch of replies has been read. */
  onReplies(): void;
}

/** Reads the threads' replies while any are due. */
export class ReplyListener {
  /** An array, which is faster to walk than the group's map. */
  threads: Thread[] = [];
  isListening = false;
  readonly #host: ReplyHost;
  readonly #futex: Futex;
  readonly #budget = new YieldBudget();
  readonly #longSpin = new AdaptiveSpin();

  constructor(futex: Futex, host: ReplyHost) {
    this.#futex = futex;
    this.#host = host;
  }

  async listen(): Promise<void> {
    this.isListening = true;
    let hasRead = false;
    for (let ticks = 0; ; ticks++) {
      await undefined;
      if (!this.#host.expectsReplies() && ticks >= CALLERS_TICKS) break;
      if (ticks >= CALLERS_TICKS && this.#spin(hasRead) === PENDING) await this.#sleep();
      if (!this.#hasReply()) continue;
      if (this.#budget.isDueAt(now())) await this.#budget.yield();
      for (const { replies } of this.threads) replies.receive();
      this.#host.onReplies();
      hasRead = true;
      ticks = -1;
    }
    this.isListening = false;
  }

  /** Call when replies may no longer be due, or a stalled ring can go on. */
  recheck(): void {
    this.#futex.serve();
  }

  #hasReply(): boolean {
    for (const { replies } of this.threads) if (replies.hasMessage) return true;
    return false;
  }

  readonly #look = () => this.#hasReply() || !this.#host.expectsReplies() || PENDING;

  /**
   * A caller that awaits one call after another takes turns with a thread, and two wake-ups would
   * cost more than a small task. At any other time a long spin would take a core from other work.
   */
  #spin(followsReply: boolean): true | typeof PENDING {
    const isLong = followsReply && this.#host.awaitsLoneAnswer();
    return isLong ? this.#longSpin.run(this.#look) : this.#futex.spin(this.#look);
  }

  #sleep(): Promise<void> {
    return new Promise((resolve, reject) => {
      let hasSlept = false;
      const onWake = (): void => {
        if (hasSlept) this.#budget.renew();
        resolve();
      };
      this.#futex.watch(this.#look, onWake, reject);
      hasSlept = true;
    });
  }
}
