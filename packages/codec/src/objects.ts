import { builtinName } from '@syncraft/core/internal';

const OBJECT_PROTOTYPE = Object.prototype;

const TYPED_ARRAY = Object.getPrototypeOf(Uint8Array.prototype);

function typedArrayGetter<T>(key: PropertyKey): (this: unknown) => T {
  return Object.getOwnPropertyDescriptor(TYPED_ARRAY, key)?.get as () => T;
}

// The engine's own getters, which a subclass cannot override.
const getType = typedArrayGetter<string | undefined>(Symbol.toStringTag);
const getLength = typedArrayGetter<number>('length');
const getByteOffset = typedArrayGetter<number>('byteOffset');
const getBuffer = typedArrayGetter<ArrayBufferLike>('buffer');

export const lengthOf = (bytes: Uint8Array): number => getLength.call(bytes);
export const byteOffsetOf = (bytes: Uint8Array): number => getByteOffset.call(bytes);
export const bufferOf = (bytes: Uint8Array): ArrayBufferLike => getBuffer.call(bytes);

/** Whether `value` is what an object literal makes. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === OBJECT_PROTOTYPE || builtinName(prototype) === 'Object';
}

/** Also true for a `Buffer`, and for another realm's array. */
export function isBytes(value: unknown): value is Uint8Array {
  return getType.call(value) === 'Uint8Array';
}

/**
 * Whether a plain object inherits `key`. Assigning to it could then call a setter, as for
 * `__proto__`, or throw, as for `constructor` where the prototype is frozen. Use `define`.
 */
export function isInherited(key: string): boolean {
  return Object.hasOwn(OBJECT_PROTOTYPE, key);
}

export function define(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

/** How to write the step to a property in an error message: `.id` or `["first name"]`. */
export function stepTo(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** Makes empty plain objects. */
export type Blank = new () => Record<string, unknown>;

/**
 * Its objects cannot be told from `{}`, but V8 learns how many fields they get and keeps that many
 * inline, where `{}` has room for four. That halves the time to fill one.
 */
export function createBlank(): Blank {
  function Plain(): void {}
  Plain.prototype = OBJECT_PROTOTYPE;
  return Plain as unknown as Blank;
}

/** The fields that V8 makes room for with an empty constructor, and those that each parent adds. */
const INLINE_FIELDS = 10;
const INLINE_FIELDS_PER_PARENT = 2;
/** Objects with more fields share one constructor. */
const MAX_INLINE_FIELDS = 128;

const blanks = new Map<number, Blank>();

/** The constructor that all objects of this many fields share. V8 keeps the fields inline. */
export function blankFor(fields: number): Blank {
  const count = Math.min(fields, MAX_INLINE_FIELDS);
  let blank = blanks.get(count);
  if (blank === undefined) {
    blank = createBlank();
    if (count > INLINE_FIELDS) {
      Object.setPrototypeOf(blank, blankFor(count - INLINE_FIELDS_PER_PARENT));
    }
    blanks.set(count, blank);
  }
  return blank;
}
