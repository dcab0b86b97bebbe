import { builtinModule, builtinName } from '@syncraft/core/internal';
import { Scratch } from '../scratch.js';
import { FAST } from '../style.js';
import { BINARIES } from './format.js';
import { MAX_DEPTH } from './refusal.js';
import { writeAny } from './write.js';

/** Only these can tell a proxy without running its traps. A browser has none. */
const types = builtinModule('node:util')?.types;

/**
 * Encodes `value` for an `'any'` coder if it fits `maxBytes` and would come back just as from
 * `structuredClone`, and gives `undefined` otherwise. It runs no user code and refuses nothing by
 * throwing, so falling back on `postMessage` is cheap and runs each getter once.
 */
export function tryEncodeClone(value: unknown, maxBytes: number): Scratch | undefined {
  if (!new CloneCheck(maxBytes).accepts(value, 0)) return undefined;
  const out = Scratch.take();
  writeAny(out, value, 'value', FAST, true);
  out.pad();
  if (out.length <= maxBytes) return out;
  out.release();
  return undefined;
}

class CloneCheck {
  /** What is left of `maxBytes`, counting the least that each value can take. */
  #room: number;
  /** The objects below the root. A clone keeps their identity, which the codec does not. */
  #seen: Set<object> | undefined;

  constructor(maxBytes: number) {
    this.#room = maxBytes;
  }

  accepts(value: unknown, depth: number): boolean {
    this.#room -= typeof value === 'string' ? 1 + value.length : 1;
    if (this.#room < 0 || typeof value === 'function' || typeof value === 'symbol') return false;
    if (typeof value !== 'object' || value === null) return true;
    if (types === undefined || types.isProxy(value) || depth === MAX_DEPTH) return false;
    if (depth > 0 && !this.#isNew(value)) return false;
    const prototype = Object.getPrototypeOf(value);
    if (Array.isArray(value)) {
      return prototype === Array.prototype && this.#acceptsItems(value, depth);
    }
    if (prototype === Object.prototype) return this.#acceptsFields(value, depth);
    if (prototype === Date.prototype) return types.isDate(value) && Object.keys(value).length === 0;
    return ArrayBuffer.isView(value) && this.#acceptsView(value, builtinName(prototype));
  }

  #isNew(value: object): boolean {
    this.#seen ??= new Set();
    return this.#seen.size < this.#seen.add(value).size;
  }

  #acceptsFields(value: object, depth: number): boolean {
    for (const key of Object.keys(value)) if (!this.#acceptsField(value, key, depth)) return false;
    return true;
  }

  #acceptsItems(items: unknown[], depth: number): boolean {
    if (items.length > this.#room) return false;
    for (let i = 0; i < items.length; i++) if (!this.#acceptsField(items, i, depth)) return false;
    return Object.keys(items).length === items.length;
  }

  #acceptsField(parent: object, key: string | number, depth: number): boolean {
    const field = Object.getOwnPropertyDescriptor(parent, key);
    return field?.enumerable === true && 'value' in field && this.accepts(field.value, depth + 1);
  }

  /** A clone copies the whole buffer, shares a shared one, and makes a `Buffer` a `Uint8Array`. */
  #acceptsView(view: ArrayBufferView, type: string): boolean {
    if (type === 'Buffer' || !BINARIES.includes(type)) return false;
    const { buffer, byteLength } = view;
    this.#room -= byteLength;
    return (
      this.#room >= 0 &&
      byteLength > 0 &&
      byteLength === buffer.byteLength &&
      types?.isArrayBuffer(buffer) === true &&
      !buffer.resizable &&
      this.#isNew(buffer)
    );
  }
}
