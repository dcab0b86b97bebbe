import { SharedChannel } from '@syncraft/queues';
import { Claims, nextTicket } from './claims.js';
import {
  INLINE_BYTES,
  isInline,
  JOB,
  type JobMessage,
  MARKER,
  RESULT,
  type ResultMessage,
  type Setup,
} from './protocol.js';

/** Jobs sent ahead of the threads, so that tiny tasks do not wait for this thread's event loop. */
const PREFETCH = 512;
/** Bytes that a message takes beside its value. */
const FRAME_BYTES = 32;
/** Milliseconds that a stream of results may keep this thread's timers and I/O waiting. */
const BUSY_MS = 5;

/** What a link needs of a job, and keeps in it once it is sent. */
export interface Sent {
  readonly argument: unknown;
  readonly transfer: readonly object[] | undefined;
  slot: number;
  ticket: number;
}

export interface LinkEvents<J> {
  onResult(job: J, result: unknown): void;
  /** The thread that claimed the job asks for its argument. */
  onFetch(job: J): void;
  /** A batch of messages has been handled. */
  onBatch(): void;
}

/**
 * The group's end of the two channels, and the jobs that are out. It listens only while a message
 * is due, and so holds the process open only then.
 */
export class Link<J extends Sent> {
  readonly claims: Claims;
  readonly #jobs: SharedChannel<JobMessage>;
  readonly #results: SharedChannel<ResultMessage>;
  readonly #events: LinkEvents<J>;
  readonly #slots: (J | undefined)[];
  readonly #freeSlots: number[];
  readonly #markers: (() => void)[] = [];
  #ticket = 0;
  #isListening = false;
  #breatheAt = 0;

  constructor(threads: number, events: LinkEvents<J>) {
    const slots = threads + PREFETCH;
    // The second half is room for revoked jobs, and for requests and markers among the results.
    const options = { capacity: 2 * slots, maxBytes: slots * (INLINE_BYTES + 2 * FRAME_BYTES) };
    this.#jobs = new SharedChannel({ ...options, value: JOB });
    this.#results = new SharedChannel({ ...options, value: RESULT });
    this.claims = Claims.create(slots);
    this.#events = events;
    this.#slots = Array.from({ length: slots }, () => undefined);
    this.#freeSlots = Array.from({ length: slots }, (_, i) => slots - 1 - i);
  }

  get handles(): Pick<Setup, 'jobs' | 'results' | 'claims'> {
    return { jobs: this.#jobs.handle, results: this.#results.handle, claims: this.claims.buffer };
  }

  /** How many jobs are out. */
  get size(): number {
    return this.#slots.length - this.#freeSlots.length;
  }

  get hasRoom(): boolean {
    return this.#freeSlots.length > 0;
  }

  at(slot: number): J | undefined {
    return this.#slots[slot];
  }

  jobs(): J[] {
    return this.#slots.filter((job) => job !== undefined);
  }

  /** Needs `hasRoom`. False if the channel is full of revoked jobs that no thread has yet discarded. */
  send(job: J): boolean {
    const slot = this.#freeSlots[this.#freeSlots.length - 1];
    const ticket = nextTicket(this.#ticket);
    this.#ticket = ticket;
    this.claims.offer(slot, ticket);
    if (!this.#trySend(job, slot, ticket)) return false;
    this.#freeSlots.pop();
    this.#slots[slot] = job;
    job.slot = slot;
    job.ticket = ticket;
    if (!this.#isListening) void this.#listen();
    return true;
  }

  /** Takes a job back, unless a thread has claimed it. */
  revoke(job: J): boolean {
    if (!this.claims.revoke(job.slot, job.ticket)) return false;
    this.remove(job);
    return true;
  }

  /** Forgets a job that will send nothing more through the channel. */
  remove(job: J): void {
    this.#free(job);
    // The listener would otherwise wait for a result that never comes.
    if (this.size === 0 && this.#markers.length === 0) this.afterResults(() => {});
  }

  /** Calls back once everything that the threads have sent so far has been handled. */
  afterResults(callback: () => void): void {
    this.#markers.push(callback);
    void this.#results.send({ slot: MARKER, asksArgument: false, result: undefined });
    if (!this.#isListening) void this.#listen();
  }

  recover(threadId: number): void {
    this.#jobs.recover(threadId);
    this.#results.recover(threadId);
  }

  #trySend({ argument, transfer }: J, slot: number, ticket: number): boolean {
    try {
      if (transfer === undefined && isInline(argument)) {
        return this.#jobs.trySend({ slot, ticket, isBare: false, argument });
      }
    } catch {
      // It goes bare.
    }
    return this.#jobs.trySend({ slot, ticket, isBare: true, argument: undefined });
  }

  #free(job: J): void {
    this.#slots[job.slot] = undefined;
    this.#freeSlots.push(job.slot);
  }

  async #listen(): Promise<void> {
    this.#isListening = true;
    // A receive spins at first, so let the caller finish its burst of calls.
    await undefined;
    while (this.size > 0 || this.#markers.length > 0) {
      if (performance.now() > this.#breatheAt) {
        await new Promise((resolve) => setImmediate(resolve));
        this.#breatheAt = performance.now() + BUSY_MS;
      }
      for (const message of await this.#results.receiveMany()) this.#handle(message);
      this.#events.onBatch();
    }
    this.#isListening = false;
  }

  #handle({ slot, asksArgument, result }: ResultMessage): void {
    if (slot === MARKER) {
      this.#markers.shift()?.();
    } else if (asksArgument) {
      this.#events.onFetch(this.#slots[slot] as J);
    } else {
      const job = this.#slots[slot] as J;
      this.#free(job);
      this.#events.onResult(job, result);
    }
  }
}
