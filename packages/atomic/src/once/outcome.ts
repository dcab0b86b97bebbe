import { type Coder, createCoder, Scratch } from '@syncraft/codec/internal';
import { MAX_SUMMARY_UNITS, reviveError, summarizeError } from '@syncraft/core/internal';
import { freezeDecoded } from '../values/freeze.js';
import { checkFits } from '../values/snapshot-region.js';

// An outcome is one of these bytes, and then what it names.
const RESULT = 0;
const ERROR = 1;
/** For an error that the codec refuses, such as an instance of a subclass, or that is too large. */
const SUMMARY = 2;

/** Bytes that a slot has beyond those for a result. Any summary fits, at three bytes a code unit. */
export const FAILURE_BYTES: number = 1 + 3 * MAX_SUMMARY_UNITS;

const errors = /* @__PURE__ */ createCoder('error', 'any');
const summaries = /* @__PURE__ */ createCoder<string>('summary', 'string');

export interface Outcome {
  readonly isFailure: boolean;
  /** The result or the error. */
  readonly value: unknown;
}

export function encodeResult<T>(coder: Coder<T>, value: T, maxBytes: number): Scratch {
  const bytes = Scratch.take();
  bytes.writeByte(RESULT);
  coder.write(bytes, value);
  checkFits(bytes.length - 1, maxBytes);
  return bytes;
}

/** Never throws, or the run would never end. */
export function encodeFailure(error: unknown): Scratch {
  const bytes = Scratch.take();
  bytes.writeByte(ERROR);
  try {
    errors.write(bytes, error);
    checkFits(bytes.length, FAILURE_BYTES);
  } catch {
    bytes.length = 0;
    bytes.writeByte(SUMMARY);
    summaries.write(bytes, summarizeError(error));
  }
  return bytes;
}

export function decodeOutcome<T>(coder: Coder<T>, bytes: Scratch): Outcome {
  const read = <V>(from: Coder<V>): V => from.decode(bytes, 1, bytes.length - 1);
  const form = bytes.bytes[0];
  if (form === RESULT) return { isFailure: false, value: freezeDecoded(coder, read(coder)) };
  return { isFailure: true, value: form === ERROR ? read(errors) : reviveError(read(summaries)) };
}
