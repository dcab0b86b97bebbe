/*
 * Who has each job that the group has sent out. One Int32 word for each slot:
 *
 *   0                                   no job
 *   a ticket, below 2^30                sent, and not yet claimed
 *   CLAIMED | workerId << 3 | flags     that worker has it; flags are CANCELLED, DOOMED and ENDED
 *
 * A thread runs a job only if it swaps the ticket for its claim, and the group takes a job back only
 * if it swaps the ticket for 0. So a job runs at most once, however many copies of it are in the
 * channel. And none is lost with a thread: a job that the thread claimed is rejected, and one that
 * it had received but not claimed still shows its ticket, and is sent again.
 *
 * After the slots comes one word for each worker, set once it has claimed any job.
 */
const CLAIMED = 1 << 30;
const CANCELLED = 1;
const DOOMED = 2;
const ENDED = 4;
const WORKER_SHIFT = 3;

/** The most threads in a group. */
export const MAX_THREADS = 1024;

export function nextTicket(ticket: number): number {
  return (ticket % (CLAIMED - 1)) + 1;
}

export class Claims {
  readonly buffer: SharedArrayBuffer;
  readonly #words: Int32Array;
  #hasServed = false;

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.#words = new Int32Array(buffer);
  }

  static create(slots: number): Claims {
    return new Claims(new SharedArrayBuffer(4 * (slots + MAX_THREADS)));
  }

  /** A plain write: sending the job publishes it, and a thread with an older ticket fails either way. */
  offer(slot: number, ticket: number): void {
    this.#words[slot] = ticket;
  }

  /** False if a worker has the job. */
  revoke(slot: number, ticket: number): boolean {
    return Atomics.compareExchange(this.#words, slot, ticket, 0) === ticket;
  }

  /** The id of the worker that claimed the job, or -1. */
  workerOf(slot: number): number {
    const word = Atomics.load(this.#words, slot);
    return word & CLAIMED ? (word ^ CLAIMED) >> WORKER_SHIFT : -1;
  }

  /** For a claimed job. */
  cancel(slot: number): void {
    Atomics.or(this.#words, slot, CANCELLED);
  }

  /** Whether the job's thread may be terminated. If so it takes no other job, which would die too. */
  doom(slot: number): boolean {
    return (Atomics.or(this.#words, slot, DOOMED) & ENDED) === 0;
  }

  /** Whether a thread that has exited ever claimed a job. It also readies the id for reuse. */
  takeServed(workerId: number): boolean {
    return Atomics.exchange(this.#words, this.#servedAt(workerId), 0) === 1;
  }

  /** For a worker. False if the job was taken back, or another copy of it was claimed. */
  claim(slot: number, ticket: number, workerId: number): boolean {
    const claim = CLAIMED | (workerId << WORKER_SHIFT);
    if (Atomics.compareExchange(this.#words, slot, ticket, claim) !== ticket) return false;
    if (!this.#hasServed) Atomics.store(this.#words, this.#servedAt(workerId), 1);
    this.#hasServed = true;
    return true;
  }

  /** For the worker that has the job. */
  isCancelled(slot: number): boolean {
    return (Atomics.load(this.#words, slot) & CANCELLED) !== 0;
  }

  /** For the worker that has the job, before it answers. False if it is about to be terminated. */
  end(slot: number): boolean {
    return (Atomics.or(this.#words, slot, ENDED) & DOOMED) === 0;
  }

  #servedAt(workerId: number): number {
    return this.#words.length - 1 - workerId;
  }
}
