import type { Coder, Scratch } from '@syncraft/codec/internal';
import { freezeDecoded } from './freeze.js';
import { checkFits, type SnapshotHandle } from './snapshot-region.js';
import { Snapshots } from './snapshots.js';

/** What a read gives where there is no value. */
export const UNSET: unique symbol = Symbol('unset');

/** Snapshots as values of a codec, decoded once for each change. */
export class SnapshotValue<T> {
  readonly snapshots: Snapshots;
  readonly coder: Coder<T>;
  /** The state of the value that the last `load` or `copy` returned. */
  state = 0;
  readonly #maxBytes: number;
  #cachedState = 0;
  #cached: T | typeof UNSET = UNSET;

  constructor(handle: SnapshotHandle<string, T>, coder: Coder<T>) {
    this.snapshots = new Snapshots(handle.buffer);
    this.coder = coder;
    this.#maxBytes = handle.maxBytes;
  }

  /** The frozen value that this object's readers share. */
  load(): T | typeof UNSET {
    if (this.snapshots.state !== this.#cachedState) this.#refresh();
    this.state = this.#cachedState;
    return this.#cached;
  }

  /** A value of the caller's own, which it may change. */
  copy(): T | typeof UNSET {
    const bytes = this.snapshots.read();
    // Noted first, since a custom decoder may call back in.
    const state = this.snapshots.readState;
    const value = bytes === undefined ? UNSET : this.coder.decode(bytes, 0, bytes.length);
    bytes?.release();
    this.state = state;
    return value;
  }

  /** Checks `value`, and gives bytes that fit a slot. */
  encode(value: T): Scratch {
    const bytes = this.coder.encode(value);
    checkFits(bytes.length, this.#maxBytes);
    return bytes;
  }

  /** Publishes `value`, and says whether it did: only if the state is `expected`, if given. */
  store(value: T, expected?: number): boolean {
    const bytes = this.encode(value);
    const isStored = this.snapshots.write(bytes, expected);
    bytes.release();
    return isStored;
  }

  #refresh(): void {
    const value = this.copy();
    this.#cached = value === UNSET ? UNSET : freezeDecoded(this.coder, value);
    this.#cachedState = this.state;
  }
}
