import {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  TimeoutError,
} from '@syncraft/core';
import { describe } from '@syncraft/core/internal';

/** Code units of a reason's JSON that fit. */
const MAX_UNITS = 4096;
/** Code units kept of an error's name and code, its message and its stack, before escaping. */
const MAX_NAME = 100;
const MAX_MESSAGE = 1000;
const MAX_STACK = 2000;

/*
 *   GENERATION   how many times the reason has been cleared
 *   LENGTH       code units in the text, or 0 for no reason
 *   TEXT         JSON, one code unit a word
 *
 * The text is written only while LENGTH is 0, and after GENERATION has moved on from the last text.
 * Readers take no lock: they copy the text between two looks at GENERATION. On arm64 plain reads
 * may pass a later load, so the second look is a read-modify-write, which releases them to the
 * `clear` that follows it. If GENERATION is unchanged, the copy is one whole text.
 */
const GENERATION = 0;
const LENGTH = 1;
const TEXT = 2;

/** Int32 words that a `CloseReason` takes. */
export const REASON_WORDS = TEXT + MAX_UNITS;

type Stored = { text: string } | { name: string; message: string; stack: string; code?: unknown };

const ERROR_TYPES = [TypeError, RangeError, SyntaxError, ReferenceError, URIError, EvalError];
const CODED_TYPES = [
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  TimeoutError,
];

function flatten(reason: unknown, share: number): Stored {
  const cut = (text: unknown, max: number): string => String(text).slice(0, max * share);
  const { name, message, stack = '', code } = Object(reason);
  if (typeof message !== 'string') {
    return { text: cut(typeof reason === 'string' ? reason : describe(reason), MAX_MESSAGE) };
  }
  return {
    name: cut(name ?? 'Error', MAX_NAME),
    message: cut(message, MAX_MESSAGE),
    stack: cut(stack, MAX_STACK),
    code: typeof code === 'string' ? cut(code, MAX_NAME) : Number.isFinite(code) ? code : undefined,
  };
}

function revive(stored: Stored): unknown {
  if ('text' in stored) return stored.text;
  const { name, message, stack, code } = stored;
  const Type =
    CODED_TYPES.find((type) => type.code === code) ??
    ERROR_TYPES.find((type) => type.name === name) ??
    Error;
  const error: Error = new Type(message);
  if (error.name !== name) error.name = name;
  if (stack !== '') error.stack = stack;
  return code === undefined ? error : Object.assign(error, { code });
}

/** A reason in the form that crosses threads. It runs getters, so call it before taking a lock. */
export function reasonToText(reason: unknown): string {
  const text = JSON.stringify(flatten(reason, 1));
  // An escape takes at most six code units.
  return text.length <= MAX_UNITS ? text : JSON.stringify(flatten(reason, 1 / 6));
}

/** The error given to `close`, for every thread. Writers must exclude each other. */
export class CloseReason {
  readonly #words: Int32Array;
  readonly #at: number;
  /** The last reason that this object wrote or read, so that the closer gets its own error back. */
  #known: { generation: number; reason: unknown } | undefined;

  constructor(words: Int32Array, index: number) {
    this.#words = words;
    this.#at = index;
  }

  /** Stores a text that nobody sees until `publish`. */
  write(text: string, reason: unknown): void {
    for (let i = 0; i < text.length; i++) this.#words[this.#at + TEXT + i] = text.charCodeAt(i);
    this.#known = { generation: this.#load(GENERATION), reason };
  }

  publish(length: number): void {
    Atomics.store(this.#words, this.#at + LENGTH, length);
  }

  clear(): void {
    Atomics.store(this.#words, this.#at + LENGTH, 0);
    Atomics.add(this.#words, this.#at + GENERATION, 1);
  }

  read(): unknown {
    for (;;) {
      const generation = this.#load(GENERATION);
      const length = this.#load(LENGTH);
      if (length === 0) return undefined;
      if (this.#known?.generation === generation) return this.#known.reason;
      const start = this.#at + TEXT;
      const units = this.#words.slice(start, start + length);
      if (Atomics.add(this.#words, this.#at + GENERATION, 0) !== generation) continue;
      this.#known = { generation, reason: revive(JSON.parse(String.fromCharCode(...units))) };
    }
  }

  #load(word: number): number {
    return Atomics.load(this.#words, this.#at + word);
  }
}
