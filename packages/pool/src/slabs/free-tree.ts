/*
 * Finds a free block in O(log n) without a lock. Each node is one Int32 word:
 *
 *   bits 0..7   one for each child: there may be a free block below it
 *   bits 8..31  a version, raised by every free below the node
 *
 * The nodes lie in heap order, and the blocks are the children of the last level. Only a block's own
 * state says whether it is free, so a bit that is set in vain costs time and nothing else.
 *
 * A finished `mark` is never hidden. A searcher reads a node, finds a child empty, and clears the
 * child's bit by a compare-and-swap on what it read. A marker works upward, and raises a node's
 * version after it has filled the child. If that falls between the read and the swap, the swap
 * fails; if later, the marker sets the bit again. So a root with no bit set means a full slab.
 */
const FAN_OUT = 8;
const CHILDREN = 0xff;
const VERSION_STEP = 0x100;

/** `take`'s answer for a block that is not free, and `search`'s for a full slab. */
export const NONE = -1;

export class FreeTree {
  readonly #words: Int32Array;
  readonly #firstBlock: number;

  /** The words that a tree over so many blocks takes. */
  static wordsFor(blocks: number): number {
    let nodes = 1;
    for (let width = FAN_OUT; width < blocks; width *= FAN_OUT) nodes += width;
    return nodes;
  }

  /** `words` is the tree's own view, `wordsFor(blocks)` long. */
  constructor(words: Int32Array) {
    this.#words = words;
    this.#firstBlock = words.length;
  }

  /** Marks every block, before any other thread can see the memory. */
  fill(blocks: number): void {
    for (let place = this.#firstBlock + blocks - 1; place > 0; place--) {
      if (place >= this.#firstBlock || this.#words[place] !== 0) {
        this.#words[(place - 1) >> 3] |= 1 << ((place - 1) & 7);
      }
    }
  }

  /** Call once a block's state says that it is free. A second call is harmless. */
  mark(block: number): void {
    for (let place = this.#firstBlock + block; place > 0; place = (place - 1) >> 3) {
      const node = (place - 1) >> 3;
      const bit = 1 << ((place - 1) & 7);
      if ((Atomics.add(this.#words, node, VERSION_STEP) & bit) === 0) {
        Atomics.or(this.#words, node, bit);
      }
    }
  }

  /** Offers blocks to `take` until it answers other than `NONE`, and returns that answer. */
  search(take: (block: number) => number): number {
    return this.#searchBelow(0, take);
  }

  #searchBelow(node: number, take: (block: number) => number): number {
    for (;;) {
      const seen = Atomics.load(this.#words, node);
      if ((seen & CHILDREN) === 0) return NONE;
      const bit = seen & -seen;
      const child = node * FAN_OUT + 32 - Math.clz32(bit);
      const found =
        child < this.#firstBlock ? this.#searchBelow(child, take) : take(child - this.#firstBlock);
      if (found !== NONE) return found;
      Atomics.compareExchange(this.#words, node, seen, seen ^ bit);
    }
  }
}
