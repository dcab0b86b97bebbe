import {
  CapacityError,
  LockStateError,
  type SyncWaitOptions,
  type WaitOptions,
} from '@syncraft/core';
import {
  BRIEF_SPIN_ROUNDS,
  checkFunction,
  checkLimit,
  checkStack,
  checkSync,
  checkWait,
  type InspectArguments,
  mismatch,
  PENDING,
  show,
} from '@syncraft/core/internal';
import type { Coder } from '../coder.js';
import { attachCoder } from '../resolve.js';
import { Scratch } from '../scratch.js';
import { Arena } from './arena.js';
import { ARENA_WORDS, SIZE_AT, STORE_WORDS } from './layout.js';
import { StoreLock } from './store-lock.js';
import { CONTENTS, LENGTH, LINK, type StoreHandle } from './store-region.js';

/*
 * Encoded values under one lock, each in one contiguous block of the arena. A subclass arranges the
 * blocks as a heap, a stack or a ring. layout.ts has the memory layout.
 *
 * `push` encodes the value, takes the lock, allocates and fills a block, links it and commits. That
 * is one transaction, as is removing one item, and the next holder rolls it back if it was cut short.
 * A call on many items is too long for the undo log, so it records what remains to be done, and the
 * next holder completes that. Either way the call is wholly done or not done.
 *
 * A stack overflow is handled like a death. Before the commit the call throws and is rolled back.
 * After it the call returns, and the next holder does whatever remains.
 *
 * Nobody waits here except for the lock, whose own invariant rules out a lost wake-up.
 */
const COUNT = STORE_WORDS;
/** A chain of blocks that `pushMany` has written, and that are not yet items. */
const STAGED = STORE_WORDS + 1;
/** Set once the chain is whole: it is then to be added, and otherwise to be freed. */
const IS_STAGED = STORE_WORDS + 2;
/** Items that `popMany` has yet to remove. */
const POPS_LEFT = STORE_WORDS + 3;
/** Set while `POPS_LEFT` is binding. It is not logged, so no roll-back revives a call that gave up. */
const IS_POPPING = STORE_WORDS + 4;
/** Set while a custom codec runs under the lock. */
const IS_DECODING = STORE_WORDS + 5;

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
    this.#lock = new StoreLock(this.header, handle.kind, {
      open: (isNested) => this.#open(isNested),
      close: () => this.#close(),
    });
  }

  /** Waits for no lock. Other threads see a batch's changes when it ends. */
  get size(): number {
    if (!this.#lock.isHeldHere) {
      this.#lock.reclaim();
      return Atomics.load(this.header, SIZE_AT);
    }
    if (this.header[IS_DECODING] === 0) this.#repair();
    return this.count;
  }

  /** Runs `action` under the lock, which this thread may hold already. `method` names it in errors. */
  locked<R>(action: () => R, method?: string): R {
    return this.#lock.hold(action, undefined, method) as R;
  }

  /** `locked`, or `ifHeld` if another thread keeps the lock for more than a moment. */
  tryLocked<R, H>(action: () => R, ifHeld: H): R | H {
    let result: R | H = ifHeld;
    this.#lock.hold(() => {
      result = action();
    }, BRIEF_SPIN_ROUNDS);
    return result;
  }

  async withLock<R>(batch: () => R, options: WaitOptions | undefined): Promise<R> {
    checkWait(options);
    return this.#lock.holdAsync(checkBatch(batch), options);
  }

  withLockSync<R>(batch: () => R, options: SyncWaitOptions | undefined): R {
    checkSync(options);
    return this.#lock.hold(checkBatch(batch), options ?? {}, 'withLockSync') as R;
  }

  /** `priority` matters only to a heap. Throws `CapacityError` if the memory is used up. */
  push(value: T, priority = 0): void {
    const { coder } = this;
    const size = coder.directSize(value);
    if (size < 0) {
      const bytes = coder.encode(value);
      this.pushEncoded(bytes, priority);
      bytes.release();
      return;
    }
    this.locked(() => {
      this.reserve(1);
      const block = this.allocateItem(size, priority);
      coder.writeDirect(value, this.arena.memory, 4 * (block + CONTENTS), size);
      this.link(block);
      this.#commit();
    }, 'push');
  }

  /** `push` for what `coder.encode` returned, which stays the caller's. */
  pushEncoded(bytes: Scratch, priority = 0): void {
    this.locked(() => {
      this.reserve(1);
      this.link(this.#write(bytes, 0, bytes.length, priority));
      this.#commit();
    }, 'push');
  }

  /** Adds all or none. */
  pushMany(values: readonly T[], priorities?: readonly number[]): void {
    const bytes = Scratch.take();
    const ends = values.map((value) => {
      this.coder.write(bytes, value);
      return bytes.length;
    });
    this.#pushAll(values.length, (i) =>
      this.#write(bytes, i > 0 ? ends[i - 1] : 0, ends[i], priorities?.[i] ?? 0),
    );
    bytes.release();
  }

  /** `pushMany` for what `coder.encode` returned, which stays the caller's. */
  pushManyEncoded(items: readonly Scratch[], priorities?: readonly number[]): void {
    this.#pushAll(items.length, (i) =>
      this.#write(items[i], 0, items[i].length, priorities?.[i] ?? 0),
    );
  }

  /** An item whose custom codec throws is removed all the same, so that it blocks no others. */
  pop<E>(ifEmpty: E): T | E {
    return this.locked(() => {
      if (this.count === 0) return ifEmpty;
      const value = this.#readFirst();
      this.#removeFirst();
      this.#commit();
      return value;
    }, 'pop');
  }

  /** `pop` with no decoding. Says whether there was an item. */
  discard(): boolean {
    return this.locked(() => {
      if (this.count === 0) return false;
      this.#removeFirst();
      this.#commit();
      return true;
    });
  }

  /** Stops before an item that it fails to decode, unless that is the first: see `pop`. */
  popMany(max: number): T[] {
    checkLimit('max', max, 0);
    const { arena, header } = this;
    return this.locked(() => {
      const values: T[] = [];
      const total = Math.min(max, this.count);
      if (total === 0) return values;
      let value = this.#readFirst();
      header[POPS_LEFT] = total;
      header[IS_POPPING] = 1;
      try {
        for (; ; value = this.read(this.first())) {
          arena.set(POPS_LEFT, header[POPS_LEFT] - 1);
          this.#removeFirst();
          arena.commit();
          values[values.length] = value;
          this.settle();
          if (values.length === total) return values;
        }
      } catch (error) {
        if (values.length > 0) return values;
        throw error;
      } finally {
        header[IS_POPPING] = 0;
      }
    }, 'popMany');
  }

  peek<E>(ifEmpty: E): T | E {
    return this.locked(() => (this.count === 0 ? ifEmpty : this.read(this.first())), 'peek');
  }

  /** The items in the order that `pop` would give them. */
  toArray(): T[] {
    return this.locked(() => this.blocks().map((block) => this.read(block)), 'toArray');
  }

  clear(): void {
    this.locked(() => {
      this.arena.freeAll();
      this.reset();
      this.count = 0;
      this.#commit();
    }, 'clear');
  }

  /** Whoever locks next repairs the store. Unless another thread has, this does, so that `size` is right. */
  recover(threadId: number): boolean {
    const { word } = this.#lock;
    const held = word.recover(threadId);
    // A free lock can be refused for a moment, while it is kept for a waiter that may be dead too.
    while (held && word.holder === 0 && this.#lock.hold(() => {}, 0) === PENDING);
    return held;
  }

  /** For `[INSPECT]`. Printing must not hang on a lock that a dead thread holds. */
  show(contents: () => unknown, args: InspectArguments): string {
    const { kind } = this.#handle;
    const text = this.tryLocked(() => show(`${kind}(${this.count})`, contents(), args), undefined);
    return text ?? `${kind}(${this.size}) <locked>`;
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

  /** Counts, within the open transaction, the items of a batch that `reserve` did not keep. */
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
    const limit = buffer.maxByteLength ?? buffer.byteLength;
    throw new CapacityError(
      `${kind} has no room for ${4 * words} more bytes within maxBytes, ${limit}`,
    );
  }

  /** A new block for an encoding of `length` bytes, with `extraWords` after that. */
  protected allocateItem(length: number, _priority: number, extraWords = 0): number {
    const block = this.allocate(CONTENTS + ((length + 3) >> 2) + extraWords);
    this.arena.words[block + LENGTH] = length;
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

  #write(bytes: Scratch, start: number, end: number, priority: number): number {
    const block = this.allocateItem(end - start, priority);
    bytes.copyTo(this.arena.memory, 4 * (block + CONTENTS), start, end);
    return block;
  }

  /** Stages a block for each item that will be kept, and then adds them in one step. */
  #pushAll(count: number, write: (index: number) => number): void {
    const { arena, header } = this;
    this.locked(() => {
      const skipped = count - this.reserve(count);
      for (let i = count - 1; i >= skipped; i--) {
        const block = write(i);
        arena.words[block + LINK] = header[STAGED];
        arena.set(STAGED, block);
        arena.commit();
      }
      this.skip(skipped);
      arena.set(IS_STAGED, 1);
      this.#commit();
    }, 'pushMany');
  }

  #readFirst(): T {
    try {
      return this.read(this.first());
    } catch (error) {
      if (!this.coder.hasCustom) throw error;
      // If the decoder only ran out of stack, the item is sound and stays.
      checkStack();
      this.#removeFirst();
      this.#commit();
      throw error;
    }
  }

  #removeFirst(): void {
    const block = this.first();
    this.unlinkFirst();
    this.arena.free(block);
  }

  /** The step at which a call takes effect. If it throws, the call has had none. */
  #commit(): void {
    this.arena.commit();
    try {
      this.settle();
      if (this.header[IS_STAGED] !== 0) this.#completeBatch();
    } catch {
      // The stack overflowed. The next call repairs the store before it looks.
    }
  }

  #open(isNested: boolean): void {
    if (this.header[IS_DECODING] !== 0) {
      if (isNested)
        throw new LockStateError(`A codec's decode must not use its ${this.#handle.kind}`);
      this.header[IS_DECODING] = 0;
    }
    this.#repair();
  }

  #close(): void {
    const { header } = this;
    // After a throw, such as a refusal for lack of room, this undoes what was begun.
    this.#repair();
    if (header[SIZE_AT] !== header[COUNT]) Atomics.store(header, SIZE_AT, header[COUNT]);
    this.unlock();
  }

  #repair(): void {
    const { header } = this;
    this.arena.rollBack();
    this.settle();
    if ((header[STAGED] | header[IS_STAGED] | header[IS_POPPING]) !== 0) this.#completeBatch();
  }

  #completeBatch(): void {
    const { arena, header } = this;
    for (let block = header[STAGED]; block !== 0; block = header[STAGED]) {
      arena.set(STAGED, arena.words[block + LINK]);
      if (header[IS_STAGED] !== 0) this.link(block);
      else arena.free(block);
      arena.commit();
      this.settle();
    }
    header[IS_STAGED] = 0;
    while (header[IS_POPPING] !== 0 && header[POPS_LEFT] > 0) {
      arena.set(POPS_LEFT, header[POPS_LEFT] - 1);
      this.#removeFirst();
      arena.commit();
      this.settle();
    }
    header[IS_POPPING] = 0;
  }
}

/** The lock ends when the callback returns, so whatever followed an `await` would run without it. */
function asyncBatch(found: unknown): TypeError {
  return new TypeError(mismatch('batch', 'synchronous, with no promise as its result', found));
}

/** `batch`, made to refuse a promise as its result. */
function checkBatch<R>(batch: () => R): () => R {
  checkFunction('batch', batch);
  if (Object.prototype.toString.call(batch) === '[object AsyncFunction]') throw asyncBatch(batch);
  return () => {
    const result = batch();
    const tag = (result as Promise<unknown> | undefined)?.[Symbol.toStringTag];
    if (tag === 'Promise') throw asyncBatch(result);
    return result;
  };
}
