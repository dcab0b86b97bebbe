import { haveSameBytes, type Memory } from '../memory.js';
import { type Blank, blankFor, isInherited } from '../objects.js';
import { Scratch } from '../scratch.js';
import { readShapeName, writeShapeName } from './names.js';

/*
 * Each thread caches shapes in two tables: one finds the bytes for a list of names, and the other
 * the names for some bytes. They only save time. A hit is verified in full, and no message depends
 * on what they hold.
 */

/** A table is emptied once it has taken in this many shapes, or this many bytes of names. */
const MAX_TABLE_SHAPES = 2 ** 13;
const MAX_TABLE_BYTES = 2 ** 18;
/** The most shapes that are kept under one hash, which bounds the time of a search. */
const MAX_CHAIN_SHAPES = 8;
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
  /** The older shape with the same hash, and how many there are of those. */
  declare older: Shape | undefined;
  declare olderCount: number;
  /** For the encoder: the most bytes that the shape takes beyond those of names beside values. */
  declare extraBytes: number;
  /** For the encoder: the last message that spelled the shape, and its number there. */
  declare message: number;
  declare number: number;
  /** For the decoder: whether `isInherited` holds for one of the names. */
  declare hasInheritedKey: boolean;
  declare Blank: Blank | undefined;

  constructor(keys: readonly string[], start: number, length: number) {
    this.keys = keys;
    this.start = start;
    this.length = length;
    this.older = undefined;
    this.olderCount = 0;
    this.extraBytes = 0;
    this.message = 0;
    this.number = 0;
    this.hasInheritedKey = false;
    this.Blank = undefined;
  }
}

class ShapeTable {
  readonly names: Scratch = Scratch.take();
  /** The shape that was looked up last. Rows and repeated messages then need no hash. */
  last: Shape | undefined = undefined;
  /** Its keys have 30 bits, which every engine keeps as a small integer. */
  readonly #newestByHash = new Map<number, Shape>();
  #count = 0;

  newest(hash: number): Shape | undefined {
    return this.#newestByHash.get(hash >> 2);
  }

  /** Returns where the next shape's names go. */
  makeRoom(): number {
    if (this.#count >= MAX_TABLE_SHAPES || this.names.length > MAX_TABLE_BYTES) {
      this.#newestByHash.clear();
      this.last = undefined;
      this.#count = 0;
      this.names.length = 0;
    }
    return this.names.length;
  }

  add(hash: number, shape: Shape): Shape {
    const older = this.newest(hash);
    if (older !== undefined && older.olderCount + 1 < MAX_CHAIN_SHAPES) {
      shape.older = older;
      shape.olderCount = older.olderCount + 1;
    }
    this.#count++;
    this.#newestByHash.set(hash >> 2, shape);
    return shape;
  }
}

const written = new ShapeTable();
const read = new ShapeTable();

/** The shape with these names, or `undefined` if there are none or too many. It may keep `keys`. */
export function shapeOf(keys: readonly string[]): Shape | undefined {
  const { last } = written;
  if (last !== undefined && haveSameKeys(last.keys, keys)) return last;
  written.last = findShape(keys);
  return written.last;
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
  for (let shape = written.newest(hash); shape !== undefined; shape = shape.older) {
    if (haveSameKeys(shape.keys, keys)) return shape;
  }
  return units > MAX_NAME_UNITS ? undefined : written.add(hash, encodeShape(keys));
}

function encodeShape(keys: readonly string[]): Shape {
  const start = written.makeRoom();
  // The count of the names' bytes can take a byte more than the count of fields.
  let extraBytes = 1;
  for (let i = 0; i < keys.length; i++) extraBytes += writeShapeName(written.names, keys[i]);
  const shape = new Shape(keys, start, written.names.length - start);
  shape.extraBytes = extraBytes;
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
  const hash = hashBytes(memory, start, length);
  for (let shape = read.newest(hash); shape !== undefined; shape = shape.older) {
    if (shape.length === length && haveSameBytes(read.names, shape.start, memory, start, length)) {
      return shape;
    }
  }
  return read.add(hash, decodeShape(memory, start, length));
}

function decodeShape(memory: Memory, start: number, length: number): Shape {
  const keys: string[] = [];
  memory.cursor = start;
  while (memory.cursor < start + length) keys.push(readShapeName(memory));
  const shape = new Shape(keys, read.makeRoom(), length);
  shape.hasInheritedKey = keys.some(isInherited);
  shape.Blank = blankFor(keys.length);
  read.names.append(memory, start, length);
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
