import { builtinName } from '../realms.js';
import { describe } from './arguments.js';
import {
  type ErrorField,
  isError,
  type PackedError,
  packAs,
  packError,
  UNREADABLE,
  unpackError,
} from './error-transfer.js';

/** The most code units in what `summarizeError` returns. */
export const MAX_SUMMARY_UNITS = 8192;
/** Code units in JSON's longest escape. */
const ESCAPE_UNITS = 6;
/** Code units for the brackets, labels and kind round any one packed value. */
const FRAME_UNITS = 48;
/** Code units that an item of a long list gets, so that the first few are of use. */
const MIN_ITEM_UNITS = 512;
/** The fields that get room first. */
const MAIN_KEYS = ['message', 'stack', 'name', 'code'];

/**
 * What `packError` gives, as bounded JSON. Long text is cut, what finds no room is left out, and a
 * field that JSON cannot carry becomes its description. So does a thrown value with no `message`.
 * It never throws, but runs getters, so call it before taking a lock.
 */
export function summarizeError(thrown: unknown): string {
  try {
    return JSON.stringify(fit(packThrown(thrown), MAX_SUMMARY_UNITS));
  } catch {
    return JSON.stringify({ value: UNREADABLE });
  }
}

/** The error, or the description, that `summarizeError` wrote. */
export function reviveError(text: string): unknown {
  return unpackError(JSON.parse(text));
}

function packThrown(thrown: unknown): PackedError {
  if (isError(thrown)) return packError(thrown);
  if (typeof Object(thrown).message === 'string') return packAs('Error', thrown as object, 0);
  return { value: typeof thrown === 'string' ? thrown : describe(thrown) };
}

/** As much of `packed` as takes at most `room` code units in JSON, given at least `FRAME_UNITS`. */
function fit(packed: PackedError, room: number): PackedError {
  const inside = room - FRAME_UNITS;
  if ('kind' in packed) return { kind: packed.kind, fields: fitFields(packed.fields, inside) };
  if ('record' in packed) return { record: fitFields(packed.record, inside) };
  if ('list' in packed) return { list: fitList(packed.list, inside) };
  const { value } = packed;
  if (typeof value === 'string') return { value: cut(value, inside) };
  if (Array.isArray(value)) {
    return fit({ list: Array.from(value.slice(0, room), (item) => ({ value: item })) }, room);
  }
  if (value === undefined || value === null || typeof value === 'boolean') return packed;
  if (Number.isFinite(value) && !Object.is(value, -0)) return packed;
  if (isError(value)) return fit(packError(value), room);
  if (builtinName(Object.getPrototypeOf(value)) === 'Object') {
    const entries = Object.entries(value);
    return fit({ record: entries.map(([key, field]) => [key, { value: field }, true]) }, room);
  }
  return { value: cut(describe(value), inside) };
}

/** Each field may take half of what is left, so that one long field does not crowd out the rest. */
function fitFields(fields: ErrorField<PackedError>[], room: number): ErrorField<PackedError>[] {
  const main = MAIN_KEYS.flatMap((name) => fields.filter(([key]) => key === name));
  const queue = new Set([...main, ...fields]);
  const fitted = new Map<unknown, ErrorField<PackedError>>();
  let left = room;
  for (const field of queue) {
    const [key, packed, isEnumerable] = field;
    const isLast = fitted.size === fields.length - 1;
    const share = Math.floor((left - unitsOf([key, false]) - 1) / (isLast ? 1 : 2));
    if (share < FRAME_UNITS) continue;
    fitted.set(field, [key, fit(packed, share), isEnumerable]);
    left -= unitsOf(fitted.get(field));
  }
  return fields.map((field) => fitted.get(field)).filter((field) => field !== undefined);
}

function fitList(items: PackedError[], room: number): PackedError[] {
  const fitted: PackedError[] = [];
  for (let left = room, i = 0; i < items.length && left > FRAME_UNITS; i++) {
    const share = Math.max(Math.floor(left / (items.length - i)), MIN_ITEM_UNITS);
    fitted.push(fit(items[i], Math.min(share, left - 1)));
    left -= unitsOf(fitted[i]);
  }
  return fitted;
}

/** With the comma that follows it. */
function unitsOf(json: unknown): number {
  return JSON.stringify(json).length + 1;
}

function cut(text: string, room: number): string {
  let kept = text.slice(0, room);
  // Quotes and a comma are part of the frame.
  for (let over = unitsOf(kept) - 3 - room; over > 0; over = unitsOf(kept) - 3 - room) {
    kept = kept.slice(0, -Math.ceil(over / ESCAPE_UNITS));
  }
  return kept;
}
