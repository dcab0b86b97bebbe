import { CapacityError } from '@syncraft/core';
import {
  checkInteger,
  INSPECT,
  type InspectArguments,
  mismatch,
  show,
} from '@syncraft/core/internal';
import {
  ADD,
  COMMITS,
  COMPARE,
  CREDIT,
  DEBIT,
  HARDWARE_COUNTS,
  LAST,
  MAX_OPERATIONS,
  NEXT_TRANSACTION,
  OPERATION_WORDS,
  type Program,
  STORE,
  type WordArray,
} from '../backend/program.js';
import { checkBigInt, type ElementOf, MAX_INT64, MIN_INT64, typeOf } from '../elements.js';

/** Operations in one batch: 256 MiB, and a bound on the native call that runs it. */
const MAX_BATCH_OPERATIONS = 2 ** 24;
const FIRST_CAPACITY = 16;
const MAX_INT32 = 2 ** 31 - 1;

/**
 * Transactions to run in one call. Each is atomic by itself: its operations apply in order, and if
 * one fails, none has any effect. Get one from a context's `batch()`; it can be run many times.
 */
export class TransactionBatch<A extends WordArray> {
  /** @internal */
  readonly array: A;
  /** @internal */
  readonly program: Program = {
    operations: new Int32Array(0),
    wideOperands: new BigInt64Array(0),
    operationCount: 0,
    transactionCount: 0,
    results: new Uint8Array(0),
    progress: new Int32Array(COMMITS + HARDWARE_COUNTS),
  };
  readonly #wide: boolean;
  /** Operations in the transaction that is being written. */
  #open = 0;

  /** @internal */
  constructor(array: A) {
    this.array = array;
    this.#wide = typeOf(array) === 'BigInt64Array';
  }

  /** The number of transactions. */
  get size(): number {
    return this.program.transactionCount;
  }

  /** Adds to an element, wrapping round as `Atomics.add` does. */
  add(index: number, value: ElementOf<A>): this {
    return this.#single(ADD, index, 'value', value);
  }

  /** Writes an element. */
  store(index: number, value: ElementOf<A>): this {
    return this.#single(STORE, index, 'value', value);
  }

  /** Fails the transaction unless the element holds `expected`. */
  compare(index: number, expected: ElementOf<A>): this {
    return this.#single(COMPARE, index, 'expected', expected);
  }

  /** Moves `amount`, 0 or more. Fails the transaction if `from` holds less, or `to` would overflow. */
  transfer(from: number, to: number, amount: ElementOf<A>): this {
    this.#checkIndex('from', from);
    this.#checkIndex('to', to);
    if (this.#wide) checkBigInt('amount', amount, 0n, MAX_INT64);
    else checkInteger('amount', amount, 0, MAX_INT32);
    this.#reserve(2);
    this.#push(DEBIT, from, amount);
    this.#push(CREDIT, to, amount);
    return this;
  }

  /** Replaces several elements, or fails the transaction unless each holds its expected value. */
  compareAndSwap(
    words: readonly (readonly [index: number, expected: ElementOf<A>, value: ElementOf<A>])[],
  ): this {
    if (!Array.isArray(words)) throw new TypeError(mismatch('words', 'an array', words));
    const checked = Array.from(words, (word, i) => {
      if (!Array.isArray(word)) {
        throw new TypeError(mismatch(`words[${i}]`, '[index, expected, value]', word));
      }
      const [index, expected, value] = word;
      this.#checkIndex(`index of words[${i}]`, index);
      this.#checkValue(`expected of words[${i}]`, expected);
      this.#checkValue(`value of words[${i}]`, value);
      return { index, expected, value };
    });
    this.#reserve(2 * checked.length);
    for (const { index, expected } of checked) this.#push(COMPARE, index, expected);
    for (const { index, value } of checked) this.#push(STORE, index, value);
    return this;
  }

  /** Ends the transaction, if it has any operation; the next operation starts another. */
  end(): this {
    const { operations, operationCount } = this.program;
    if (this.#open > 0) operations[(operationCount - 1) * OPERATION_WORDS] |= LAST;
    this.#open = 0;
    return this;
  }

  /** Whether the transaction at that position, counted from 0, succeeded in the latest run. */
  succeeded(transaction: number): boolean {
    const { results, progress } = this.program;
    checkInteger('transaction', transaction, 0, this.size - 1);
    return transaction < progress[NEXT_TRANSACTION] && results[transaction] === 1;
  }

  /** Empties the batch, and keeps its memory. */
  clear(): void {
    this.program.operationCount = this.program.transactionCount = this.#open = 0;
    this.program.progress[NEXT_TRANSACTION] = 0;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'TransactionBatch';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('TransactionBatch', { size: this.size }, args);
  }

  #single(code: number, index: number, name: string, operand: number | bigint): this {
    this.#checkIndex('index', index);
    this.#checkValue(name, operand);
    this.#reserve(1);
    this.#push(code, index, operand);
    return this;
  }

  #checkIndex(name: string, index: number): void {
    checkInteger(name, index, 0, Math.min(this.array.length - 1, MAX_INT32));
  }

  #checkValue(name: string, value: unknown): void {
    if (this.#wide) checkBigInt(name, value, MIN_INT64, MAX_INT64);
    else checkInteger(name, value, -MAX_INT32 - 1, MAX_INT32);
  }

  #reserve(count: number): void {
    if (this.#open + count > MAX_OPERATIONS) {
      throw new CapacityError(
        `A transaction holds at most ${MAX_OPERATIONS} operations: call end() between transactions`,
      );
    }
    const needed = this.program.operationCount + count;
    if (needed > this.program.results.length) this.#grow(needed);
  }

  #grow(needed: number): void {
    if (needed > MAX_BATCH_OPERATIONS) {
      throw new CapacityError(`A batch holds at most ${MAX_BATCH_OPERATIONS} operations`);
    }
    const { program } = this;
    const capacity = Math.min(Math.max(2 * needed, FIRST_CAPACITY), MAX_BATCH_OPERATIONS);
    const operations = new Int32Array(capacity * OPERATION_WORDS);
    const results = new Uint8Array(capacity);
    operations.set(program.operations);
    results.set(program.results);
    Object.assign(program, {
      operations,
      results,
      wideOperands: new BigInt64Array(operations.buffer),
    });
  }

  #push(code: number, index: number, operand: number | bigint): void {
    const { program } = this;
    const at = program.operationCount++ * OPERATION_WORDS;
    program.operations[at] = code;
    program.operations[at + 1] = index;
    if (typeof operand === 'bigint') program.wideOperands[at / 2 + 1] = operand;
    else program.operations[at + 2] = operand;
    if (this.#open++ === 0) program.transactionCount++;
  }
}
