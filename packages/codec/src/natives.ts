import { builtinModule } from '@syncraft/core/internal';

type Write = (this: Uint8Array, text: string, offset: number, length: number) => number;
type Slice = (this: Uint8Array, start: number, end: number) => string;

/** The methods behind a `Buffer`'s `write` and `toString`. They work on any bytes, shared or not. */
interface TextNatives {
  readonly latin1Write: Write;
  readonly latin1Slice: Slice;
  readonly ucs2Write: Write;
  readonly ucs2Slice: Slice;
  readonly utf8Write: Write;
  readonly utf8Length: (text: string) => number;
  readonly isAscii: (bytes: Uint8Array) => boolean;
}

/** `undefined` in a browser, and on Deno, whose `Buffer` is slower than its `TextEncoder`. */
const buffers = 'Deno' in globalThis ? undefined : builtinModule('node:buffer');

/** Most of these are undocumented, so a runtime that lacks one gets the portable code. */
function findTextNatives(): TextNatives | undefined {
  if (buffers === undefined) return undefined;
  const { Buffer: NativeBuffer, isAscii } = buffers;
  const { latin1Write, latin1Slice, ucs2Write, ucs2Slice, utf8Write } = NativeBuffer.prototype;
  const methods = { latin1Write, latin1Slice, ucs2Write, ucs2Slice, utf8Write, isAscii };
  if (Object.values(methods).some((method) => typeof method !== 'function')) return undefined;
  return { ...methods, utf8Length: NativeBuffer.byteLength };
}

export const textNatives: TextNatives | undefined = findTextNatives();

/**
 * Node's `Buffer`. V8 copies shared memory a word at a time, or a byte at a time if the two sides
 * are aligned differently, but Node's `fill` is a real `memcpy`. Bun's engine needs no such help.
 */
export const NodeBuffer: typeof Buffer | undefined =
  'Bun' in globalThis ? undefined : buffers?.Buffer;
