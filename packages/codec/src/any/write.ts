import { isInt32 } from '../numbers.js';
import { builtinName, define, stepTo } from '../objects.js';
import type { Scratch } from '../scratch.js';
import { writeCountedText } from '../text.js';
import * as Tag from './format.js';
import { MAX_DEPTH, Refusal } from './refusal.js';

/** `'sorted'` orders each object's fields by name. `'key'` also writes -0 as 0. */
export type Mode = 'exact' | 'sorted' | 'key';

const DATA =
  "data that the 'any' codec carries (no function, symbol, class instance or shared buffer)";
const KEY = 'usable as a key (a primitive, or an array, plain object, Date or binary data)';

const OBJECT_PROTOTYPE = Object.prototype;
const hasOwn = Object.prototype.hasOwnProperty;

export function writeAny(out: Scratch, value: unknown, name: string, mode: Mode): void {
  try {
    writeValue(out, value, mode, 0);
  } catch (error) {
    throw error instanceof Refusal ? error.toError(name) : error;
  }
}

function writeValue(out: Scratch, value: unknown, mode: Mode, depth: number): void {
  if (typeof value === 'string') {
    out.writeByte(Tag.STRING);
    writeCountedText(out, value);
  } else if (typeof value === 'number') {
    writeNumber(out, value === 0 && mode === 'key' ? 0 : value);
  } else if (typeof value === 'boolean') {
    out.writeByte(value ? Tag.TRUE : Tag.FALSE);
  } else if (typeof value === 'object') {
    if (value === null) out.writeByte(Tag.NULL);
    else writeObject(out, value, mode, depth + 1);
  } else if (value === undefined) {
    out.writeByte(Tag.UNDEFINED);
  } else if (typeof value === 'bigint') {
    writeBigInt(out, value);
  } else {
    throw new Refusal(value, DATA);
  }
}

function writeNumber(out: Scratch, value: number): void {
  if (!isInt32(value)) {
    out.writeByte(Tag.FLOAT64);
    out.writeFloat64(value);
  } else if (value >= 0 && value <= 0xff - Tag.SMALL_INTEGER) {
    out.writeByte(Tag.SMALL_INTEGER + value);
  } else {
    out.writeByte(Tag.INT32);
    out.writeInt32(value);
  }
}

function writeBigInt(out: Scratch, value: bigint): void {
  if (BigInt.asIntN(64, value) === value) {
    out.writeByte(Tag.BIGINT64);
    const offset = out.extend(8);
    out.view.setBigInt64(offset, value, true);
  } else {
    out.writeByte(Tag.BIGINT);
    writeCountedText(out, value.toString(16));
  }
}

function writeObject(out: Scratch, value: object, mode: Mode, depth: number): void {
  if (depth > MAX_DEPTH) throw new Refusal(value);
  const prototype = Object.getPrototypeOf(value);
  if (prototype === OBJECT_PROTOTYPE) writeFields(out, Tag.OBJECT, value, mode, depth);
  else if (prototype === Array.prototype && Array.isArray(value))
    writeArray(out, value, mode, depth);
  else if (prototype === null) writeFields(out, Tag.BARE_OBJECT, value, mode, depth);
  else writeInstance(out, value, mode, depth);
}

function writeFields(out: Scratch, tag: number, value: object, mode: Mode, depth: number): void {
  const fields = value as Record<string, unknown>;
  let current = '';
  let count = 0;
  refuseSymbolKeys(value);
  out.writeByte(tag);
  const start = out.extend(1);
  try {
    if (mode === 'exact') {
      // V8 reads `fields[key]` by position inside `for…in`, however many shapes pass through here.
      for (const key in fields) {
        if (!hasOwn.call(fields, key)) continue;
        current = key;
        writeCountedText(out, key);
        writeValue(out, fields[key], mode, depth);
        count++;
      }
    } else {
      for (current of Object.keys(fields).sort()) {
        writeCountedText(out, current);
        writeValue(out, fields[current], mode, depth);
        count++;
      }
    }
  } catch (error) {
    throw Refusal.within(error, value, stepTo(current));
  }
  out.fillCount(start, count);
}

function writeArray(out: Scratch, items: unknown[], mode: Mode, depth: number): void {
  const length = items.length;
  // Refuses a vast sparse array before walking it.
  out.reserve(length);
  out.writeByte(Tag.ARRAY);
  out.writeCount(length);
  let holes = 0;
  let i = 0;
  try {
    for (; i < length; i++) {
      const item = items[i];
      if (item === undefined && !(i in items)) {
        out.writeByte(Tag.HOLE);
        holes++;
      } else {
        writeValue(out, item, mode, depth);
      }
    }
  } catch (error) {
    throw Refusal.within(error, items, `[${i}]`);
  }
  refuseNamedProperties(items, length - holes);
}

function refuseSymbolKeys(value: object): void {
  const symbols = Object.getOwnPropertySymbols(value);
  for (let i = 0; i < symbols.length; i++) {
    if (OBJECT_PROTOTYPE.propertyIsEnumerable.call(value, symbols[i])) {
      throw new Refusal(symbols[i], 'keyed by strings alone');
    }
  }
}

/** Only the contents of an array, a date or a collection come back, so it may have nothing else. */
function refuseNamedProperties(value: object, items: number): void {
  // Counting values spares making a string of each index.
  if (Object.values(value).length > items) {
    throw new Refusal(Object.keys(value)[items], 'without named properties');
  }
}

function writeInstance(out: Scratch, value: object, mode: Mode, depth: number): void {
  const type = builtinName(value);
  if (type === 'Object') {
    writeFields(out, Tag.OBJECT, value, mode, depth);
  } else if (type === 'Array' && Array.isArray(value)) {
    writeArray(out, value, mode, depth);
  } else if (type === 'Date') {
    refuseNamedProperties(value, 0);
    out.writeByte(Tag.DATE);
    out.writeFloat64((value as Date).getTime());
  } else if (Tag.BINARIES.includes(type)) {
    writeBinary(out, type, value as ArrayBuffer | ArrayBufferView);
  } else if (mode === 'key') {
    throw new Refusal(value, KEY);
  } else if (type === 'Map' || type === 'Set') {
    refuseNamedProperties(value, 0);
    writeCollection(out, type === 'Map', value as Map<unknown, unknown>, mode, depth);
  } else if (type === 'RegExp') {
    const { source, flags, lastIndex } = value as RegExp;
    refuseNamedProperties(value, 0);
    out.writeByte(Tag.REGEXP);
    for (const part of [source, flags, lastIndex]) writeValue(out, part, mode, depth);
  } else if (Tag.ERRORS.includes(type)) {
    writeError(out, type, value as Error, mode, depth);
  } else {
    throw new Refusal(value, DATA);
  }
}

function writeBinary(out: Scratch, type: string, value: ArrayBuffer | ArrayBufferView): void {
  const bytes = ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
  out.writeByte(Tag.BINARY);
  out.writeByte(Tag.BINARIES.indexOf(type));
  out.writeCount(bytes.length);
  out.writeBytes(bytes);
}

function writeCollection(
  out: Scratch,
  isMap: boolean,
  collection: Map<unknown, unknown> | Set<unknown>,
  mode: Mode,
  depth: number,
): void {
  out.writeByte(isMap ? Tag.MAP : Tag.SET);
  let index = 0;
  let part = '';
  try {
    for (const [key, value] of collection.entries()) {
      part = 'keys';
      if (isMap) writeValue(out, key, mode, depth);
      part = 'values';
      writeValue(out, value, mode, depth);
      index++;
    }
  } catch (error) {
    throw Refusal.within(error, collection, `.${part}()[${index}]`);
  }
  out.writeByte(Tag.END);
}

function writeError(out: Scratch, type: string, error: Error, mode: Mode, depth: number): void {
  const hidden = {};
  // Firefox keeps `stack` on the prototype.
  for (const key of new Set(['stack', ...Object.getOwnPropertyNames(error)])) {
    if (key in error && !OBJECT_PROTOTYPE.propertyIsEnumerable.call(error, key)) {
      define(hidden, key, error[key as keyof Error]);
    }
  }
  out.writeByte(Tag.ERROR);
  out.writeByte(Tag.ERRORS.indexOf(type));
  writeFields(out, Tag.OBJECT, hidden, mode, depth);
  writeFields(out, Tag.OBJECT, error, mode, depth);
}
