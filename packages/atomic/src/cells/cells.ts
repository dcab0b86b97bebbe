import { checkFloat64 } from '@syncraft/codec/internal';
import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  type Attempt,
  checkFunction,
  checkSync,
  checkWait,
  Futex,
  HEADER_WORDS,
  labelWait,
  PENDING,
  POLL,
  reserveStack,
  tagOf,
} from '@syncraft/core/internal';
import { bindContext, holds } from '../callbacks.js';
import { type CellType, checkBigInt, checkDelta, type Raw } from './cell-type.js';
import {
  allocate,
  attach,
  CELLS_OFFSET,
  type CellHandle,
  type CellLayout,
  overlay,
} from './placement.js';

/*
 * After the header: the futex, and WATCHED, which is 1 while someone may be asleep. The cells follow
 * at CELLS_OFFSET, or lie in the user's buffer.
 *
 * No wake-up is lost, though a writer reads WATCHED with a plain load. Every write to a cell is a
 * read-modify-write, and a waiter sets WATCHED and then reads its cell with one too. If the waiter's
 * comes second, it sees the write. If it comes first, the writer's synchronizes with it, so the plain
 * load sees WATCHED set, on arm64 too. Whoever clears WATCHED then wakes every sleeper, and those
 * who must wait on set it again. Each write first checks that the stack has room for that wake.
 *
 * Anyone may write to the user's buffer without waking us, so waiters on it also poll.
 */
const FUTEX = HEADER_WORDS;
const WATCHED = HEADER_WORDS + 1;

/** The atomic operations behind every scalar and array. Callers have checked each index. */
export class Cells<T, Kind extends string> {
  readonly handle: CellHandle<Kind>;
  readonly #type: CellType<T>;
  // V8 takes a field as constant only if it is written once, and a declaration would be one write.
  /** Typed as one kind of array, since `Atomics` has no signature for a union of them. */
  declare private readonly cells: Int32Array;
  declare private readonly words: Int32Array;
  readonly #futex: Futex;
  /** Whether `Atomics.load` gives the value itself. */
  readonly #isDirect: boolean;

  private constructor(type: CellType<T>, handle: CellHandle<Kind>) {
    const { buffer, byteOffset = CELLS_OFFSET } = { ...handle, ...handle.external };
    this.handle = handle;
    this.#type = type;
    // Not enumerable, or whatever walks an object, as `JSON.stringify` does, would meet the views.
    Object.defineProperties(this, {
      cells: { value: new type.View(buffer, byteOffset, handle.length) },
      words: { value: new Int32Array(handle.buffer, 0, WATCHED + 1) },
    });
    this.#futex = new Futex(this.words, FUTEX, 'each');
    this.#isDirect = type.View === Int32Array || type.View === Uint32Array;
  }

  static create<T, K extends string>(layout: CellLayout<T, K>, length: number): Cells<T, K> {
    return new Cells(layout.type, allocate(layout, length));
  }

  static from<T, K extends string>(layout: CellLayout<T, K>, handle: CellHandle<K>): Cells<T, K> {
    return new Cells(layout.type, attach(layout, handle));
  }

  static at<T, K extends string>(
    layout: CellLayout<T, K>,
    buffer: SharedArrayBuffer,
    byteOffset: number,
    length: number | undefined,
  ): Cells<T, K> {
    return new Cells(layout.type, overlay(layout, buffer, byteOffset, length));
  }

  load(index: number): T {
    const raw = Atomics.load(this.cells, index);
    return this.#isDirect ? (raw as T) : this.#type.fromRaw(raw);
  }

  swap(index: number, value: T, name = 'value'): T {
    return this.#written(Atomics.exchange(this.cells, index, this.#toRaw(name, value)));
  }

  reset(index: number): T {
    return this.swap(index, this.#type.zero);
  }

  compareAndSwap(index: number, expected: T, next: T): boolean {
    let raw = this.#toRaw('expected', expected);
    const nextRaw = this.#toRaw('next', next);
    for (;;) {
      const found = Atomics.compareExchange(this.cells, index, raw, nextRaw);
      if (found === raw) break;
      // The user's buffer may hold the same value in other bits, such as another NaN.
      if (!Object.is(this.#type.fromRaw(found), expected)) return false;
      raw = found;
    }
    this.#wake();
    return true;
  }

  // One add for each type, so that V8 compiles each for one kind of number.

  addInt32(index: number, delta: number): number {
    const operand = checkDelta('delta', delta) | 0;
    reserveStack();
    const previous = Atomics.add(this.cells, index, operand);
    this.#wake();
    return (previous + operand) | 0;
  }

  addUint32(index: number, delta: number): number {
    const operand = checkDelta('delta', delta) | 0;
    reserveStack();
    const previous = Atomics.add(this.cells, index, operand);
    this.#wake();
    return (previous + operand) >>> 0;
  }

  /** The previous value, so that the caller's wrapped sum compiles to one 64-bit add. */
  addBigInt(index: number, delta: bigint): bigint {
    const cells = this.cells as ArrayBufferView as BigInt64Array;
    reserveStack();
    const previous = Atomics.add(cells, index, checkBigInt('delta', delta));
    this.#wake();
    return previous;
  }

  addFloat64(index: number, delta: number): T {
    checkFloat64('delta', delta);
    return this.update(index, (value) => ((value as number) + delta) as T);
  }

  and(index: number, mask: T): T {
    return this.#written(Atomics.and(this.cells, index, this.#toOperand('mask', mask)));
  }

  or(index: number, mask: T): T {
    return this.#written(Atomics.or(this.cells, index, this.#toOperand('mask', mask)));
  }

  xor(index: number, mask: T): T {
    return this.#written(Atomics.xor(this.cells, index, this.#toOperand('mask', mask)));
  }

  update(index: number, fn: (value: T) => T): T {
    checkFunction('fn', fn);
    for (let raw = Atomics.load(this.cells, index); ; ) {
      const next = this.#toRaw('the result of fn', fn(this.#type.fromRaw(raw)));
      const found = Atomics.compareExchange(this.cells, index, raw, next);
      if (found === raw) return this.#written(next);
      raw = found;
    }
  }

  async waitFor(
    index: number,
    predicate: (value: T) => unknown,
    options?: WaitOptions,
  ): Promise<T> {
    checkWait(options);
    checkFunction('predicate', predicate);
    const raw = Atomics.load(this.cells, index);
    const value = this.#type.fromRaw(raw);
    if (holds(predicate, value)) return value;
    const attempt = this.#attempt(index, bindContext(predicate), raw);
    return this.#futex.wait(attempt, labelWait(options, `${this.handle.kind}.waitFor`));
  }

  waitForSync(index: number, predicate: (value: T) => unknown, options?: SyncWaitOptions): T {
    checkSync(options);
    const attempt = this.#attempt(index, checkFunction('predicate', predicate), undefined);
    const result = attempt(false);
    if (result !== PENDING && result !== POLL) return result;
    return this.#futex.waitSync(attempt, labelWait(options, `${this.handle.kind}.waitForSync`));
  }

  recover(threadId: number): boolean {
    tagOf(threadId);
    this.#futex.forceWake();
    return false;
  }

  /** The predicate runs once for each value seen, starting after `rejected`. */
  #attempt(index: number, predicate: (value: T) => unknown, rejected: Raw | undefined): Attempt<T> {
    const blocked = this.handle.external === undefined ? PENDING : POLL;
    const zero = this.#toRaw('zero', this.#type.zero);
    let last = rejected;
    return (parking) => {
      if (parking) Atomics.store(this.words, WATCHED, 1);
      const raw = parking ? Atomics.or(this.cells, index, zero) : Atomics.load(this.cells, index);
      if (raw === last) return blocked;
      last = raw;
      const value = this.#type.fromRaw(raw);
      return holds(predicate, value) ? value : blocked;
    };
  }

  #toRaw(name: string, value: T): number {
    reserveStack();
    return this.#type.toRaw(name, value) as number;
  }

  #toOperand(name: string, value: T): number {
    reserveStack();
    return this.#type.toOperand(name, value) as number;
  }

  #written(result: Raw): T {
    this.#wake();
    return this.#type.fromRaw(result);
  }

  #wake(): void {
    if (this.words[WATCHED] === 0) return;
    Atomics.store(this.words, WATCHED, 0);
    try {
      this.#futex.wake();
    } catch {
      // The stack overflowed, and the write is done. This is `forceWake`, without the call.
      Atomics.add(this.words, FUTEX, 2);
      Atomics.notify(this.words, FUTEX);
    }
  }
}
