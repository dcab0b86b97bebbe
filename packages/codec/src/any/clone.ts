import { builtinName } from '@syncraft/core/internal';
import { Scratch } from '../scratch.js';
import { FAST } from '../style.js';
import { BINARIES } from './format.js';
import { MAX_DEPTH } from './refusal.js';
import { writeAny } from './write.js';

/** Up to this many objects, a search of a list beats a `Set`, which has to hash each. */
const MAX_LISTED = 24;

/**
 * Encodes `value` for an `'any'` coder if it fits `maxBytes` and would come back just as from
 * `structuredClone`, and gives `undefined` otherwise. It never throws: `postMessage` then either
 * carries the value or gives the error that the caller should see.
 *
 * It runs getters twice, since telling them from fields costs more than encoding. For the same reason
 * it carries a proxy of plain data, which a clone refuses.
 */
export function tryEncodeClone(value: unknown, maxBytes: number): Scratch | undefined {
  try {
    if (!new CloneCheck(maxBytes).accepts(value, 0)) return undefined;
    const out = Scratch.take();
    writeAny(out, value, 'value', FAST, true);
    out.pad();
    if (out.length <= maxBytes) return out;
    out.release();
  } catch {
    // A getter threw, or gave something else the second time.
  }
  return undefined;
}

class CloneCheck {
  /** What is left of `maxBytes`, counting the least that each value can take. */
  declare private room: number;
  /** The objects below the root. A clone keeps their identity, which the codec does not. */
  declare private seen: object[] | Set<object> | undefined;

  constructor(maxBytes: number) {
    this.room = maxBytes;
    this.seen = undefined;
  }

  accepts(value: unknown, depth: number): boolean {
    if (typeof value === 'object' && value !== null) return this.acceptsObject(value, depth);
    this.room -= typeof value === 'string' ? 1 + value.length : 1;
    return this.room >= 0 && typeof value !== 'function' && typeof value !== 'symbol';
  }

  private acceptsObject(value: object, depth: number): boolean {
    if (--this.room < 0 || depth === MAX_DEPTH || (depth > 0 && !this.isNew(value))) return false;
    const prototype = Object.getPrototypeOf(value);
    if (Array.isArray(value))
      return prototype === Array.prototype && this.acceptsItems(value, depth);
    if (prototype === Object.prototype) {
      const fields = value as Record<string, unknown>;
      for (const key in fields) if (!this.accepts(fields[key], depth + 1)) return false;
      return true;
    }
    // The writer refuses a date with fields.
    if (prototype === Date.prototype) return true;
    return ArrayBuffer.isView(value) && this.acceptsView(value, builtinName(prototype));
  }

  private isNew(value: object): boolean {
    const { seen } = this;
    if (seen === undefined) {
      this.seen = [value];
    } else if (Array.isArray(seen)) {
      if (seen.includes(value)) return false;
      if (seen.push(value) > MAX_LISTED) this.seen = new Set(seen);
    } else {
      return seen.size < seen.add(value).size;
    }
    return true;
  }

  /** With no holes, more values than items can only be named properties. */
  private acceptsItems(items: unknown[], depth: number): boolean {
    if (items.length > this.room) return false;
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      if ((item === undefined && !(i in items)) || !this.accepts(item, depth + 1)) return false;
    }
    return Object.values(items).length === items.length;
  }

  /** A clone copies the whole buffer, shares a shared one, and makes a `Buffer` a `Uint8Array`. */
  private acceptsView(view: ArrayBufferView, type: string): boolean {
    if (type === 'Buffer' || !BINARIES.includes(type)) return false;
    const { buffer, byteLength } = view;
    this.room -= byteLength;
    return (
      this.room >= 0 &&
      byteLength > 0 &&
      byteLength === buffer.byteLength &&
      builtinName(Object.getPrototypeOf(buffer)) === 'ArrayBuffer' &&
      !(buffer as ArrayBuffer).resizable &&
      this.isNew(buffer)
    );
  }
}
