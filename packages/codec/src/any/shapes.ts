import { haveSameBytes, type Memory } from '../memory.js';
import { isInherited } from '../objects.js';
import { Scratch } from '../scratch.js';
import { readShapeName, writeShapeName } from './names.js';

/*
 * Each thread caches shapes in two tables: one finds the bytes for a list of names, and the other
 * the names for some bytes. They only save time. A hit is verified in full, and no message depends
 * on what they hold.
 */

/** A table has 2^12 pairs of slots. A new shape replaces the older one of its pair. */
const PAIR_BITS = 12;
/** A table is emptied once it has taken in this many bytes of names. */
const MAX_TABLE_BYTES = 2 ** 18;
/** An object with more fields, or more code units in their names, is a dictionary and has no shape. */
const MAX_FIELDS = 512;
const MAX_NAME_UNITS = 4096;

const GOLDEN_RATIO = 0x9e3779b1;

/** The names of an object's fields, in order. */
export class Shape {
  declare readonly keys: readonly string[];
  /** Where the encoded names are in the table's bytes. */
  declare readonly start: number;
  declare readonly length: number;
  /** For the encoder: the most bytes that the shape takes beyond those of names beside values. */
  declare extraBytes: number;
  /** For the encoder: the last message that spelled the shape, and its number there. */
  declare message: number;
  declare number: number;
  /** For the decoder: whether `isInherited` holds for one of the names. */
  declare hasInheritedKey: boolean;

  constructor(keys: readonly string[], start: number, length: number) {
    this.keys = keys;
    this.start = start;
    this.length = length;
    this.extraBytes = 0;
    this.message = 0;
    this.number = 0;
    this.hasInheritedKey = false;
  }
}

class ShapeTable {
  readonly slots: (Shape | undefined)[] = new Array(2 * 2 ** PAIR_BITS);
  readonly names: Scratch = Scratch.take();

  /** Returns where the next shape's names go. */
  makeRoom(): number {
    if (this.names.length > MAX_TABLE_BYTES) {
      this.slots.fill(undefined);
      this.names.length = 0;
    }
    return this.names.length;
  }

  add(pair: number, shape: Shape): void {
    this.slots[pair + 1] = this.slots[pair];
    this.slots[pair] = shape;
  }
}

/** The index of the first slot of a pair. */
function pairOf(hash: number): number {
  return 2 * (hash >>> (32 - PAIR_BITS));
}

const written = new ShapeTable();
const read = new ShapeTable();

/** The slot of the last shape that was written. Rows and repeated messages need no hash. */
let lastSlot = 0;

/** The shape with these names, or `undefined` if there are none or too many. It may keep `keys`. */
export function shapeOf(keys: readonly string[]): Shape | undefined {
  const last = written.slots[lastSlot];
  return last !== undefined && haveSameKeys(last.keys, keys) ? last : findShape(keys);
}

function findShape(keys: readonly string[]): Shape | undefined {
  const count = keys.length;
  if (count === 0 || count > MAX_FIELDS) return undefined;
  let hash = 0;
  let units = 0;
  for (let i = 0; i < count; i++) {
    const key = keys[i];
    const { length } = key;
    units += length;
    const sample = length === 0 ? 0 : key.charCodeAt(length - 1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ (sample << 8) ^ length, GOLDEN_RATIO);
  }
  const pair = pairOf(hash);
  for (lastSlot = pair; lastSlot <= pair + 1; lastSlot++) {
    const cached = written.slots[lastSlot];
    if (cached !== undefined && haveSameKeys(cached.keys, keys)) return cached;
  }
  lastSlot = pair;
  if (units > MAX_NAME_UNITS) return undefined;
  const start = written.makeRoom();
  // The count of the names' bytes can take a byte more than the count of fields.
  let extraBytes = 1;
  for (let i = 0; i < count; i++) extraBytes += writeShapeName(written.names, keys[i]);
  const shape = new Shape(keys, start, written.names.length - start);
  shape.extraBytes = extraBytes;
  written.add(pair, shape);
  return shape;
}

/** Appends the names of the shape that `shapeOf` gave last. */
export function writeNames(out: Scratch, shape: Shape): void {
  out.append(written.names, shape.start, shape.length);
}

/** Reads at the cursor a count and that many bytes of names. */
export function readShape(memory: Memory): Shape {
  const length = memory.readCount();
  const start = memory.skip(length);
  const pair = pairOf(hashBytes(memory, start, length));
  for (let slot = pair; slot <= pair + 1; slot++) {
    const cached = read.slots[slot];
    if (cached?.length !== length) continue;
    if (haveSameBytes(read.names, cached.start, memory, start, length)) return cached;
  }
  const keys: string[] = [];
  memory.cursor = start;
  while (memory.cursor < start + length) keys.push(readShapeName(memory));
  const shape = new Shape(keys, read.makeRoom(), length);
  shape.hasInheritedKey = keys.some(isInherited);
  read.names.append(memory, start, length);
  read.add(pair, shape);
  return shape;
}

function haveSameKeys(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Hashes the length, both ends and the middle. */
function hashBytes({ bytes, view }: Memory, start: number, length: number): number {
  if (length < 4) {
    return Math.imul(bytes[start] ^ (bytes[start + length - 1] << 8) ^ length, GOLDEN_RATIO);
  }
  const last = length - 4;
  let hash = Math.imul(view.getInt32(start, true) ^ length, GOLDEN_RATIO);
  hash = Math.imul(hash ^ view.getInt32(start + (last >> 1), true), GOLDEN_RATIO);
  return Math.imul(hash ^ view.getInt32(start + last, true), GOLDEN_RATIO);
}
