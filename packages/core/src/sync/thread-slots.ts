import { OWN_TAG } from '../threads/thread.js';

/*
 * A table in which threads record what they hold or wait for, so that `recover` can undo it. Its
 * first word, USED, counts the slots that have ever been claimed. Each slot starts with a word:
 *
 *   0                     free
 *   tag << 1              claimed, and the words after it mean nothing yet
 *   tag << 1 | PUBLISHED  claimed, and the words after it count
 *
 * A slot is claimed only while it is in use, so threads may come and go without limit. USED is
 * raised before the claim, so a scan that starts after a claim covers it. Freeing a slot is one
 * write to its first word, which is why two threads may recover at once.
 */
const PUBLISHED = 1;
const CLAIMED_HERE = OWN_TAG << 1;

/** What `claim` returns when the table is full. No slot has this index. */
export const NO_SLOT = 0;

/** Int32 words that a table takes. */
export function slotWords(count: number, stride: number): number {
  return (count + 1) * stride;
}

/** A slot is known by the index of its first word. The table runs to the end of the memory. */
export class ThreadSlots {
  readonly first: number;
  readonly stride: number;
  readonly #words: Int32Array;
  readonly #used: number;
  /** The slot that this object claimed last. Threads thus settle on cache lines of their own. */
  #preferred = NO_SLOT;

  constructor(words: Int32Array, index: number, stride: number) {
    this.#words = words;
    this.#used = index;
    this.first = index + stride;
    this.stride = stride;
  }

  /** Where a scan may stop. */
  get end(): number {
    return this.first + Atomics.load(this.#words, this.#used) * this.stride;
  }

  /** Whether a claim would fail. */
  get isFull(): boolean {
    for (let slot = this.first; slot < this.#words.length; slot += this.stride) {
      if (Atomics.load(this.#words, slot) === 0) return false;
    }
    return true;
  }

  /** Whether only this thread could make room. */
  get isFilledHere(): boolean {
    for (let slot = this.first; slot < this.#words.length; slot += this.stride) {
      if (Atomics.load(this.#words, slot) >>> 1 !== OWN_TAG) return false;
    }
    return true;
  }

  get isEmpty(): boolean {
    for (let slot = this.first, end = this.end; slot < end; slot += this.stride) {
      if (Atomics.load(this.#words, slot) !== 0) return false;
    }
    return true;
  }

  /** The tag of a thread that has a slot, or 0. It is this thread's only if no other has one. */
  get anyOwner(): number {
    let owner = 0;
    for (let slot = this.first, end = this.end; slot < end; slot += this.stride) {
      const tag = Atomics.load(this.#words, slot) >>> 1;
      if (tag !== 0 && tag !== OWN_TAG) return tag;
      owner ||= tag;
    }
    return owner;
  }

  claim(): number {
    const slot = this.#preferred;
    if (slot !== NO_SLOT && Atomics.compareExchange(this.#words, slot, 0, CLAIMED_HERE) === 0) {
      return slot;
    }
    return this.#claimLowest();
  }

  publish(slot: number): void {
    Atomics.store(this.#words, slot, CLAIMED_HERE | PUBLISHED);
  }

  isPublished(slot: number): boolean {
    return (Atomics.load(this.#words, slot) & PUBLISHED) !== 0;
  }

  /** Hides any thread's slot until its owner publishes it again. */
  hide(slot: number): void {
    Atomics.and(this.#words, slot, ~PUBLISHED);
  }

  free(slot: number): void {
    Atomics.store(this.#words, slot, 0);
  }

  /** The slots that a thread has claimed. */
  ownedBy(tag: number): number[] {
    const owned: number[] = [];
    for (let slot = this.first, end = this.end; slot < end; slot += this.stride) {
      if (Atomics.load(this.#words, slot) >>> 1 === tag) owned.push(slot);
    }
    return owned;
  }

  /** Frees a dead thread's slots, and says whether it had any. */
  recover(tag: number): boolean {
    let freed = false;
    for (const slot of this.ownedBy(tag)) {
      // Published first, as `hide` may turn that state into the other at any moment.
      for (const state of [(tag << 1) | PUBLISHED, tag << 1]) {
        if (Atomics.compareExchange(this.#words, slot, state, 0) === state) freed = true;
      }
    }
    return freed;
  }

  #claimLowest(): number {
    const words = this.#words;
    for (let i = 0, slot = this.first; slot < words.length; i++, slot += this.stride) {
      Atomics.compareExchange(words, this.#used, i, i + 1);
      if (Atomics.compareExchange(words, slot, 0, CLAIMED_HERE) !== 0) continue;
      this.#preferred = slot;
      return slot;
    }
    return NO_SLOT;
  }
}
