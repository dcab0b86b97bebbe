import { createCoder, type Memory, type Scratch, tryEncodeClone } from '@syncraft/codec/internal';

/** The most bytes of a value that goes through shared memory. Past it, `postMessage` is as fast. */
export const MAX_PAYLOAD_BYTES = 256 * 1024;

/** How a payload is encoded. Each indexes `CODERS`. */
const ANY = 0;
const TEXT = 1;
const BYTES = 2;
export const FORMAT_BITS = 2;

const CODERS = (['any', 'string', 'bytes'] as const).map((codec) =>
  createCoder<unknown>('value', codec, { prefer: 'speed' }),
);

/**
 * An argument or a result on its way into shared memory. It comes out just as a structured clone
 * would give it, so a task cannot tell which way its argument came.
 */
export class Payload {
  declare readonly format: number;
  declare readonly length: number;
  /** The encoded bytes; or text or bytes, which are written with no copy in between. */
  declare private readonly source: unknown;

  private constructor(format: number, length: number, source: unknown) {
    this.format = format;
    this.length = length;
    this.source = source;
  }

  /** Gives `undefined` for a value that only `postMessage` carries. Write the result at once. */
  static of(value: unknown): Payload | undefined {
    if (typeof value === 'string' && value.length > MAX_PAYLOAD_BYTES) return undefined;
    const format = typeof value === 'string' ? TEXT : isWholeBytes(value) ? BYTES : ANY;
    const length = format === ANY ? -1 : CODERS[format].directSize(value);
    if (length > MAX_PAYLOAD_BYTES) return undefined;
    if (length >= 0) return new Payload(format, length, value);
    const encoded = tryEncodeClone(value, MAX_PAYLOAD_BYTES);
    return encoded && new Payload(ANY, encoded.length, encoded);
  }

  static read(format: number, memory: Memory, offset: number, length: number): unknown {
    return CODERS[format].decode(memory, offset, length);
  }

  /** It can be written once. */
  writeTo(memory: Memory, offset: number): void {
    if (this.format === ANY) {
      (this.source as Scratch).copyTo(memory, offset);
      (this.source as Scratch).release();
    } else {
      CODERS[this.format].writeDirect(this.source, memory, offset, this.length);
    }
  }
}

/** A clone of any other view brings along the rest of its buffer, or shares it, or can be resized. */
function isWholeBytes(value: unknown): boolean {
  if (!ArrayBuffer.isView(value) || !(value instanceof Uint8Array)) return false;
  const { buffer, length } = value;
  return (
    length > 0 && buffer instanceof ArrayBuffer && length === buffer.byteLength && !buffer.resizable
  );
}
