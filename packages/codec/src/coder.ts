import { checkBoolean, describe, mismatch } from '@syncraft/core/internal';
import { readAny } from './any/read.js';
import { writeAny } from './any/write.js';
import { type Memory, setBytes } from './memory.js';
import { checkBigInt64, checkFloat64, checkInt32, checkUint32, isInt32 } from './numbers.js';
import {
  type Blank,
  bufferOf,
  createBlank,
  define,
  isBytes,
  isInherited,
  isPlain,
  lengthOf,
} from './objects.js';
import { Scratch } from './scratch.js';
import type { Codec, CodecForm, CodecName } from './spec.js';
import { CANONICAL, FAST, KEY, type Style } from './style.js';
import { readText } from './text/read.js';
import { rawTextSize, writeCountedText, writeRawText, writeText } from './text/write.js';

export type CoderKind = CodecName | 'record' | 'custom';

/** A record's field. Fields are stored in order, each variable one after the count of its bytes. */
export interface Field {
  readonly key: string;
  readonly coder: Coder;
}

const INT32 = 0;
const UINT32 = 1;
const FLOAT64 = 2;
const BIGINT64 = 3;
const BOOLEAN = 4;
const STRING = 5;
const BYTES = 6;
const ANY = 7;
const RECORD = 8;

/** In the order of the codes above. */
export const CODEC_NAMES: readonly CodecName[] = [
  'int32',
  'uint32',
  'float64',
  'bigint64',
  'boolean',
  'string',
  'bytes',
  'any',
];
const KINDS: readonly CoderKind[] = [...CODEC_NAMES, 'record', 'custom'];
const FIXED_SIZES = [4, 4, 8, 8, 1];

/** Up to this many bytes, a copy through a scratch costs no more than a direct one. */
const MAX_INDIRECT_BYTES = 64;

const hasOwn = Object.prototype.hasOwnProperty;

/**
 * A resolved codec. Every kind is this one class with a switch, so that a container's call sites
 * stay monomorphic however many codecs a program uses. Encodings are little-endian, need no
 * alignment and do not hold their own length.
 */
export class Coder<T = unknown> {
  readonly kind: CoderKind;
  /** What goes in a handle. */
  readonly form: CodecForm;
  /** Bytes in every encoding, or -1 if they vary. It can be 0, for an empty record. */
  readonly fixedSize: number = 0;
  /** Whether decoding runs the user's code, which may throw or call back in. */
  readonly hasCustom: boolean;
  readonly #code: number = 0;
  readonly #name: string;
  readonly #style: Style = 0;
  readonly #fields: readonly Field[];
  readonly #hasInheritedKey: boolean;
  readonly #custom: Codec<T> | undefined;
  readonly #Blank: Blank = createBlank();

  /** Use `createCoder` or `attachCoder`. */
  constructor(
    kind: CoderKind,
    name: string,
    style: Style,
    fields: readonly Field[] = [],
    custom?: Codec<T>,
  ) {
    this.kind = kind;
    this.#code = KINDS.indexOf(kind);
    this.#name = name;
    this.#style = style;
    this.#fields = fields;
    this.#hasInheritedKey = fields.some(({ key }) => isInherited(key));
    this.#custom = custom;
    this.hasCustom = kind === 'custom' || fields.some(({ coder }) => coder.hasCustom);
    if (kind === 'record') {
      const sizes = fields.map(({ coder }) => coder.fixedSize);
      this.form = Object.freeze(Object.fromEntries(fields.map((f) => [f.key, f.coder.form])));
      this.fixedSize = sizes.includes(-1) ? -1 : sizes.reduce((sum, size) => sum + size, 0);
    } else {
      this.form = kind;
      this.fixedSize = FIXED_SIZES[this.#code] ?? -1;
    }
  }

  /**
   * Checks and encodes `value` into a padded scratch, which the caller releases. It may run getters
   * and custom codecs, so call it before taking any lock.
   */
  encode(value: T): Scratch {
    const out = Scratch.take();
    if (this.#code === STRING && typeof value === 'string') writeText(out, value, this.#style);
    else if (this.#code === RECORD) this.#writeRecord(out, value, this.#style);
    else this.#write(out, value, this.#style);
    out.pad();
    return out;
  }

  /** Appends `value`, as for a batch. If it throws, `out` may end in part of the value. */
  write(out: Scratch, value: T): void {
    this.#write(out, value, this.#style);
  }

  /**
   * The bytes that `writeDirect` needs for `value`, or -1 if it must go through `encode`. Neither
   * call runs user code or refuses a value, so both may run under a lock.
   */
  directSize(value: T): number {
    if (this.#code === STRING) {
      return this.#style === FAST && typeof value === 'string' ? rawTextSize(value) : -1;
    }
    if (this.#code !== BYTES || !isBytes(value)) return -1;
    const length = lengthOf(value);
    // Another thread could grow the array between the two calls.
    return length <= MAX_INDIRECT_BYTES || 'growable' in bufferOf(value) ? -1 : length;
  }

  /** Copies `value` straight to `memory`. No user code may have run since `directSize` gave `size`. */
  writeDirect(value: T, memory: Memory, offset: number, size: number): void {
    if (typeof value === 'string') writeRawText(value, memory.bytes, offset, size);
    else setBytes(memory.bytes, offset, value as Uint8Array, size);
  }

  /**
   * Builds a fresh value that keeps no view of `memory`. The bytes must be exactly one encoding that
   * nobody is changing: an optimistic reader appends them to a scratch and verifies them first. Only
   * `'string'`, `'bytes'` and fixed sizes are safe on torn bytes, which give a wrong value and no more.
   */
  decode(memory: Memory, offset: number, length: number): T {
    return this.#read(memory, offset, length) as T;
  }

  /**
   * Equality by content, for compare-and-swap: `Object.is` on primitives, an object's fields in any
   * order, a custom codec's bytes. It throws if either value cannot be encoded.
   */
  equals(a: T, b: T): boolean {
    const first = Scratch.take();
    const second = Scratch.take();
    const style = this.#style === KEY ? KEY : CANONICAL;
    this.#write(first, a, style);
    this.#write(second, b, style);
    const isEqual = first.matches(second, 0, second.length);
    first.release();
    second.release();
    return isEqual;
  }

  #write(out: Scratch, value: unknown, style: Style): void {
    const name = this.#name;
    switch (this.#code) {
      case INT32:
        out.writeInt32(checkInt32(name, style === KEY && value === 0 ? 0 : value));
        break;
      case UINT32:
        out.writeInt32(checkUint32(name, style === KEY && value === 0 ? 0 : value));
        break;
      case FLOAT64:
        out.writeFloat64(checkFloat64(name, style === KEY && value === 0 ? 0 : value));
        break;
      case BIGINT64: {
        const offset = out.extend(8);
        out.view.setBigInt64(offset, checkBigInt64(name, value), true);
        break;
      }
      case BOOLEAN:
        out.writeByte(checkBoolean(name, value) ? 1 : 0);
        break;
      case STRING:
        if (typeof value !== 'string') throw new TypeError(mismatch(name, 'a string', value));
        writeText(out, value, style);
        break;
      case BYTES:
        if (!isBytes(value)) throw new TypeError(mismatch(name, 'a Uint8Array', value));
        out.writeBytes(value);
        break;
      case ANY:
        writeAny(out, value, name, style);
        break;
      case RECORD:
        this.#writeRecord(out, value, style);
        break;
      default:
        this.#writeCustom(out, value as T);
    }
  }

  #writeCustom(out: Scratch, value: T): void {
    const bytes = (this.#custom as Codec<T>).encode(value);
    if (!isBytes(bytes)) {
      throw new TypeError(mismatch(`the result of ${this.#name}'s encode`, 'a Uint8Array', bytes));
    }
    out.writeBytes(bytes);
  }

  #writeRecord(out: Scratch, value: unknown, style: Style): void {
    if (!isPlain(value)) throw new TypeError(mismatch(this.#name, 'a plain object', value));
    const fields = this.#fields;
    let done = 0;
    // V8 reads `value[key]` by position inside `for…in`, however many shapes pass through here.
    for (const key in value) {
      if (done === fields.length || key !== fields[done].key || !hasOwn.call(value, key)) {
        this.#writeReordered(out, value, done, style);
        return;
      }
      fields[done++].coder.#writeField(out, value[key], style);
    }
    if (done < fields.length) this.#writeReordered(out, value, done, style);
  }

  #writeReordered(out: Scratch, value: Record<string, unknown>, done: number, style: Style) {
    const fields = this.#fields;
    const keys = Object.keys(value);
    for (const key of keys) {
      if (!hasOwn.call(this.form, key)) throw this.#badFields(`with ${describe(key)} too`);
    }
    if (keys.length < fields.length) {
      const missing = fields.find(({ key }) => !keys.includes(key));
      throw this.#badFields(`without ${describe(missing?.key)}`);
    }
    for (let i = done; i < fields.length; i++) {
      fields[i].coder.#writeField(out, value[fields[i].key], style);
    }
  }

  #badFields(found: string): TypeError {
    const keys = this.#fields.map(({ key }) => key).join(', ');
    return new TypeError(
      `${this.#name} must have exactly the fields { ${keys} }, got an object ${found}`,
    );
  }

  #writeField(out: Scratch, value: unknown, style: Style): void {
    // The usual fields come first, as `#write` is too large for V8 to inline.
    const code = this.#code;
    if (code === INT32 && isInt32(value)) {
      out.writeInt32(value);
    } else if (code === STRING && typeof value === 'string') {
      writeCountedText(out, value, style);
    } else if (code === FLOAT64 && typeof value === 'number' && value !== 0) {
      out.writeFloat64(value);
    } else if (code === BOOLEAN && typeof value === 'boolean') {
      out.writeByte(value ? 1 : 0);
    } else if (this.fixedSize >= 0) {
      this.#write(out, value, style);
    } else {
      const start = out.extend(1);
      this.#write(out, value, style);
      out.fillCount(start);
    }
  }

  #read(memory: Memory, offset: number, length: number): unknown {
    switch (this.#code) {
      case INT32:
        return memory.view.getInt32(offset, true);
      case UINT32:
        return memory.view.getUint32(offset, true);
      case FLOAT64:
        return memory.view.getFloat64(offset, true);
      case BIGINT64:
        return memory.view.getBigInt64(offset, true);
      case BOOLEAN:
        return memory.bytes[offset] !== 0;
      case STRING:
        return readText(memory, offset, length);
      case BYTES:
        return memory.slice(offset, length);
      case ANY:
        return readAny(memory, offset, length);
      case RECORD:
        return this.#readRecord(memory, offset);
      default:
        return (this.#custom as Codec<T>).decode(memory.slice(offset, length));
    }
  }

  #readRecord(memory: Memory, start: number): object {
    const fields = this.#fields;
    const record = new this.#Blank();
    let offset = start;
    for (let i = 0; i < fields.length; i++) {
      const { key, coder } = fields[i];
      let length = coder.fixedSize;
      if (length < 0) {
        memory.cursor = offset;
        length = memory.readCount();
        offset = memory.cursor;
      }
      const value = coder.#read(memory, offset, length);
      if (this.#hasInheritedKey) define(record, key, value);
      else record[key] = value;
      offset += length;
    }
    return record;
  }
}
