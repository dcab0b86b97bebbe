/*
 * A batch as both back ends read it; native/transaction.h has the same layout. An operation is
 * four Int32 words: its code, the index, and the operand as one Int32 or one BigInt64.
 */
export const OPERATION_WORDS = 4;

export const ADD = 0;
export const STORE = 1;
export const COMPARE = 2;
/** Subtracts, and fails if the element holds less than the operand. */
export const DEBIT = 3;
/** Adds, and fails if the element would overflow. */
export const CREDIT = 4;
/** Set in the code of a transaction's last operation. The batch's last one needs no mark. */
export const LAST = 8;

/** Operations in one transaction: the size of the undo log, and near what RTM can track. */
export const MAX_OPERATIONS = 256;

// The words of `Program.progress`.
export const NEXT_OPERATION = 0;
export const NEXT_TRANSACTION = 1;
export const SUCCEEDED = 2;
/** Starts `HARDWARE_COUNTS` words: commits, then aborts by conflict, capacity, explicit, other. */
export const COMMITS = 3;
export const HARDWARE_COUNTS = 5;

/** What a transaction works on. */
export type WordArray = Int32Array | BigInt64Array;

export interface Program {
  operations: Int32Array;
  /** The same memory as `operations`. */
  wideOperands: BigInt64Array;
  operationCount: number;
  transactionCount: number;
  /** For each transaction, 1 if it succeeded. */
  results: Uint8Array;
  readonly progress: Int32Array;
}
