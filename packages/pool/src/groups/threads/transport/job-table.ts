import { Memory } from '@syncraft/codec/internal';
import { LINE_WORDS } from '@syncraft/core/internal';
import { FORMAT_BITS, Payload } from './payload.js';

/*
 * The jobs that a group has sent to its threads. One buffer holds:
 *
 *   HEAD, TAIL   positions in the order ring. The threads advance HEAD, and the group TAIL.
 *   order ring   a (slot, ticket) pair for each offer, in the order in which jobs are to start
 *   slots        a job's state word, task, times and where its argument lies
 *   pages        the arguments that do not fit in their slot
 *
 * A slot's state word says who has the job:
 *
 *   0                                   nobody
 *   a ticket, below 2^30                it is sent, and no thread has claimed it
 *   CLAIMED | workerId << 3 | flags     that thread has it; flags are CANCELLED, DOOMED and ENDED
 *
 * A thread runs a job only if it swaps the ticket for its claim, and the group takes a job back only
 * if it swaps the ticket for 0. Each sending draws a new ticket, so a job runs at most once however
 * many stale offers of it the ring holds. HEAD passes an offer only after a claim has been tried,
 * so a thread that dies leaves each job either on offer or marked as its own.
 *
 * The group writes the rest of a slot before the ticket, and a thread reads it after the claim.
 */
const HEAD = 0;
const TAIL = LINE_WORDS;
const RING = 2 * LINE_WORDS;

// The words of a slot. The times are Float64 values, and count in those.
const STATE = 0;
const ARGUMENT_AT = 1;
const ARGUMENT_LENGTH = 2;
const TASK = 3;
/** The latest time to start, which the thread replaces with the time at which it did. */
const START_TIME = 2;
const END_TIME = 3;
const SLOT_HEADER_BYTES = 32;
const SLOT_WORDS = LINE_WORDS;

const CLAIMED = 1 << 30;
const CANCELLED = 1;
/** Its thread is about to be terminated. */
const DOOMED = 2;
const ENDED = 4;
const WORKER_SHIFT = 3;

/** The most bytes of an argument that lies in its slot. */
export const SLOT_ARGUMENT_BYTES = 4 * SLOT_WORDS - SLOT_HEADER_BYTES;
export const NO_JOB = -1;

export function nextTicket(ticket: number): number {
  return (ticket % (CLAIMED - 1)) + 1;
}

export interface JobTableHandle {
  readonly buffer: SharedArrayBuffer;
  readonly slots: number;
}

/** Offers in the ring: a power of two, with room for as many stale ones as live ones. */
function ringSize(slots: number): number {
  return 1 << (32 - Math.clz32(2 * slots - 1));
}

export class JobTable {
  readonly handle: JobTableHandle;
  /** The byte at which the pages start. */
  readonly pagesAt: number;
  /** In a thread: the ticket of the job that it claimed last. */
  claimedTicket = 0;
  readonly #memory: Memory;
  readonly #words: Int32Array;
  readonly #times: Float64Array;
  readonly #ringMask: number;
  readonly #slotsAt: number;
  /** The group's own copies: TAIL, and a value that HEAD has reached. */
  #tail = 0;
  #knownHead = 0;

  constructor(handle: JobTableHandle) {
    this.handle = handle;
    this.#memory = new Memory(handle.buffer);
    this.#words = this.#memory.words;
    this.#times = new Float64Array(handle.buffer);
    this.#ringMask = ringSize(handle.slots) - 1;
    this.#slotsAt = RING + 2 * ringSize(handle.slots);
    this.pagesAt = 4 * this.#at(handle.slots);
  }

  static create(slots: number, pageBytes: number): JobTable {
    const words = RING + 2 * ringSize(slots) + slots * SLOT_WORDS;
    return new JobTable({ buffer: new SharedArrayBuffer(4 * words + pageBytes), slots });
  }

  /** Whether the ring holds an offer, which may be stale. */
  get hasOffers(): boolean {
    return Atomics.load(this.#words, HEAD) !== Atomics.load(this.#words, TAIL);
  }

  // The group's side.

  /** Fills in a free slot. `task` is a number below 2^29, whose meaning is the caller's. */
  describe(slot: number, task: number, deadline: number): void {
    const at = this.#at(slot);
    this.#words[at + TASK] = task << FORMAT_BITS;
    this.#times[(at >> 1) + START_TIME] = deadline;
  }

  /** Call after `describe`. With no `offset` among the pages, the argument goes in the slot. */
  writeArgument(slot: number, payload: Payload, offset?: number): void {
    const at = this.#at(slot);
    const start = offset ?? 4 * at + SLOT_HEADER_BYTES;
    this.#words[at + ARGUMENT_AT] = start;
    this.#words[at + ARGUMENT_LENGTH] = payload.length;
    this.#words[at + TASK] |= payload.format;
    payload.writeTo(this.#memory, start);
  }

  /** Lets a thread that is told the ticket claim the job. */
  issue(slot: number, ticket: number): void {
    Atomics.store(this.#words, this.#at(slot) + STATE, ticket);
  }

  canOffer(count: number): boolean {
    if (((this.#tail + count - this.#knownHead) | 0) <= this.#ringMask) return true;
    this.#knownHead = Atomics.load(this.#words, HEAD);
    return ((this.#tail + count - this.#knownHead) | 0) <= this.#ringMask;
  }

  /** Lets any thread claim the job, after those offered before. Needs `canOffer`. */
  offer(slot: number, ticket: number): void {
    const entry = RING + 2 * (this.#tail & this.#ringMask);
    this.issue(slot, ticket);
    this.#words[entry] = slot;
    this.#words[entry + 1] = ticket;
    this.#tail = (this.#tail + 1) | 0;
    Atomics.store(this.#words, TAIL, this.#tail);
  }

  /** Empties the ring. Every offer in it must have been claimed or revoked. */
  dropStaleOffers(): void {
    Atomics.store(this.#words, HEAD, this.#tail);
  }

  /** False if a thread has claimed the job. */
  revoke(slot: number, ticket: number): boolean {
    return Atomics.compareExchange(this.#words, this.#at(slot) + STATE, ticket, 0) === ticket;
  }

  /** The id of the worker that claimed the job, or -1. */
  claimant(slot: number): number {
    const state = this.#state(slot);
    return state & CLAIMED ? (state ^ CLAIMED) >> WORKER_SHIFT : -1;
  }

  hasEnded(slot: number): boolean {
    return (this.#state(slot) & (CLAIMED | ENDED)) === (CLAIMED | ENDED);
  }

  /** For a claimed job. */
  cancel(slot: number): void {
    Atomics.or(this.#words, this.#at(slot) + STATE, CANCELLED);
  }

  /** Whether a claimed job's thread may be terminated. If so it takes no other job to die with it. */
  doom(slot: number): boolean {
    return (Atomics.or(this.#words, this.#at(slot) + STATE, DOOMED) & ENDED) === 0;
  }

  startTime(slot: number): number {
    return this.#times[(this.#at(slot) >> 1) + START_TIME];
  }

  endTime(slot: number): number {
    return this.#times[(this.#at(slot) >> 1) + END_TIME];
  }

  // A thread's side.

  /** False if the job was taken back, or another thread has it. */
  claim(slot: number, ticket: number, workerId: number): boolean {
    const claim = CLAIMED | (workerId << WORKER_SHIFT);
    const found = Atomics.compareExchange(this.#words, this.#at(slot) + STATE, ticket, claim);
    if (found === ticket) this.claimedTicket = ticket;
    return found === ticket;
  }

  /**
   * Claims the first job on offer, and gives its slot. It gives `NO_JOB` if there is none, or if the
   * thread has a command to read first.
   *
   * The look at `commands` comes after the offer is read. So once the group has revoked every offer
   * and sent a command, the thread claims nothing until it has read that command.
   */
  claimNext(workerId: number, commands: { readonly isEmpty: boolean }): number {
    const words = this.#words;
    for (;;) {
      const head = Atomics.load(words, HEAD);
      if (head === Atomics.load(words, TAIL)) return NO_JOB;
      // If the group is overwriting the pair, HEAD has moved on, and a mixed pair matches no slot.
      const entry = RING + 2 * (head & this.#ringMask);
      const slot = words[entry];
      const ticket = Atomics.load(words, entry + 1);
      if (!commands.isEmpty) return NO_JOB;
      const isOurs = this.claim(slot, ticket, workerId);
      Atomics.compareExchange(words, HEAD, head, head + 1);
      if (isOurs) return slot;
    }
  }

  isIssued(slot: number, ticket: number): boolean {
    return this.#state(slot) === ticket;
  }

  task(slot: number): number {
    return this.#words[this.#at(slot) + TASK] >> FORMAT_BITS;
  }

  readArgument(slot: number): unknown {
    const words = this.#words;
    const at = this.#at(slot);
    const format = words[at + TASK] & ((1 << FORMAT_BITS) - 1);
    return Payload.read(format, this.#memory, words[at + ARGUMENT_AT], words[at + ARGUMENT_LENGTH]);
  }

  writeTimes(slot: number, start: number, end: number): void {
    const at = this.#at(slot) >> 1;
    this.#times[at + START_TIME] = start;
    this.#times[at + END_TIME] = end;
  }

  isCancelled(slot: number): boolean {
    return (this.#state(slot) & CANCELLED) !== 0;
  }

  /** Call before answering. False if the thread is about to be terminated. */
  end(slot: number): boolean {
    return (Atomics.or(this.#words, this.#at(slot) + STATE, ENDED) & DOOMED) === 0;
  }

  #at(slot: number): number {
    return this.#slotsAt + slot * SLOT_WORDS;
  }

  #state(slot: number): number {
    return Atomics.load(this.#words, this.#at(slot) + STATE);
  }
}
