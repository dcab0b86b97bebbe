import { NO_SLOT, slotWords, ThreadSlots } from '@syncraft/core/internal';

/*
 * Int32 words: TICKETS, then a table of `ThreadSlots`, each with a waiter's TICKET and the two halves of
 * its priority. The low bit of a ticket says that the call is async.
 *
 * A waiter claims a slot, writes TICKET and then its priority, and publishes. A reader loads TICKET,
 * checks that the slot is published, loads the priority, and loads TICKET again. If that is
 * unchanged the halves belong together. If not it skips the slot, whose new owner will wake it.
 */
const TICKET = 1;
const PRIORITY = 2;
const STRIDE = 4;
const ASYNC = 1;

/** How many waiters are ranked at once. A scan covers only the slots that have been needed. */
const MAX_RANKED = 256;

/** Int32 words that a `WaiterTable` takes. */
export const TABLE_WORDS = 1 + slotWords(MAX_RANKED, STRIDE);

/** A waiting call. Its ticket is `undefined` if it has only just come. */
export interface WaiterEntry {
  readonly priority: number;
  readonly ticket: number | undefined;
  slot: number;
}

const number = new Float64Array(1);
const halves = new Int32Array(number.buffer);

export function precedes(a: WaiterEntry, b: WaiterEntry): boolean {
  if (a.priority !== b.priority) return a.priority > b.priority;
  return b.ticket === undefined || (((a.ticket as number) - b.ticket) | 0) < 0;
}

/** Whether the call's thread may be too busy to take its turn. */
export function isAsync({ ticket = 0 }: WaiterEntry): boolean {
  return (ticket & ASYNC) !== 0;
}

/** Where the waiters of a `SharedPriorityMutex` publish for each other their priorities. */
export class WaiterTable {
  readonly slots: ThreadSlots;
  readonly #words: Int32Array;
  readonly #tickets: number;

  constructor(words: Int32Array, index: number) {
    this.#words = words;
    this.#tickets = index;
    this.slots = new ThreadSlots(words, index + 1, STRIDE);
  }

  /** Gives a call its ticket. */
  createEntry(priority: number, kind: 'async' | 'sync'): WaiterEntry {
    const ticket = Atomics.add(this.#words, this.#tickets, 2) | (kind === 'async' ? ASYNC : 0);
    return { priority, ticket, slot: NO_SLOT };
  }

  /** Publishes a call, if it is not published yet and there is room. True if it did. */
  publish(entry: WaiterEntry): boolean {
    if (entry.slot === NO_SLOT) {
      entry.slot = this.slots.claim();
      if (entry.slot === NO_SLOT) return false;
      number[0] = entry.priority;
      Atomics.store(this.#words, entry.slot + TICKET, entry.ticket as number);
      Atomics.store(this.#words, entry.slot + PRIORITY, halves[0]);
      Atomics.store(this.#words, entry.slot + PRIORITY + 1, halves[1]);
    } else if (this.slots.isPublished(entry.slot)) {
      return false;
    }
    this.slots.publish(entry.slot);
    return true;
  }

  /** True if the call had a slot. */
  remove(entry: WaiterEntry): boolean {
    if (entry.slot === NO_SLOT) return false;
    this.slots.free(entry.slot);
    entry.slot = NO_SLOT;
    return true;
  }

  /** The published call that should go first. */
  best(): WaiterEntry | undefined {
    const { slots } = this;
    const words = this.#words;
    let best: WaiterEntry | undefined;
    for (let slot = slots.first, end = slots.end; slot < end; slot += STRIDE) {
      const ticket = Atomics.load(words, slot + TICKET);
      if (!slots.isPublished(slot)) continue;
      halves[0] = Atomics.load(words, slot + PRIORITY);
      halves[1] = Atomics.load(words, slot + PRIORITY + 1);
      if (Atomics.load(words, slot + TICKET) !== ticket) continue;
      const entry = { priority: number[0], ticket, slot };
      if (best === undefined || precedes(entry, best)) best = entry;
    }
    return best;
  }
}
