import { LINE_WORDS } from '@syncraft/core/internal';
import {
  ADD,
  COMPARE,
  CREDIT,
  DEBIT,
  LAST,
  MAX_OPERATIONS,
  NEXT_OPERATION,
  NEXT_TRANSACTION,
  OPERATION_WORDS,
  type Program,
  STORE,
  SUCCEEDED,
  type WordArray,
} from '../backend/program.js';
import { typeOf } from '../elements.js';

/*
 * The undo log in a context's region, after the header's cache line:
 *
 *   UNDO_LOG_LENGTH  entries in use; not 0 only while a transaction is half done
 *   INDICES         the element that each entry is for
 *   VALUES          what it held before
 *
 * An entry is counted before its element is written, and storing 0 to the length commits. So at any
 * instruction the log undoes exactly the unfinished transaction, and undoing twice is harmless.
 * Native code needs no log, as terminating a worker does not interrupt it.
 */
export const UNDO_LOG_LENGTH: number = LINE_WORDS;
const INDICES = 2 * LINE_WORDS;
const VALUES = INDICES + MAX_OPERATIONS;
export const UNDO_LOG_END: number = VALUES + 2 * MAX_OPERATIONS;

/** Runs transactions in TypeScript so that a thread's death can be undone. Needs the lock held. */
export class UndoLog {
  readonly #words: Int32Array;
  readonly #wide: boolean;
  // Typed as Int32Array in both widths: the same operators serve numbers and BigInts.
  readonly #data: Int32Array;
  readonly #values: Int32Array;

  constructor(words: Int32Array, data: WordArray) {
    this.#words = words;
    this.#wide = typeOf(data) === 'BigInt64Array';
    this.#data = data as Int32Array;
    const view = (this.#wide ? BigInt64Array : Int32Array) as Int32ArrayConstructor;
    this.#values = new view(words.buffer, 4 * VALUES, MAX_OPERATIONS);
  }

  /** Undoes the unfinished transaction, if there is one. */
  rollBack(): void {
    const length = Atomics.load(this.#words, UNDO_LOG_LENGTH);
    if (length === 0) return;
    for (let i = length - 1; i >= 0; i--) this.#data[this.#words[INDICES + i]] = this.#values[i];
    Atomics.store(this.#words, UNDO_LOG_LENGTH, 0);
  }

  /** Runs the program's next transaction. */
  runNext(program: Program): void {
    const { operations, operationCount, progress } = program;
    let logged = 0;
    let ok = true;
    let code: number;
    do {
      const at = progress[NEXT_OPERATION]++ * OPERATION_WORDS;
      code = operations[at];
      if (!ok) continue;
      const index = operations[at + 1];
      if ((code & ~LAST) !== COMPARE) this.#log(logged++, index);
      const operand = this.#wide ? program.wideOperands[at / 2 + 1] : operations[at + 2];
      ok = this.#apply(code & ~LAST, index, operand as number);
    } while (!(code & LAST) && progress[NEXT_OPERATION] < operationCount);
    if (ok) Atomics.store(this.#words, UNDO_LOG_LENGTH, 0);
    else this.rollBack();
    program.results[progress[NEXT_TRANSACTION]++] = Number(ok);
    progress[SUCCEEDED] += Number(ok);
  }

  #log(entry: number, index: number): void {
    this.#words[INDICES + entry] = index;
    this.#values[entry] = this.#data[index];
    Atomics.store(this.#words, UNDO_LOG_LENGTH, entry + 1);
  }

  #apply(code: number, index: number, operand: number): boolean {
    const data = this.#data;
    const before = data[index];
    switch (code) {
      case STORE:
        data[index] = operand;
        return true;
      case DEBIT:
        data[index] = before - operand;
        return before >= operand;
      case ADD:
      case CREDIT:
        data[index] = before + operand;
        return code === ADD || data[index] >= before;
      default:
        return before === operand;
    }
  }
}
