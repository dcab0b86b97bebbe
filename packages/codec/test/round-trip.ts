import { createCoder, Memory } from '@syncraft/codec/internal';
import fc from 'fast-check';

/** An odd offset, since no encoding may need alignment. */
const OFFSET = 3;

/** Carries a value through shared memory that ends where it does, and then spoils that memory. */
export function roundTrip(spec, value, options?) {
  const coder = createCoder('value', spec, options);
  const bytes = coder.encode(value);
  const { length } = bytes;
  const memory = new Memory(new SharedArrayBuffer(OFFSET + length));
  bytes.copyTo(memory, OFFSET);
  bytes.release();
  const decoded = coder.decode(memory, OFFSET, length);
  memory.bytes.fill(0xaa);
  return decoded;
}

export function bytesOf(coder, value) {
  const bytes = coder.encode(value);
  return [...bytes.slice(0, bytes.length)];
}

const EDGE_UNITS = [
  0, 0x7f, 0x80, 0x7ff, 0x800, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xfeff, 0xfffd, 0xffff,
];
const unit = fc
  .oneof(fc.nat(0xffff), fc.constantFrom(...EDGE_UNITS))
  .map((code) => String.fromCharCode(code));

/** ASCII, well-formed and arbitrary strings, on both sides of each length where the code changes path. */
export const anyString = fc.oneof(
  ...['binary-ascii', 'binary', unit].flatMap((unit) =>
    [12, 150].map((maxLength) => fc.string({ unit, maxLength, size: 'max' })),
  ),
);
