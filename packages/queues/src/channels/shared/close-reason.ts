import { MAX_SUMMARY_UNITS, reviveError } from '@syncraft/core/internal';

/*
 *   GENERATION   how many times the reason has been cleared
 *   LENGTH       code units in the text, or 0 for no reason
 *   TEXT         the reason's summary, one code unit a word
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
export const REASON_WORDS = TEXT + MAX_SUMMARY_UNITS;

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
      this.#known = { generation, reason: reviveError(String.fromCharCode(...units)) };
    }
  }

  #load(word: number): number {
    return Atomics.load(this.#words, this.#at + word);
  }
}
