import { CapacityError, LockStateError } from '@syncraft/core';
import {
  checkBoolean,
  checkInteger,
  checkObject,
  INSPECT,
  type InspectArguments,
  mismatch,
  show,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { Lease } from './lease.js';
import { newState, RecordField, UNOWNED } from './loan-record.js';
import { Pool } from './pool.js';

const DEFAULT_MIN_BYTES = 64;
const DEFAULT_MAX_BYTES = 64 * 1024;
/** Idle buffers kept in each class by default: about 8 MiB in all at the default sizes. */
const DEFAULT_CAPACITY = 64;
/** Keeps the arithmetic of size classes within 32 bits. */
const MAX_POOLED_BYTES = 2 ** 30;
const OPTIONS = ['minBytes', 'maxBytes', 'capacity', 'zero', 'idleTimeout'];

export interface BufferPoolOptions {
  /** Bytes in the smallest size class; 64 by default. Each next class is twice as large. */
  minBytes?: number | undefined;
  /** Bytes in the largest size class; 64 KiB by default. Larger buffers are made but not kept. */
  maxBytes?: number | undefined;
  /** The most idle buffers to keep in each class; 64 by default. */
  capacity?: number | undefined;
  /** Wipes each buffer on its return, so that `get` gives only zeros. Off by default. */
  zero?: boolean | undefined;
  /** Milliseconds after which an unused buffer is dropped; `Infinity` by default. */
  idleTimeout?: number | undefined;
}

/** Reuses byte buffers, in size classes. */
export class BufferPool {
  readonly #minBytes: number;
  readonly #maxBytes: number;
  readonly #classes: Pool<ArrayBuffer>[] = [];
  /** Each loan is a fresh view whose record has this state, so a stale view can never be put back. */
  readonly #lent = newState();

  constructor(options: BufferPoolOptions = {}) {
    const {
      capacity = DEFAULT_CAPACITY,
      zero = false,
      idleTimeout,
    } = checkObject('options', options);
    warnUnknownOptions('BufferPool', options, OPTIONS);
    const { maxBytes = DEFAULT_MAX_BYTES } = options;
    this.#maxBytes = checkInteger('maxBytes', maxBytes, 1, MAX_POOLED_BYTES);
    const { minBytes = Math.min(DEFAULT_MIN_BYTES, maxBytes) } = options;
    this.#minBytes = checkInteger('minBytes', minBytes, 1, maxBytes);
    const recycle = checkBoolean('zero', zero) ? wipe : undefined;
    for (let index = 0; index <= this.#classOf(maxBytes); index++) {
      const bytes = Math.min(minBytes * 2 ** index, maxBytes);
      this.#classes.push(
        new Pool({ create: () => allocate(bytes), recycle, capacity, idleTimeout }),
      );
    }
  }

  /** How many buffers are idle, in all classes. */
  get size(): number {
    return this.#classes.reduce((sum, pool) => sum + pool.size, 0);
  }

  /**
   * A view of exactly `length` bytes, at the start of a buffer that may be longer. Unless `zero` is
   * set, it may hold what an earlier user wrote.
   */
  get(length: number): Uint8Array<ArrayBuffer> {
    const bytes = this.#take(length);
    RecordField.attach(bytes).state = this.#lent;
    return bytes;
  }

  /**
   * Takes back the very view that `get` gave out, and says whether its buffer was kept. One that is
   * too large or has been transferred is dropped.
   *
   * @throws LockStateError if it is not out on loan from this pool, as on a second `put`.
   */
  put(bytes: Uint8Array): boolean {
    const record = RecordField.find(bytes);
    if (record?.state === this.#lent) {
      record.state = UNOWNED;
      return this.#keep(bytes as Uint8Array<ArrayBuffer>);
    }
    if (!ArrayBuffer.isView(bytes)) throw new TypeError(mismatch('bytes', 'a Uint8Array', bytes));
    throw new LockStateError(
      'The view is not on loan from this pool: it was put back already, is leased, or came from elsewhere',
    );
  }

  /** `get`, as a lease for `using`. */
  lease(length: number): Lease<Uint8Array<ArrayBuffer>> {
    return new Lease(this.#take(length), this.#endLease);
  }

  /** Drops idle buffers until at most `keep` remain in each class, and says how many went. */
  trim(keep = 0): number {
    return this.#classes.reduce((sum, pool) => sum + pool.trim(keep), 0);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'BufferPool';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const state = { size: this.size, minBytes: this.#minBytes, maxBytes: this.#maxBytes };
    return show('BufferPool', state, args);
  }

  #classOf(length: number): number {
    return length <= this.#minBytes ? 0 : 32 - Math.clz32((length - 1) / this.#minBytes);
  }

  #take(length: number): Uint8Array<ArrayBuffer> {
    checkInteger('length', length, 0);
    const pooled = length > 0 && length <= this.#maxBytes;
    const buffer = pooled ? this.#classes[this.#classOf(length)].get() : allocate(length);
    return new Uint8Array(buffer, 0, length);
  }

  #keep(bytes: Uint8Array<ArrayBuffer>): boolean {
    // A transferred buffer's views have length 0.
    const { length } = bytes;
    if (length === 0 || length > this.#maxBytes) return false;
    return this.#classes[this.#classOf(length)].put(bytes.buffer);
  }

  readonly #endLease = (bytes: Uint8Array<ArrayBuffer>, keep: boolean): void => {
    if (keep) this.#keep(bytes);
  };
}

function wipe(buffer: ArrayBuffer): void {
  new Uint8Array(buffer).fill(0);
}

function allocate(bytes: number): ArrayBuffer {
  try {
    return new ArrayBuffer(bytes);
  } catch (cause) {
    throw new CapacityError(`BufferPool could not get ${bytes} bytes of memory`, { cause });
  }
}
