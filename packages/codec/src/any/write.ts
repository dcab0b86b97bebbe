import { builtinName, errorKeys } from '@syncraft/core/internal';
import { isInt32, setFloat64 } from '../numbers.js';
import { define, stepTo } from '../objects.js';
import type { Scratch } from '../scratch.js';
import { COMPACT, FAST, isCanonical, KEY, type Style } from '../style.js';
import { writeCountedText, writeText } from '../text/write.js';
import * as Tag from './format.js';
import { MAX_DEPTH, Refusal, refuseNamedProperties, refuseSymbolKeys } from './refusal.js';
import { shapeOf, writeNames } from './shapes.js';

const DATA =
  "data that the 'any' codec carries (no function, symbol, class instance or shared buffer)";
const KEY_DATA = 'usable as a key (a primitive, or an array, plain object, Date or binary data)';

/** Code units of a message's first strings that are written in place. A chunk has a fixed cost. */
const MAX_UNJOINED_UNITS = 24;
/** A string of more code units is worth a native copy of its own. */
const MAX_JOINED_UNITS = 256;
/**
 * The most code units in a chunk. A decoded string is a slice that keeps its chunk alive, so this
 * bounds what a kept field pins: 4 KiB, at two bytes a unit.
 */
const MAX_CHUNK_UNITS = 2048;
/** A chunk of more code units might have no room for the next string. */
const FULL_CHUNK_UNITS = MAX_CHUNK_UNITS - MAX_JOINED_UNITS;
const CHUNK_LENGTH_BYTES = 2;
/** A tag and a float64. No other number, and no joined string, takes more. */
const MAX_SIMPLE_BYTES = 9;
/** Shapes that one message numbers, so that a number never takes more bytes than the names. */
const MAX_NUMBERED_SHAPES = 2 ** 14;

const OBJECT_PROTOTYPE = Object.prototype;
const ARRAY_PROTOTYPE = Array.prototype;
const hasOwn = OBJECT_PROTOTYPE.hasOwnProperty;
const isEnumerable = OBJECT_PROTOTYPE.propertyIsEnumerable;

let messageCount = 0;

/** With `isChecked`, the caller has ruled out all that the codec refuses but symbol keys, which go. */
export function writeAny(
  out: Scratch,
  value: unknown,
  name: string,
  style: Style,
  isChecked = false,
): void {
  try {
    new Writer(out, style, isChecked).writeMessage(value);
  } catch (error) {
    throw error instanceof Refusal ? error.toError(name) : error;
  }
}

/** Writes one message. A getter that calls back in gets a writer of its own. */
class Writer {
  declare private readonly out: Scratch;
  declare private readonly style: Style;
  declare private readonly isChecked: boolean;
  declare private readonly message: number;
  declare private shapeCount: number;
  /** Bytes by which the message may still grow, and be no longer than in a canonical style. */
  declare private savedBytes: number;
  declare private unjoinedUnits: number;
  /** The chunk that is being filled, and the full ones. */
  declare private chunk: string;
  declare private chunks: string[] | undefined;

  constructor(out: Scratch, style: Style, isChecked: boolean) {
    this.out = out;
    this.style = style;
    this.isChecked = isChecked;
    this.message = ++messageCount;
    this.shapeCount = 0;
    this.savedBytes = 0;
    this.unjoinedUnits = 0;
    this.chunk = '';
    this.chunks = undefined;
  }

  writeMessage(value: unknown): void {
    this.writeValue(value, 0);
    const { chunk, chunks } = this;
    if (chunk !== '') this.writeChunk(chunk);
    if (chunks !== undefined) for (const full of chunks.reverse()) this.writeChunk(full);
  }

  private writeChunk(chunk: string): void {
    const { out } = this;
    const start = out.length;
    writeText(out, chunk, this.style);
    const end = out.extend(CHUNK_LENGTH_BYTES);
    out.view.setUint16(end, end - start, true);
  }

  private writeValue(value: unknown, depth: number): void {
    if (typeof value === 'string') {
      this.writeString(value);
    } else if (typeof value === 'number') {
      writeNumber(this.out, value === 0 && this.style === KEY ? 0 : value);
    } else if (typeof value === 'boolean') {
      this.out.writeByte(value ? Tag.TRUE : Tag.FALSE);
    } else if (typeof value === 'object') {
      if (value === null) this.out.writeByte(Tag.NULL);
      else this.writeObject(value, depth + 1);
    } else if (value === undefined) {
      this.out.writeByte(Tag.UNDEFINED);
    } else if (typeof value === 'bigint') {
      this.writeBigInt(value);
    } else {
      throw new Refusal(value, DATA);
    }
  }

  private writeString(text: string): void {
    const { out } = this;
    const { length } = text;
    if (
      length === 0 ||
      length > MAX_JOINED_UNITS ||
      !(this.chunk.length > 0 || this.open(length))
    ) {
      out.writeByte(Tag.STRING);
      writeCountedText(out, text, this.style);
      return;
    }
    writeTagAndCount(out, Tag.JOINED_STRING, length);
    this.chunk += text;
    if (this.chunk.length > FULL_CHUNK_UNITS) {
      this.chunks ??= [];
      this.chunks.push(this.chunk);
      this.chunk = '';
    }
  }

  /** Whether to open a chunk for a string of `length` code units. */
  private open(length: number): boolean {
    this.unjoinedUnits += length;
    return this.unjoinedUnits > MAX_UNJOINED_UNITS && this.spend(CHUNK_LENGTH_BYTES);
  }

  /** Whether the style lets the message grow by `bytes`. A negative number is a saving. */
  private spend(bytes: number): boolean {
    if (this.style !== COMPACT) return this.style === FAST;
    if (bytes > this.savedBytes) return false;
    this.savedBytes -= bytes;
    return true;
  }

  private writeBigInt(value: bigint): void {
    const { out } = this;
    if (BigInt.asIntN(64, value) === value) {
      out.writeByte(Tag.BIGINT64);
      const offset = out.extend(8);
      out.view.setBigInt64(offset, value, true);
    } else {
      out.writeByte(Tag.BIGINT);
      writeCountedText(out, value.toString(16), this.style);
    }
  }

  private writeObject(value: object, depth: number): void {
    if (depth > MAX_DEPTH) throw new Refusal(value);
    const prototype = Object.getPrototypeOf(value);
    if (prototype === OBJECT_PROTOTYPE) this.writePlain(value, depth);
    else if (prototype === ARRAY_PROTOTYPE && Array.isArray(value)) this.writeArray(value, depth);
    else if (prototype === null) this.writeFields(Tag.BARE_OBJECT, value, depth);
    else this.writeInstance(value, builtinName(prototype), depth);
  }

  private writePlain(value: object, depth: number): void {
    if (isCanonical(this.style)) {
      this.writeFields(Tag.OBJECT, value, depth);
      return;
    }
    if (!this.isChecked) refuseSymbolKeys(value);
    const keys = Object.keys(value);
    // The getters run here, before the shape is looked up: one that calls back in may evict it.
    const values = Object.values(value);
    if (values.length !== keys.length) {
      // A getter has deleted a field, so the names no longer line up with the values.
      this.writeFields(Tag.OBJECT, value, depth);
      return;
    }
    const hasShape = this.writeShape(keys);
    if (!hasShape) writeTagAndCount(this.out, Tag.OBJECT, keys.length);
    let i = 0;
    try {
      for (; i < values.length; i++) {
        if (hasShape) i = this.writeSimpleValues(values, i);
        else writeCountedText(this.out, keys[i], this.style);
        if (i < values.length) this.writeValue(values[i], depth);
      }
    } catch (error) {
      throw Refusal.within(error, value, stepTo(keys[i]));
    }
  }

  /**
   * Does what `writeValue` would for the short strings, numbers, booleans and nulls from `start` on,
   * with no call and one check for room. Returns the index of the first value that it left.
   */
  private writeSimpleValues(values: unknown[], start: number): number {
    const { out } = this;
    out.reserve(MAX_SIMPLE_BYTES * (values.length - start));
    const { bytes, view } = out;
    let { chunk } = this;
    let room = chunk.length === 0 ? 0 : FULL_CHUNK_UNITS - chunk.length;
    let at = out.length;
    let i = start;
    for (; i < values.length; i++) {
      const value = values[i];
      if (typeof value === 'string') {
        const { length } = value;
        if (length === 0 || length > 0x7f || length > room) break;
        room -= length;
        chunk += value;
        bytes[at++] = Tag.JOINED_STRING;
        bytes[at++] = length;
      } else if (typeof value === 'number') {
        at = putNumber(bytes, view, at, value);
      } else if (value === null) {
        bytes[at++] = Tag.NULL;
      } else if (typeof value === 'boolean') {
        bytes[at++] = value ? Tag.TRUE : Tag.FALSE;
      } else {
        break;
      }
    }
    out.length = at;
    this.chunk = chunk;
    return i;
  }

  /** Returns false if the names make no shape, or the style has no bytes to spare for it. */
  private writeShape(keys: string[]): boolean {
    const shape = shapeOf(keys);
    if (shape === undefined) return false;
    if (shape.message === this.message) {
      // The names would take at least two bytes each, and the number takes at most two.
      this.savedBytes += shape.keys.length - 1;
      writeTagAndCount(this.out, Tag.KNOWN_SHAPE, shape.number);
      return true;
    }
    if (!this.spend(shape.extraBytes)) return false;
    writeTagAndCount(this.out, Tag.NEW_SHAPE, shape.length);
    writeNames(this.out, shape);
    if (this.shapeCount < MAX_NUMBERED_SHAPES) {
      shape.number = this.shapeCount++;
      shape.message = this.message;
    }
    return true;
  }

  /** Writes each name beside its value. */
  private writeFields(tag: number, value: object, depth: number): void {
    const keys = Object.keys(value);
    const { out, style } = this;
    const fields = value as Record<string, unknown>;
    if (!this.isChecked) refuseSymbolKeys(value);
    if (isCanonical(style)) keys.sort();
    out.writeByte(tag);
    const start = out.extend(1);
    let count = 0;
    let i = 0;
    try {
      for (; i < keys.length; i++) {
        // A getter may have deleted the field.
        if (!hasOwn.call(fields, keys[i])) continue;
        writeCountedText(out, keys[i], style);
        this.writeValue(fields[keys[i]], depth);
        count++;
      }
    } catch (error) {
      throw Refusal.within(error, value, stepTo(keys[i]));
    }
    out.fillCount(start, count);
  }

  private writeArray(items: unknown[], depth: number): void {
    const { out } = this;
    const length = items.length;
    // Refuses a vast sparse array before walking it.
    out.reserve(length);
    writeTagAndCount(out, Tag.ARRAY, length);
    let holes = 0;
    let i = 0;
    try {
      for (; i < length; i++) {
        const item = items[i];
        if (typeof item === 'string') {
          this.writeString(item);
        } else if (item === undefined && !(i in items)) {
          out.writeByte(Tag.HOLE);
          holes++;
        } else {
          this.writeValue(item, depth);
        }
      }
    } catch (error) {
      throw Refusal.within(error, items, `[${i}]`);
    }
    if (!this.isChecked) refuseNamedProperties(items, length - holes);
  }

  private writeInstance(value: object, type: string, depth: number): void {
    const { out } = this;
    if (type === 'Object') {
      this.writePlain(value, depth);
    } else if (type === 'Array' && Array.isArray(value)) {
      this.writeArray(value, depth);
    } else if (type === 'Date') {
      refuseNamedProperties(value, 0);
      out.writeByte(Tag.DATE);
      out.writeFloat64(Date.prototype.getTime.call(value));
    } else if (Tag.BINARIES.includes(type)) {
      this.writeBinary(type, value as ArrayBuffer | ArrayBufferView);
    } else if (this.style === KEY) {
      throw new Refusal(value, KEY_DATA);
    } else if (type === 'Map' || type === 'Set') {
      refuseNamedProperties(value, 0);
      this.writeCollection(type === 'Map', value as Map<unknown, unknown>, depth);
    } else if (type === 'RegExp') {
      const { source, flags, lastIndex } = value as RegExp;
      refuseNamedProperties(value, 0);
      out.writeByte(Tag.REGEXP);
      for (const part of [source, flags, lastIndex]) this.writeValue(part, depth);
    } else if (Tag.ERRORS.includes(type)) {
      this.writeError(type, value as Error, depth);
    } else {
      throw new Refusal(value, DATA);
    }
  }

  private writeBinary(type: string, value: ArrayBuffer | ArrayBufferView): void {
    const { out } = this;
    const isView = ArrayBuffer.isView(value);
    const buffer = (isView ? value.buffer : value) as ArrayBuffer;
    const offset = isView ? value.byteOffset : 0;
    const bytes = new Uint8Array(buffer, offset, value.byteLength);
    // Keys, and values that are being compared, are equal if their contents are.
    if (buffer.resizable && !isCanonical(this.style)) {
      out.writeByte(Tag.RESIZABLE);
      writeNumber(out, buffer.maxByteLength - offset);
      out.writeByte(offset + bytes.length === buffer.byteLength ? Tag.TRUE : Tag.FALSE);
    }
    out.writeByte(Tag.BINARY);
    writeTagAndCount(out, Tag.BINARIES.indexOf(type), bytes.length);
    out.writeBytes(bytes);
  }

  private writeCollection(isMap: boolean, collection: Map<unknown, unknown>, depth: number): void {
    this.out.writeByte(isMap ? Tag.MAP : Tag.SET);
    let index = 0;
    let part = '';
    try {
      for (const [key, value] of collection.entries()) {
        part = 'keys';
        if (isMap) this.writeValue(key, depth);
        part = 'values';
        this.writeValue(value, depth);
        index++;
      }
    } catch (error) {
      throw Refusal.within(error, collection, `.${part}()[${index}]`);
    }
    this.out.writeByte(Tag.END);
  }

  private writeError(type: string, error: Error, depth: number): void {
    const hidden = {};
    for (const key of errorKeys(error, type)) {
      if (!isEnumerable.call(error, key)) define(hidden, key, error[key as keyof Error]);
    }
    this.out.writeByte(Tag.ERROR);
    this.out.writeByte(Tag.ERRORS.indexOf(type));
    this.writeFields(Tag.OBJECT, hidden, depth);
    this.writeFields(Tag.OBJECT, error, depth);
  }
}

function writeTagAndCount(out: Scratch, tag: number, count: number): void {
  const start = out.extend(2);
  const { bytes } = out;
  bytes[start] = tag;
  bytes[start + 1] = count;
  if (count <= 0x7f) return;
  out.length = start + 1;
  out.writeCount(count);
}

function writeNumber(out: Scratch, value: number): void {
  out.reserve(MAX_SIMPLE_BYTES);
  out.length = putNumber(out.bytes, out.view, out.length, value);
}

/** Writes at `at`, where there must be room, and returns where the number ends. */
function putNumber(bytes: Uint8Array, view: DataView, at: number, value: number): number {
  if (!isInt32(value)) {
    bytes[at] = Tag.FLOAT64;
    setFloat64(view, at + 1, value);
    return at + 9;
  }
  if (value >= 0 && value <= 0xff - Tag.SMALL_INTEGER) {
    bytes[at] = Tag.SMALL_INTEGER + value;
    return at + 1;
  }
  bytes[at] = Tag.INT32;
  view.setInt32(at + 1, value, true);
  return at + 5;
}
