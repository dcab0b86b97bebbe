import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  type Attempt,
  checkSync,
  createRegion,
  Futex,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  labelWait,
  PENDING,
  refuseWait,
  show,
  tagOf,
} from '@syncraft/core/internal';
import { type GateOptions, startsOpen } from './gate.js';

/*
 * Int32 words: the region's header, GENERATION and the futex. GENERATION counts the times the gate has opened or
 * been blocked, and is odd while it is blocked.
 *
 * No wake-up is lost: a waiter goes on once GENERATION differs from the odd number it found, so it
 * cannot miss an opening however short, and each opening is followed by a wake.
 */
const LAYOUT = { kind: 'SharedGate', version: 1 } as const;
const GENERATION = HEADER_WORDS;
const FUTEX = GENERATION + 1;
const BLOCKED = 1;

/** Names a `SharedGate`, for another thread. */
export interface SharedGateHandle extends Handle<'SharedGate'> {}

function create(isOpen: boolean): SharedGateHandle {
  const handle = createRegion(LAYOUT, 4 * LINE_WORDS);
  new Int32Array(handle.buffer)[GENERATION] = isOpen ? 0 : BLOCKED;
  return handle;
}

/** Holds threads back while it is blocked: to pause work, or as a fuse while a resource is down. */
export class SharedGate {
  /** Send it to another thread, and attach there with `SharedGate.from`. */
  readonly handle: SharedGateHandle;
  readonly #words: Int32Array;
  readonly #futex: Futex;

  constructor(options: GateOptions = {}) {
    this.handle =
      options instanceof Attachment ? options.handle : create(startsOpen('SharedGate', options));
    this.#words = new Int32Array(this.handle.buffer);
    this.#futex = new Futex(this.#words, FUTEX);
  }

  /** Attaches to another thread's gate. Throws `HandleError` for any other handle. */
  static from(handle: SharedGateHandle): SharedGate {
    return new SharedGate(new Attachment(LAYOUT, handle) as never);
  }

  /** Whether `wait` would return at once. */
  get isOpen(): boolean {
    return (Atomics.load(this.#words, GENERATION) & BLOCKED) === 0;
  }

  /** Lets every waiter through, even if `block` follows at once. False if it was already open. */
  open(): boolean {
    const generation = Atomics.load(this.#words, GENERATION);
    // If the swap fails, another thread has opened the gate during this call.
    if (
      !(generation & BLOCKED) ||
      Atomics.compareExchange(this.#words, GENERATION, generation, generation + 1) !== generation
    ) {
      return false;
    }
    this.#futex.wake();
    return true;
  }

  /** Makes later callers wait. False if it was already blocked, so only one thread starts a repair. */
  block(): boolean {
    return (Atomics.or(this.#words, GENERATION, BLOCKED) & BLOCKED) === 0;
  }

  /** Waits until the gate opens. Calls on this object go on in order. A cancelled call has had no effect. */
  wait(options?: WaitOptions): Promise<void> {
    const refusal = refuseWait(options);
    if (refusal) return refusal;
    const generation = Atomics.load(this.#words, GENERATION);
    if (!(generation & BLOCKED) && this.#futex.queued === 0) return Promise.resolve();
    return this.#futex.wait(this.#opening(generation), labelWait(options, 'SharedGate.wait'));
  }

  /** Blocks until the gate opens, or throws `TimeoutError`. */
  waitSync(options?: SyncWaitOptions): void {
    checkSync(options);
    const generation = Atomics.load(this.#words, GENERATION);
    if (generation & BLOCKED)
      this.#futex.waitSync(this.#opening(generation), labelWait(options, 'SharedGate.waitSync'));
  }

  /**
   * Finishes an `open` that the dead thread had begun. Nobody owns a gate, so one that the thread
   * blocked stays blocked, and the result is false.
   */
  recover(threadId: number): boolean {
    tagOf(threadId);
    this.#futex.forceWake();
    return false;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedGate';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedGate', { isOpen: this.isOpen }, args);
  }

  #opening(generation: number): Attempt<void> {
    return () =>
      generation & BLOCKED && Atomics.load(this.#words, GENERATION) === generation
        ? PENDING
        : undefined;
  }
}
