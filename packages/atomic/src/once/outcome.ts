import { type Coder, createCoder, Scratch } from '@syncraft/codec/internal';
import { describe } from '@syncraft/core/internal';
import { freezeDecoded } from '../values/freeze.js';
import { checkFits } from '../values/snapshot-region.js';

// An outcome is one byte, 1 for a failure, and then the result or the error.

/** Bytes that a slot has for the first byte and for an error, beyond those for a result. */
export const FAILURE_BYTES = 2 ** 13;
/** Code units kept of each of a stand-in's four texts. At three bytes each, all of them fit. */
const TEXT_UNITS = 640;

const errors = /* @__PURE__ */ createCoder('error', 'any');

export interface Outcome {
  readonly isFailure: boolean;
  /** The result or the error. */
  readonly value: unknown;
}

export function encodeResult<T>(coder: Coder<T>, value: T, maxBytes: number): Scratch {
  const bytes = Scratch.take();
  bytes.writeByte(0);
  coder.write(bytes, value);
  checkFits(bytes.length - 1, maxBytes);
  return bytes;
}

/** Never throws, or the run would never end. */
export function encodeFailure(error: unknown): Scratch {
  const bytes = Scratch.take();
  bytes.writeByte(1);
  try {
    errors.write(bytes, error);
    checkFits(bytes.length, FAILURE_BYTES);
  } catch {
    bytes.length = 1;
    errors.write(bytes, standIn(error));
  }
  return bytes;
}

export function decodeOutcome<T>(coder: Coder<T>, bytes: Scratch): Outcome {
  const isFailure = bytes.bytes[0] === 1;
  const value = isFailure
    ? errors.decode(bytes, 1, bytes.length - 1)
    : freezeDecoded(coder, coder.decode(bytes, 1, bytes.length - 1));
  return { isFailure, value };
}

/** A plain `Error` for one that cannot cross threads, such as an instance of the user's own class. */
function standIn(error: unknown): Error {
  const copy = new Error('The run failed');
  try {
    copy.stack = undefined;
    copy.message = describe(error).slice(0, TEXT_UNITS);
    for (const key of ['name', 'message', 'stack', 'code']) {
      const text = (error as Record<string, unknown>)[key];
      if (typeof text === 'string') Object.assign(copy, { [key]: text.slice(0, TEXT_UNITS) });
    }
  } catch {
    // A getter threw: what was read so far must do.
  }
  return copy;
}
