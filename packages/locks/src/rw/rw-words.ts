import {
  BRIEF_SPIN_ROUNDS,
  backOff,
  LINE_WORDS,
  OWN_TAG,
  ownerLevel,
  ownerRollBack,
  type RollBack,
  ThreadSlots,
} from '@syncraft/core/internal';
import type { Resource } from '../shared/fair-acquirer.js';
import { SlotHold } from '../shared/slot-hold.js';
import type { WaitStrategy } from '../shared/wait-strategy.js';

/*
 * One Int32 word, WRITER, and a table of `ThreadSlots`: a cache line for each thread that is reading,
 * so that readers write no memory in common and a dead one can be told from the rest.
 *
 *   WRITER                  meaning
 *   0                       no writer
 *   tag << 3 | TENTATIVE    that thread is looking for readers, and new ones stay out
 *   tag << 3                it is writing
 *   tag << 3 | DOWNGRADED   it is reading: other readers may enter, and writers may not
 *   DIED (added to 0 or TENTATIVE)  a writer died, and none has had the lock since
 *
 * A reader claims a slot and then loads WRITER. A writer sets TENTATIVE and then scans the slots. So
 * at least one sees the other. A reader that sees the flag frees its slot; a writer that sees a slot
 * gives it a moment to go, and else clears the flag. Each step that frees something ends in a wake.
 */
const TENTATIVE = 1;
const DOWNGRADED = 2;
const DIED = 4;
const TAG_SHIFT = 3;
const WRITING_HERE = OWN_TAG << TAG_SHIFT;

/** The two requests, as a `FairAcquirer` knows them. */
export const READ = 0;
export const WRITE = 1;

function isWriting(state: number): boolean {
  return state > DIED && (state & (TENTATIVE | DOWNGRADED)) === 0;
}

function admitsReaders(state: number): boolean {
  return state <= DIED || (state & DOWNGRADED) !== 0;
}

/** The state of a shared read-write lock, as one object in one thread sees it. */
export class RWWords implements Resource {
  /** Whether the last take through this object followed a writer's death. */
  ownerDied = false;
  /** For READ and for WRITE. A downgraded hold is on the writer's side. */
  readonly rollBacks: readonly RollBack[];
  readonly #words: Int32Array;
  readonly #writer: number;
  readonly #slots: ThreadSlots;
  readonly #waiting: WaitStrategy;
  readonly #reads: SlotHold;

  constructor(
    words: Int32Array,
    writer: number,
    slots: number,
    waiting: WaitStrategy,
    futex: number,
  ) {
    this.#words = words;
    this.#writer = writer;
    this.#slots = new ThreadSlots(words, slots, LINE_WORDS);
    this.#waiting = waiting;
    this.#reads = new SlotHold(words, this.#slots, waiting, futex);
    this.rollBacks = [this.#reads.rollBack, ownerRollBack(words, writer, TAG_SHIFT, futex)];
  }

  get isWriteLocked(): boolean {
    return isWriting(this.#load());
  }

  get isReadLocked(): boolean {
    const state = this.#load();
    return (state & DOWNGRADED) !== 0 || (!isWriting(state) && !this.#slots.isEmpty);
  }

  /** The tag of the writer, or else of a reader, or 0. */
  get holder(): number {
    return this.#load() >>> TAG_SHIFT || this.#slots.anyOwner;
  }

  get isWritingHere(): boolean {
    return this.#load() === WRITING_HERE;
  }

  /** For reading or writing, through any object. */
  get isHeldHere(): boolean {
    return this.#load() >>> TAG_SHIFT === OWN_TAG || this.#slots.ownedBy(OWN_TAG).length > 0;
  }

  /** Whether this thread's own holds keep this object from reading. */
  get isReadBarredHere(): boolean {
    return this.isWritingHere || (this.#reads.count === 0 && this.#slots.isFilledHere);
  }

  #load(): number {
    return Atomics.load(this.#words, this.#writer);
  }

  fits(request: number): boolean {
    if (request === WRITE) return this.#load() >>> TAG_SHIFT === 0 && this.#slots.isEmpty;
    return this.#reads.count > 0 || (admitsReaders(this.#load()) && !this.#slots.isFull);
  }

  take(request: number): boolean {
    return request === WRITE ? this.#takeWrite() : this.#takeRead();
  }

  unlockRead(): void {
    if (this.#reads.count > 1) this.#reads.count--;
    else this.#reads.free();
  }

  /** Also ends a downgraded hold. With `ownerDied`, that stays set for the next holders. */
  unlockWrite(ownerDied: boolean): void {
    Atomics.store(this.#words, this.#writer, ownerDied ? DIED : 0);
    this.#waiting.wake();
  }

  /** `Lockable.level` for one of the two sides. */
  level(request: number): number {
    return request === READ ? this.#reads.count : ownerLevel(this.#words[this.#writer], TAG_SHIFT);
  }

  downgrade(): void {
    Atomics.store(this.#words, this.#writer, WRITING_HERE | DOWNGRADED);
    this.#waiting.wake();
  }

  recover(tag: number): boolean {
    const wasReading = this.#slots.recover(tag);
    const state = this.#load();
    if (state >>> TAG_SHIFT !== tag) return wasReading;
    // Only another recovery can change the word now.
    const free = isWriting(state) ? DIED : state & DIED;
    const freed = Atomics.compareExchange(this.#words, this.#writer, state, free) === state;
    return wasReading || (freed && (state & TENTATIVE) === 0);
  }

  #takeRead(): boolean {
    if (!this.#reads.add(1)) return false;
    if (this.#reads.count > 1) return true;
    const state = this.#load();
    if (!admitsReaders(state)) {
      this.unlockRead();
      return false;
    }
    this.ownerDied = state === DIED;
    return true;
  }

  #takeWrite(): boolean {
    const words = this.#words;
    const at = this.#writer;
    if (this.#reads.count > 0) return false;
    let free = 0;
    for (;;) {
      const state = Atomics.compareExchange(words, at, free, WRITING_HERE | TENTATIVE | free);
      if (state === free) break;
      if (state > DIED) return false;
      free = state;
    }
    for (let round = 0; !this.#slots.isEmpty; round++) {
      if (round === BRIEF_SPIN_ROUNDS) {
        Atomics.store(words, at, free);
        this.#waiting.wake();
        return false;
      }
      backOff(round, 0);
    }
    Atomics.store(words, at, WRITING_HERE);
    this.ownerDied = free === DIED;
    return true;
  }
}
