import { type Hasher, hashWith } from '../hashing/hasher.js';
import { canonicalKey } from '../hashing/hashers.js';

/*
 * A compressed hash-array mapped prefix tree (Steindorfer and Vinju's CHAMP), five bits to a level.
 * A node is one array, so that a level costs one allocation and few cache misses:
 *
 *   [entry bitmap, child bitmap, key, value, key, value, ..., child, child]
 *
 * Children are in reverse order, and so are found from the end. Below the last level both bitmaps are 0,
 * and the entries, whose hashes are equal, are searched in turn. No node but the root holds a lone entry.
 */
export type Node = unknown[];

const ENTRY_BITS = 0;
const CHILD_BITS = 1;
const FIRST = 2;
const LEVEL_BITS = 5;
const HASH_BITS = 30;

export const EMPTY: Node = [0, 0];

function countBits(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A shift uses only the low five bits of its count. */
function bitOf(hash: number, shift: number): number {
  return 1 << (hash >>> shift);
}

function entryIndex(node: Node, bit: number): number {
  return FIRST + 2 * countBits((node[ENTRY_BITS] as number) & (bit - 1));
}

function childIndex(node: Node, bit: number): number {
  return node.length - 1 - countBits((node[CHILD_BITS] as number) & (bit - 1));
}

/** Where `key` is among colliding entries, or the node's length. */
function collisionIndex<K>(node: Node, key: K, hasher: Hasher<K>): number {
  let at = FIRST;
  while (at < node.length && !hasher.equals(node[at] as K, key)) at += 2;
  return at;
}

export function lookUp<K>(root: Node, hasher: Hasher<K>, key: K, ifAbsent: unknown): unknown {
  const hash = hashWith(hasher, key);
  let node = root;
  for (let shift = 0; shift < HASH_BITS; shift += LEVEL_BITS) {
    const bit = bitOf(hash, shift);
    if ((node[CHILD_BITS] as number) & bit) {
      node = node[childIndex(node, bit)] as Node;
      continue;
    }
    if (!((node[ENTRY_BITS] as number) & bit)) return ifAbsent;
    const at = entryIndex(node, bit);
    return hasher.equals(node[at] as K, key) ? node[at + 1] : ifAbsent;
  }
  const at = collisionIndex(node, key, hasher);
  return at < node.length ? node[at + 1] : ifAbsent;
}

export function* entriesOf<K, V>(root: Node): Generator<[K, V], undefined> {
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const end = node.length - countBits(node[CHILD_BITS] as number);
    for (let at = FIRST; at < end; at += 2) yield [node[at] as K, node[at + 1] as V];
    for (let at = end; at < node.length; at++) pending.push(node[at] as Node);
  }
}

function replaced(node: Node, at: number, item: unknown): Node {
  if (Object.is(node[at], item)) return node;
  const copy = node.slice();
  copy[at] = item;
  return copy;
}

/** One change to a trie. Each method returns the node it was given if nothing changed. */
export class Edit<K> {
  /** How the number of entries changed. */
  growth = 0;
  readonly #hasher: Hasher<K>;
  readonly #key: K;
  readonly #hash: number;

  constructor(hasher: Hasher<K>, key: K) {
    this.#hasher = hasher;
    this.#key = canonicalKey(key, hasher);
    this.#hash = hashWith(hasher, key);
  }

  set(node: Node, shift: number, value: unknown): Node {
    const key = this.#key;
    const bit = shift === HASH_BITS ? 0 : bitOf(this.#hash, shift);
    if ((node[CHILD_BITS] as number) & bit) {
      const at = childIndex(node, bit);
      return replaced(node, at, this.set(node[at] as Node, shift + LEVEL_BITS, value));
    }
    const at = bit === 0 ? collisionIndex(node, key, this.#hasher) : entryIndex(node, bit);
    const isTaken = bit === 0 ? at < node.length : ((node[ENTRY_BITS] as number) & bit) !== 0;
    if (isTaken && this.#hasher.equals(node[at] as K, key)) return replaced(node, at + 1, value);
    let copy: Node;
    if (isTaken) {
      const below = shift + LEVEL_BITS;
      const bits = below === HASH_BITS ? 0 : bitOf(hashWith(this.#hasher, node[at] as K), below);
      copy = node.toSpliced(at, 2);
      const child = this.set([bits, 0, node[at], node[at + 1]], below, value);
      copy = copy.toSpliced(childIndex(copy, bit) + 1, 0, child);
      (copy[CHILD_BITS] as number) ^= bit;
    } else {
      copy = node.toSpliced(at, 0, key, value);
      this.growth = 1;
    }
    (copy[ENTRY_BITS] as number) ^= bit;
    return copy;
  }

  delete(node: Node, shift: number): Node {
    const bit = shift === HASH_BITS ? 0 : bitOf(this.#hash, shift);
    let copy: Node;
    if ((node[CHILD_BITS] as number) & bit) {
      const at = childIndex(node, bit);
      const child = this.delete(node[at] as Node, shift + LEVEL_BITS);
      if (child.length !== FIRST + 2 || child[CHILD_BITS] !== 0) return replaced(node, at, child);
      copy = node
        .toSpliced(at, 1)
        .toSpliced(entryIndex(node, bit), 0, child[FIRST], child[FIRST + 1]);
      (copy[CHILD_BITS] as number) ^= bit;
    } else {
      const at = bit === 0 ? collisionIndex(node, this.#key, this.#hasher) : entryIndex(node, bit);
      const isTaken = bit === 0 ? at < node.length : ((node[ENTRY_BITS] as number) & bit) !== 0;
      if (!isTaken || !this.#hasher.equals(node[at] as K, this.#key)) return node;
      copy = node.toSpliced(at, 2);
      this.growth = -1;
    }
    (copy[ENTRY_BITS] as number) ^= bit;
    return copy;
  }
}
