/*
 * Two zeroed Int32 words: HEIR, the ticket of the waiter that goes next or 0, and TICKETS.
 *
 * Newcomers barge, because handing over costs a wake-up. A waiter that has waited STARVATION_MS
 * puts its ticket in HEIR, unless an older one is there, and the others then defer to it. The idea
 * is that of Go's sync.Mutex. An heir's turn lapses, because its thread may be busy, blocked or
 * dead. So HEIR affects only who goes next, never exclusion.
 */
const HEIR = 0;
const TICKETS = 1;

/** Milliseconds that a waiter lets others barge: some twenty wake-ups, so that those stay rare. */
const STARVATION_MS = 1;
/** Milliseconds that an heir's turn is kept for it: a few scheduler time slices. */
const RESERVATION_MS = 20;

/** Tickets are odd, so that none is 0, and compare across wrap-around. */
function isOlder(ticket: number, other: number): boolean {
  return ticket !== 0 && ((ticket - other) | 0) < 0;
}

/** One waiting call's standing. Its ticket is 0 until it first parks. */
export interface Claim {
  readonly since: number;
  ticket: number;
}

/** Keeps a lock that lets newcomers barge from starving a waiter. */
export class StarvationGuard {
  readonly #words: Int32Array;
  readonly #at: number;
  #watchedHeir = 0;
  #watchedSince = 0;

  constructor(words: Int32Array, index: number) {
    this.#words = words;
    this.#at = index;
  }

  /** The ticket of the heir that the holder of `ticket` must defer to, or 0. */
  starvingBefore(ticket: number): number {
    const heir = Atomics.load(this.#words, this.#at + HEIR);
    return heir === ticket || isOlder(ticket, heir) ? 0 : heir;
  }

  /** Call before each sleep. False while the claim is too young to stand as heir. */
  stand(claim: Claim): boolean {
    claim.ticket ||= Atomics.add(this.#words, this.#at + TICKETS, 2) | 1;
    if (performance.now() - claim.since < STARVATION_MS) return false;
    for (let heir = 0; heir === 0 || isOlder(claim.ticket, heir); ) {
      const found = Atomics.compareExchange(this.#words, this.#at + HEIR, heir, claim.ticket);
      if (found === heir) break;
      heir = found;
    }
    return true;
  }

  /** Call while `heir` could go ahead and has not. Drops it, and says so, once its time is up. */
  lapses(heir: number): boolean {
    const now = performance.now();
    if (heir !== this.#watchedHeir) {
      this.#watchedHeir = heir;
      this.#watchedSince = now;
    }
    if (now - this.#watchedSince < RESERVATION_MS) return false;
    this.excuse();
    this.drop(heir);
    return true;
  }

  /** Restarts the heir's time, because it could not have gone ahead. */
  excuse(): void {
    this.#watchedHeir = 0;
  }

  /** Whether `ticket` was the heir. If so, wake those who deferred to it. */
  drop(ticket: number): boolean {
    return (
      ticket !== 0 && Atomics.compareExchange(this.#words, this.#at + HEIR, ticket, 0) === ticket
    );
  }

  /** For `recover`, which cannot tell whose the ticket is. A live heir stands again when woken. */
  clear(): void {
    Atomics.store(this.#words, this.#at + HEIR, 0);
  }
}
