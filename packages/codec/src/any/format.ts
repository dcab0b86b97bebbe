/*
 * A value is a tag byte and then its contents. "count" is LEB128, and "text" is a count and that
 * many bytes of text (text/format.ts). Nothing refers to another message, so any thread can decode
 * any message, at any time.
 *
 *   [ the value ][ last chunk ][ its bytes: uint16 ] ... [ first chunk ][ its bytes: uint16 ]
 *
 * Two devices spare the work of spelling out each character:
 *
 * - An object's field names are its shape. A message spells a shape once and then gives its number.
 *   Each thread caches the shapes that it has met, so spelling one is a copy and reading one is a
 *   comparison (shapes.ts).
 * - Short strings are joined into chunks, which take one native copy each. The chunks lie in reverse
 *   order at the end, where the decoder finds them without a pointer.
 *
 * The canonical styles use neither. The compact style pays for each chunk's length with bytes that
 * shapes have saved, so it is never longer than they are.
 */
export const UNDEFINED = 0;
export const NULL = 1;
export const FALSE = 2;
export const TRUE = 3;
/** Four bytes. */
export const INT32 = 4;
/** Eight bytes. */
export const FLOAT64 = 5;
/** Text. */
export const STRING = 6;
/** Eight bytes. */
export const BIGINT64 = 7;
/** Text: a sign if negative, and hexadecimal digits. */
export const BIGINT = 8;
/** A count, and for each field its key as text and then its value. */
export const OBJECT = 9;
/** Like `OBJECT`, with no prototype. */
export const BARE_OBJECT = 10;
/** A count, and that many values or `HOLE`s. */
export const ARRAY = 11;
export const HOLE = 12;
/** Keys and values in turn; then `END`. */
export const MAP = 13;
/** Values; then `END`. */
export const SET = 14;
export const END = 15;
/** Eight bytes of time. */
export const DATE = 16;
/** Three values: source, flags and `lastIndex`. */
export const REGEXP = 17;
/** An index into `ERRORS`, an `OBJECT` of hidden properties and one of enumerable properties. */
export const ERROR = 18;
/** An index into `BINARIES`, a count, and that many bytes. */
export const BINARY = 19;
/** A count, that many bytes of names (names.ts), and a value for each name. It numbers the shape. */
export const NEW_SHAPE = 20;
/** The number of one of this message's shapes, as a count, and a value for each of its names. */
export const KNOWN_SHAPE = 21;
/** A count of code units, which are the next ones in the chunks. */
export const JOINED_STRING = 22;
/** A value for `maxByteLength`, a boolean that says whether a view tracks the length, and a `BINARY`. */
export const RESIZABLE = 23;
/** This tag and those above it are the integers from 0. */
export const SMALL_INTEGER = 32;

export const ERRORS: readonly string[] = [
  'Error',
  'AggregateError',
  'EvalError',
  'RangeError',
  'ReferenceError',
  'SyntaxError',
  'TypeError',
  'URIError',
];

export const BINARIES: readonly string[] = [
  'ArrayBuffer',
  'Buffer',
  'DataView',
  'Int8Array',
  'Uint8Array',
  'Uint8ClampedArray',
  'Int16Array',
  'Uint16Array',
  'Int32Array',
  'Uint32Array',
  'Float16Array',
  'Float32Array',
  'Float64Array',
  'BigInt64Array',
  'BigUint64Array',
];
