import { builtinName } from '../realms.js';
import { describe } from './arguments.js';
import {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  SyncraftError,
  TimeoutError,
} from './errors.js';

/*
 * An error crosses threads as its kind and its fields. The kind is its nearest class that every
 * thread has. The fields are its `name`, `message`, `stack` and `code` and all of its own, which
 * include `cause` and `errors`. A structured clone would drop most of them.
 *
 * `packError` makes those into data for `postMessage`, error-summary.ts cuts that data down for
 * memory of a fixed size, and the `'any'` codec writes them as bytes. All end in `buildError`.
 */

// Our classes go by their `code`, and the others by their name.
const OWN_TYPES = [
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  TimeoutError,
];
const BUILT_IN_KINDS = [
  'AggregateError',
  'DOMException',
  'Error',
  'EvalError',
  'RangeError',
  'ReferenceError',
  'SyntaxError',
  'TypeError',
  'URIError',
];

/** Levels of `cause` and `errors` to keep. It also ends a cycle. */
const MAX_DEPTH = 8;
/** Levels down to which an object that cannot be cloned keeps the fields that can. Below lie sockets. */
const SALVAGE_DEPTH = 1;

export const UNREADABLE = 'a value that throws when it is read';

export type ErrorField<V = unknown> = [key: string, value: V, isEnumerable: boolean];

/** A thrown value, as data that can be cloned. */
export type PackedError =
  | { value?: unknown }
  | { list: PackedError[] }
  | { record: ErrorField<PackedError>[] }
  | { kind: string; fields: ErrorField<PackedError>[] };

/** Names the nearest class of `value` that every thread has, or gives `undefined` if it is no error. */
function errorKind(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const own = value instanceof SyncraftError && OWN_TYPES.find((Type) => value instanceof Type);
  if (own) return own.code;
  for (let link = Object.getPrototypeOf(value); link !== null; link = Object.getPrototypeOf(link)) {
    const name = builtinName(link);
    if (BUILT_IN_KINDS.includes(name)) return name;
  }
  return undefined;
}

/** Also true for an error of another realm. */
export function isError(value: unknown): value is Error {
  return errorKind(value) !== undefined;
}

/** The keys of the fields that `buildError` needs to rebuild `error` as one of this kind. */
export function errorKeys(error: object, kind: string): string[] {
  const keys = Object.getOwnPropertyNames(error);
  // These may be on a prototype that stays behind. In Firefox, `stack` always is.
  for (const key of ['name', 'message', 'stack', 'code']) {
    if (keys.includes(key) || !(key in error)) continue;
    const given = key === 'name' ? kind : key === 'message' ? '' : undefined;
    if (readField(error, key) !== given) keys.push(key);
  }
  return keys;
}

/** An error of this kind whose own properties are exactly `fields`. */
export function buildError(kind: string, fields: readonly ErrorField[]): Error {
  const error = createWithoutStack(kind, fields);
  for (const key of Object.getOwnPropertyNames(error).reverse()) Reflect.deleteProperty(error, key);
  return defineFields(error, fields);
}

/** Never throws, but runs getters, so call it before taking a lock. */
export function packError(thrown: unknown): PackedError {
  return pack(thrown, 0);
}

export function unpackError(packed: PackedError): unknown {
  if ('kind' in packed) return buildError(packed.kind, packed.fields.map(unpackField));
  if ('record' in packed) return defineFields({}, packed.record.map(unpackField));
  return 'list' in packed ? packed.list.map(unpackError) : packed.value;
}

/** Packs `error` as one of this kind, whatever its class is. */
export function packAs(kind: string, error: object, depth: number): PackedError {
  const fields = errorKeys(error, kind).map(
    (key): ErrorField<PackedError> => [
      key,
      pack(readField(error, key), depth + 1),
      Object.prototype.propertyIsEnumerable.call(error, key),
    ],
  );
  return { kind, fields };
}

function pack(value: unknown, depth: number): PackedError {
  if (depth > MAX_DEPTH) return {};
  if (Object(value) !== value && typeof value !== 'symbol') return { value };
  try {
    if (Array.isArray(value)) return { list: Array.from(value, (item) => pack(item, depth + 1)) };
    const kind = errorKind(value);
    if (kind !== undefined) return packAs(kind, value as object, depth);
    return { value: structuredClone(value) };
  } catch {
    return salvage(value, depth);
  }
}

function salvage(value: unknown, depth: number): PackedError {
  try {
    if (typeof value !== 'object' || depth > SALVAGE_DEPTH) {
      return { value: `[${describe(value)}, which cannot be cloned]` };
    }
    // Descriptors, because it may have been a getter that threw.
    const fields = Object.entries(Object.getOwnPropertyDescriptors(value));
    return { record: fields.map(([key, field]) => [key, pack(field.value, depth + 1), true]) };
  } catch {
    return { value: UNREADABLE };
  }
}

/** A getter that throws costs the error only that field. */
function readField(error: object, key: string): unknown {
  try {
    return Reflect.get(error, key);
  } catch {
    return undefined;
  }
}

function unpackField([key, packed, isEnumerable]: ErrorField<PackedError>): ErrorField {
  return [key, unpackError(packed), isEnumerable];
}

function defineFields<T extends object>(target: T, fields: readonly ErrorField[]): T {
  for (const [key, value, enumerable] of fields) {
    Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
  }
  return target;
}

/** Capturing a stack is most of the cost of an error, and this one would be thrown away. */
function createWithoutStack(kind: string, fields: readonly ErrorField[]): Error {
  const limit = Error.stackTraceLimit;
  const canSkip = limit !== undefined && Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return create(kind, fields);
  } finally {
    if (canSkip) Error.stackTraceLimit = limit;
  }
}

function create(kind: string, fields: readonly ErrorField[]): Error {
  const Own = OWN_TYPES.find(({ code }) => code === kind);
  if (Own !== undefined) return new Own();
  // An audio worklet has no `DOMException`.
  const Type = (BUILT_IN_KINDS.includes(kind) && Reflect.get(globalThis, kind)) || Error;
  if (kind === 'AggregateError') return new Type([]);
  if (kind !== 'DOMException') return new Type();
  const text = (name: string) => fields.find(([key, v]) => key === name && typeof v === 'string');
  return new Type(text('message')?.[1], text('name')?.[1]);
}
