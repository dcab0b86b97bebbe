import type { Memory } from '../memory.js';
import { type Blank, createBlank, define } from '../objects.js';
import { readText } from '../text.js';
import * as Tag from './format.js';
import { readKey } from './keys.js';

type Constructors<T> = Record<string, new (argument: never) => T>;

/** The most fields that V8 keeps inline for an empty constructor. */
const MAX_INLINE_FIELDS = 10;
/** A constructor for each number of fields. */
const blanks: Blank[] = [];

/** Reads the value at the cursor. */
export function readAny(memory: Memory): unknown {
  const tag = memory.bytes[memory.cursor++];
  if (tag >= Tag.SMALL_INTEGER) return tag - Tag.SMALL_INTEGER;
  switch (tag) {
    case Tag.STRING:
      return readCountedText(memory);
    case Tag.INT32:
      return memory.view.getInt32(memory.skip(4), true);
    case Tag.FLOAT64:
      return memory.view.getFloat64(memory.skip(8), true);
    case Tag.OBJECT:
      return readObject(memory);
    case Tag.TRUE:
      return true;
    case Tag.FALSE:
      return false;
    case Tag.ARRAY:
      return readArray(memory);
    case Tag.NULL:
      return null;
    case Tag.UNDEFINED:
      return undefined;
    default:
      return readRare(memory, tag);
  }
}

function readRare(memory: Memory, tag: number): unknown {
  switch (tag) {
    case Tag.BIGINT64:
      return memory.view.getBigInt64(memory.skip(8), true);
    case Tag.BIGINT: {
      const digits = readCountedText(memory);
      return digits[0] === '-' ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
    }
    case Tag.BARE_OBJECT:
      return readFields(memory, Object.create(null), memory.readCount());
    case Tag.MAP: {
      const map = new Map();
      while (!skipTag(memory, Tag.END)) map.set(readAny(memory), readAny(memory));
      return map;
    }
    case Tag.SET: {
      const set = new Set();
      while (!skipTag(memory, Tag.END)) set.add(readAny(memory));
      return set;
    }
    case Tag.DATE:
      return new Date(memory.view.getFloat64(memory.skip(8), true));
    case Tag.REGEXP: {
      const pattern = new RegExp(readAny(memory) as string, readAny(memory) as string);
      pattern.lastIndex = readAny(memory) as number;
      return pattern;
    }
    case Tag.ERROR:
      return readError(memory);
    case Tag.BINARY:
      return readBinary(memory);
    default:
      throw new TypeError(`Shared memory must hold a value of the 'any' codec, got tag ${tag}`);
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

function readObject(memory: Memory): object {
  const count = memory.readCount();
  const size = Math.min(count, MAX_INLINE_FIELDS);
  blanks[size] ??= createBlank();
  return readFields(memory, new blanks[size](), count);
}

function readFields(memory: Memory, target: Record<string, unknown>, count: number): object {
  for (let i = 0; i < count; i++) {
    const key = readKey(memory);
    const value = readAny(memory);
    if (key === '__proto__') define(target, key, value);
    else target[key] = value;
  }
  return target;
}

function readArray(memory: Memory): unknown[] {
  const items = [];
  for (let left = memory.readCount(); left > 0; left--) {
    if (skipTag(memory, Tag.HOLE)) items.length++;
    else items.push(readAny(memory));
  }
  return items;
}

function readError(memory: Memory): Error {
  const type = Tag.ERRORS[memory.bytes[memory.cursor++]];
  const error = new (globalThis as unknown as Constructors<Error>)[type]([] as never);
  for (const key of Object.getOwnPropertyNames(error)) Reflect.deleteProperty(error, key);
  for (const enumerable of [false, true]) {
    for (const [key, value] of Object.entries(readAny(memory) as object)) {
      define(error, key, value, enumerable);
    }
  }
  return error;
}

function readBinary(memory: Memory): object {
  const type = Tag.BINARIES[memory.bytes[memory.cursor++]];
  const length = memory.readCount();
  const bytes = memory.slice(memory.skip(length), length);
  if (type === 'Uint8Array') return bytes;
  if (type === 'ArrayBuffer') return bytes.buffer;
  if (type === 'Buffer') return globalThis.Buffer?.from(bytes.buffer) ?? bytes;
  return new (globalThis as unknown as Constructors<object>)[type](bytes.buffer as never);
}
