import {
  CapacityError,
  LockStateError,
  type SyncWaitOptions,
  type WaitOptions,
} from '@syncraft/core';
import {
  checkFunction,
  checkLimit,
  checkSync,
  checkWait,
  type InspectArguments,
  mismatch,
  show,
} from '@syncraft/core/internal';
import type { Coder } from '../coder.js';
import { attachCoder } from '../resolve.js';
import { Scratch } from '../scratch.js';
import { Arena } from './arena.js';
import { ARENA_WORDS, LOCK_AT, SIZE_AT, STORE_WORDS } from './layout.js';
import { StoreLock } from './store-lock.js';
import { CONTENTS, LENGTH, LINK, type StoreHandle } from './store-region.js';

/*
 * Encoded values under one lock, each in a block of the arena. A subclass gives them a shape.
 *
 * Adding or removing one item is one transaction, which the next holder rolls back if it was cut
 * short. A call on many items is too long for the journal, so it leaves a note of what remains,
 * and the next holder completes that. Either way the call is wholly done or not done. Nobody waits
 * here except for the lock, whose own invariant rules out a lost wake-up.
 */
const COUNT = STORE_WORDS;
/** A chain of blocks that `pushMany` has written, and that are not yet items. */
const STAGED = STORE_WORDS + 1;
/** Set once the chain is whole: it is then to be added, and otherwise to be freed. */
const IS_DUE = STORE_WORDS + 2;
/** Items that `popMany` has yet to remove. */
const OWED = STORE_WORDS + 3;
/** Set while a custom codec runs under the lock. */
const IS_DECODING = STORE_WORDS + 4;

export abstract class ValueStore<T> {
  /** The words before the arena, in a view that growth never replaces. */
  readonly header: Int32Array;
  readonly coder: Coder<T>;
  protected readonly arena: Arena;
  readonly #handle: StoreHandle;
  readonly #lock: StoreLock;

  /** `value` is the codec option that the user gave to the constructor or to `from`. */
  constructor(handle: StoreHandle, value?: unknown) {
    this.#handle = handle;
    this.header = new Int32Array(handle.buffer, 0, ARENA_WORDS);
    this.coder = attachCoder('value', handle.value, value);
    this.arena = new Arena(handle.buffer);
    this.#lock = new StoreLock(this.header, LOCK_AT);
  }

  /** Takes no lock. Other threads see a batch's changes when it ends. */
  get size(): number {
    return this.#lock.isHeldHere ? this.count : Atomics.load(this.header, SIZE_AT);
  }

  /** Locks, unless this thread has the lock already. Pass the result to `leave`. */
  enter(options?: SyncWaitOptions): boolean {
    return this.#open(this.#lock.enter(options));
  }

  /** `enter`, or `undefined` if another thread keeps the lock. */
  tryEnter(): boolean | undefined {
    const took = this.#lock.tryEnter();
    return took === undefined ? undefined : this.#open(took);
  }

  leave(took: boolean): void {
    if (!took) return;
    const { header } = this;
    // After a throw, such as a refusal for lack of room, this undoes what was begun.
    this.#repair();
    if (header[SIZE_AT] !== header[COUNT]) Atomics.store(header, SIZE_AT, header[COUNT]);
    this.unlock();
  }

  async withLock<R>(batch: () => R, options: WaitOptions | undefined): Promise<R> {
    checkWait(options);
    checkBatch(batch);
    return this.#lock.enterAsync(() => this.#run(batch, this.#open(true)), options);
  }

  withLockSync<R>(batch: () => R, options: SyncWaitOptions | undefined): R {
    checkSync(options);
    checkBatch(batch);
    return this.#run(batch, this.enter(options ?? {}));
  }

  /** `priority` matters only to a heap. Throws `CapacityError` if the memory is used up. */
  push(value: T, priority = 0): void {
    const bytes = this.coder.encode(value);
    this.pushEncoded(bytes, priority);
    bytes.release();
  }

  /** `push` for what `coder.encode` returned, which stays the caller's. */
  pushEncoded(bytes: Scratch, priority = 0): void {
    const took = this.enter();
    try {
      this.reserve(1);
      this.link(this.write(bytes, 0, bytes.length, priority));
      this.#commit();
    } finally {
      this.leave(took);
    }
  }

  /** Adds all or none. */
  pushMany(values: readonly T[], priorities?: readonly number[]): void {
    const bytes = Scratch.take();
    const ends = values.map((value) => {
      this.coder.write(bytes, value);
      return bytes.length;
    });
    const { arena, header } = this;
    const took = this.enter();
    try {
      const skipped = values.length - this.reserve(values.length);
      for (let i = values.length - 1; i >= skipped; i--) {
        const block = this.write(bytes, i > 0 ? ends[i - 1] : 0, ends[i], priorities?.[i] ?? 0);
        arena.words[block + LINK] = header[STAGED];
        arena.set(STAGED, block);
        arena.commit();
      }
      this.skip(skipped);
      arena.set(IS_DUE, 1);
      arena.commit();
    } finally {
      this.#repair();
      this.leave(took);
    }
    bytes.release();
  }

  /** An item whose custom codec throws is removed all the same, so that it blocks no others. */
  pop<E>(ifEmpty: E): T | E {
    const took = this.enter();
    try {
      if (this.count === 0) return ifEmpty;
      try {
        return this.read(this.first());
      } finally {
        this.#removeFirst();
      }
    } finally {
      this.leave(took);
    }
  }

  /** Stops before an item whose custom codec throws, unless it is the first. */
  popMany(max: number): T[] {
    checkLimit('max', max, 0);
    const { arena, header } = this;
    const values: T[] = [];
    const took = this.enter();
    try {
      header[OWED] = Math.min(max, this.count);
      while (header[OWED] > 0) {
        values.push(this.read(this.first()));
        arena.set(OWED, header[OWED] - 1);
        this.#removeFirst();
      }
    } catch (error) {
      header[OWED] = 0;
      if (values.length > 0) return values;
      this.#removeFirst();
      throw error;
    } finally {
      this.leave(took);
    }
    return values;
  }

  peek<E>(ifEmpty: E): T | E {
    return this.locked(() => (this.count === 0 ? ifEmpty : this.read(this.first())));
  }

  /** The items in the order that `pop` would give them. */
  toArray(): T[] {
    return this.locked(() => this.blocks().map((block) => this.read(block)));
  }

  clear(): void {
    this.locked(() => {
      this.arena.freeAll();
      this.reset();
      this.count = 0;
      this.#commit();
    });
  }

  /** Runs `action` under the lock. */
  locked<R>(action: () => R): R {
    const took = this.enter();
    try {
      return action();
    } finally {
      this.leave(took);
    }
  }

  /** Whoever locks next repairs the store. Unless another thread has, this does, so that `size` is right. */
  recover(threadId: number): boolean {
    const held = this.#lock.word.recover(threadId);
    // A free lock can be refused for a moment, while it is kept for a waiter that may be dead too.
    while (held && this.#lock.word.holder === 0) {
      const took = this.tryEnter();
      if (took === undefined) continue;
      this.leave(took);
      break;
    }
    return held;
  }

  /** For `[INSPECT]`. Printing must not hang on a lock that a dead thread holds. */
  show(contents: () => unknown, args: InspectArguments): string {
    const { kind } = this.#handle;
    const took = this.tryEnter();
    if (took === undefined) return `${kind}(${this.size}) <locked>`;
    try {
      return show(`${kind}(${this.count})`, contents(), args);
    } finally {
      this.leave(took);
    }
  }

  /** The number of items. Setting it is part of the open transaction. */
  protected get count(): number {
    return this.header[COUNT];
  }

  protected set count(count: number) {
    this.arena.set(COUNT, count);
  }

  /** Makes a block an item, within the open transaction. */
  protected abstract link(block: number): void;
  /** The block that is next to leave. */
  protected abstract first(): number;
  /** Takes that block out of the shape, within the open transaction. */
  protected abstract unlinkFirst(): void;
  /** Every block, in leaving order. */
  protected abstract blocks(): number[];
  /** Forgets every block, within the open transaction. */
  protected abstract reset(): void;

  /** Prepares for `count` more items, and says how many of the last of them will be kept. */
  protected reserve(count: number): number {
    return count;
  }

  /** Notes, within the open transaction, the items of a batch that `reserve` did not keep. */
  protected skip(_count: number): void {}

  /** Work that follows a commit. It is run again after a death, and so must be resumable. */
  protected settle(): void {}

  protected unlock(): void {
    this.#lock.word.unlock();
  }

  protected allocate(words: number): number {
    const block = this.arena.allocate(words);
    if (block !== 0) return block;
    const { kind, buffer } = this.#handle;
    throw new CapacityError(
      `${kind} has no room for ${4 * words} more bytes within maxBytes, ${buffer.maxByteLength}`,
    );
  }

  /** Copies an encoding into a new block, which has `extraWords` after it. */
  protected write(bytes: Scratch, start: number, end: number, _priority: number, extraWords = 0) {
    const block = this.allocate(CONTENTS + ((end - start + 3) >> 2) + extraWords);
    this.arena.words[block + LENGTH] = end - start;
    bytes.copyTo(this.arena.memory, 4 * (block + CONTENTS), start, end);
    return block;
  }

  protected read(block: number): T {
    const { arena, coder, header } = this;
    const length = arena.words[block + LENGTH];
    if (!coder.hasCustom) return coder.decode(arena.memory, 4 * (block + CONTENTS), length);
    header[IS_DECODING] = 1;
    try {
      return coder.decode(arena.memory, 4 * (block + CONTENTS), length);
    } finally {
      header[IS_DECODING] = 0;
    }
  }

  #open(took: boolean): boolean {
    if (this.header[IS_DECODING] !== 0) {
      if (!took) throw new LockStateError(`A codec's decode must not use its ${this.#handle.kind}`);
      this.header[IS_DECODING] = 0;
    }
    this.#repair();
    return took;
  }

  #run<R>(batch: () => R, took: boolean): R {
    try {
      const result = batch();
      if (result instanceof Promise) throw asyncBatch(result);
      return result;
    } finally {
      this.leave(took);
    }
  }

  #commit(): void {
    this.arena.commit();
    this.settle();
  }

  #removeFirst(): void {
    const block = this.first();
    this.unlinkFirst();
    this.arena.free(block);
    this.#commit();
  }

  #repair(): void {
    const { header } = this;
    this.arena.rollBack();
    this.settle();
    if ((header[STAGED] | header[IS_DUE] | header[OWED]) !== 0) this.#completeBatch();
  }

  #completeBatch(): void {
    const { arena, header } = this;
    for (let block = header[STAGED]; block !== 0; block = header[STAGED]) {
      arena.set(STAGED, arena.words[block + LINK]);
      if (header[IS_DUE] !== 0) this.link(block);
      else arena.free(block);
      this.#commit();
    }
    header[IS_DUE] = 0;
    while (header[OWED] > 0) {
      arena.set(OWED, header[OWED] - 1);
      this.#removeFirst();
    }
  }
}

/** The lock ends when the callback returns, so whatever followed an `await` would run without it. */
function asyncBatch(found: unknown): TypeError {
  return new TypeError(mismatch('batch', 'synchronous, with no promise as its result', found));
}

function checkBatch(batch: () => unknown): void {
  checkFunction('batch', batch);
  if (Object.prototype.toString.call(batch) === '[object AsyncFunction]') throw asyncBatch(batch);
}
