/** Fixed-length views of a buffer, from its first byte. Make a new one after the buffer grows. */
export class Memory {
  declare bytes: Uint8Array;
  declare words: Int32Array;
  declare view: DataView;
  /** Where a decoder reads next. It means nothing between calls. */
  declare cursor: number;

  constructor(buffer: ArrayBufferLike, byteLength: number = buffer.byteLength) {
    this.bytes = new Uint8Array(buffer, 0, byteLength);
    this.words = new Int32Array(buffer, 0, Math.floor(byteLength / 4));
    this.view = new DataView(buffer, 0, byteLength);
    this.cursor = 0;
  }

  /** A private copy of `length` bytes. */
  slice(offset: number, length: number): Uint8Array<ArrayBuffer> {
    return this.bytes.slice(offset, offset + length);
  }

  /** Reads at the cursor what `Scratch.writeCount` wrote. */
  readCount(): number {
    let byte = this.bytes[this.cursor++];
    let count = byte & 0x7f;
    for (let shift = 7; byte > 0x7f; shift += 7) {
      byte = this.bytes[this.cursor++];
      count |= (byte & 0x7f) << shift;
    }
    return count;
  }

  /** Moves the cursor past `length` bytes, and returns where they start. */
  skip(length: number): number {
    const start = this.cursor;
    this.cursor = start + length;
    return start;
  }
}
