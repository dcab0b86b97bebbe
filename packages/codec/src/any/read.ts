import { buildError, type ErrorField } from '@syncraft/core/internal';
import type { Memory } from '../memory.js';
import { type Blank, define, isInherited } from '../objects.js';
import { readText } from '../text/read.js';
import * as Tag from './format.js';
import { readCountedName } from './names.js';
import { readShape, type Shape } from './shapes.js';

type ViewType = new (buffer: ArrayBuffer, offset: number, length?: number) => object;

export function readAny(memory: Memory, offset: number, length: number): unknown {
  memory.cursor = offset;
  return new Reader(memory, offset + length).readValue();
}

/** Reads one message, from the memory's cursor. */
class Reader {
  declare private readonly memory: Memory;
  /** The message's shapes, by number. */
  declare private shapes: Shape[] | undefined;
  /** The current chunk, the code units of it that are used, and where the next one ends. */
  declare private chunk: string;
  declare private usedUnits: number;
  declare private chunksEnd: number;

  constructor(memory: Memory, end: number) {
    this.memory = memory;
    this.shapes = undefined;
    this.chunk = '';
    this.usedUnits = 0;
    this.chunksEnd = end;
  }

  readValue(): unknown {
    const { memory } = this;
    const tag = memory.bytes[memory.cursor++];
    if (tag >= Tag.SMALL_INTEGER) return tag - Tag.SMALL_INTEGER;
    switch (tag) {
      case Tag.JOINED_STRING:
        return this.readJoinedString();
      case Tag.STRING:
        return readCountedText(memory);
      case Tag.INT32:
        return memory.view.getInt32(memory.skip(4), true);
      case Tag.FLOAT64:
        return memory.view.getFloat64(memory.skip(8), true);
      case Tag.KNOWN_SHAPE:
        return this.readShaped((this.shapes as Shape[])[memory.readCount()]);
      case Tag.NEW_SHAPE:
        return this.readShaped(this.readNewShape());
      case Tag.TRUE:
        return true;
      case Tag.FALSE:
        return false;
      case Tag.ARRAY:
        return this.readArray();
      case Tag.NULL:
        return null;
      case Tag.UNDEFINED:
        return undefined;
      default:
        return this.readRare(tag);
    }
  }

  private readRare(tag: number): unknown {
    const { memory } = this;
    switch (tag) {
      case Tag.OBJECT:
        return this.readFields({});
      case Tag.BARE_OBJECT:
        return this.readFields(Object.create(null));
      case Tag.BIGINT64:
        return memory.view.getBigInt64(memory.skip(8), true);
      case Tag.BIGINT: {
        const digits = readCountedText(memory);
        return digits[0] === '-' ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
      }
      case Tag.MAP: {
        const map = new Map();
        while (!skipTag(memory, Tag.END)) map.set(this.readValue(), this.readValue());
        return map;
      }
      case Tag.SET: {
        const set = new Set();
        while (!skipTag(memory, Tag.END)) set.add(this.readValue());
        return set;
      }
      case Tag.DATE:
        return new Date(memory.view.getFloat64(memory.skip(8), true));
      case Tag.REGEXP: {
        const pattern = new RegExp(this.readValue() as string, this.readValue() as string);
        pattern.lastIndex = this.readValue() as number;
        return pattern;
      }
      case Tag.ERROR:
        return this.readError();
      case Tag.BINARY:
        return readBinary(memory);
      case Tag.RESIZABLE:
        return readResizable(memory, this.readValue() as number, this.readValue() as boolean);
      default:
        throw new TypeError(`Shared memory must hold a value of the 'any' codec, got tag ${tag}`);
    }
  }

  private readJoinedString(): string {
    if (this.usedUnits === this.chunk.length) this.readChunk();
    const start = this.usedUnits;
    this.usedUnits = start + this.memory.readCount();
    return this.chunk.slice(start, this.usedUnits);
  }

  private readChunk(): void {
    const { memory } = this;
    const length = memory.view.getUint16(this.chunksEnd - 2, true);
    this.chunksEnd -= 2 + length;
    this.chunk = readText(memory, this.chunksEnd, length);
    this.usedUnits = 0;
  }

  private readNewShape(): Shape {
    const shape = readShape(this.memory);
    if (this.shapes === undefined) this.shapes = [shape];
    else this.shapes.push(shape);
    return shape;
  }

  private readShaped({ keys, hasInheritedKey, Blank }: Shape): object {
    const { memory } = this;
    const target = new (Blank as Blank)();
    for (let i = 0; i < keys.length; i++) {
      // The usual field comes first, as `readValue` is too large for V8 to inline.
      const value = skipTag(memory, Tag.JOINED_STRING) ? this.readJoinedString() : this.readValue();
      if (hasInheritedKey) define(target, keys[i], value);
      else target[keys[i]] = value;
    }
    return target;
  }

  private readFields(target: Record<string, unknown>): object {
    for (let left = this.memory.readCount(); left > 0; left--) {
      const key = readCountedName(this.memory);
      const value = this.readValue();
      if (isInherited(key)) define(target, key, value);
      else target[key] = value;
    }
    return target;
  }

  private readArray(): unknown[] {
    const { memory } = this;
    const length = memory.readCount();
    const items = new Array(length);
    for (let i = 0; i < length; i++) if (!skipTag(memory, Tag.HOLE)) items[i] = this.readValue();
    return items;
  }

  private readError(): Error {
    const kind = Tag.ERRORS[this.memory.bytes[this.memory.cursor++]];
    const fields: ErrorField[] = [];
    for (const isEnumerable of [false, true]) {
      for (const [key, value] of Object.entries(this.readValue() as object)) {
        fields.push([key, value, isEnumerable]);
      }
    }
    return buildError(kind, fields);
  }
}

function skipTag(memory: Memory, tag: number): boolean {
  if (memory.bytes[memory.cursor] !== tag) return false;
  memory.cursor++;
  return true;
}

function readCountedText(memory: Memory): string {
  const length = memory.readCount();
  return readText(memory, memory.skip(length), length);
}

function readBinary(memory: Memory): object {
  const type = Tag.BINARIES[memory.bytes[memory.cursor++]];
  const length = memory.readCount();
  const bytes = memory.slice(memory.skip(length), length);
  return type === 'Uint8Array' ? bytes : wrap(type, bytes.buffer, true);
}

function readResizable(memory: Memory, maxByteLength: number, tracksLength: boolean): object {
  skipTag(memory, Tag.BINARY);
  const type = Tag.BINARIES[memory.bytes[memory.cursor++]];
  const length = memory.readCount();
  const start = memory.skip(length);
  const buffer = new ArrayBuffer(length, { maxByteLength });
  new Uint8Array(buffer).set(memory.bytes.subarray(start, start + length));
  return wrap(type, buffer, tracksLength);
}

/** All of `buffer`, as one of `BINARIES`. */
function wrap(type: string, buffer: ArrayBuffer, tracksLength: boolean): object {
  if (type === 'ArrayBuffer') return buffer;
  if (type === 'Buffer') return globalThis.Buffer?.from(buffer) ?? new Uint8Array(buffer);
  const View: ViewType & { BYTES_PER_ELEMENT?: number } = Reflect.get(globalThis, type);
  if (tracksLength) return new View(buffer, 0);
  return new View(buffer, 0, buffer.byteLength / (View.BYTES_PER_ELEMENT ?? 1));
}
