import type { Coder, Scratch } from '@syncraft/codec/internal';
import { freezeDecoded } from './freeze.js';
import { checkFits, type SnapshotHandle } from './snapshot-region.js';
import { Snapshots } from './snapshots.js';

/** What a read gives where there is no value. */
export const UNSET: unique symbol = Symbol('unset');

/** Snapshots as values of a codec, decoded once for each change. */
export class SnapshotValue<T> {
  declare readonly snapshots: Snapshots;
  readonly coder: Coder<T>;
  /** The state of the value that the last `copy` returned. */
  state = 0;
  readonly #maxBytes: number;
  #cachedState = 0;
  #cached: T | undefined;
  #isSet = false;

  constructor(handle: SnapshotHandle<string, T>, coder: Coder<T>) {
    this.snapshots = new Snapshots(handle);
    this.coder = coder;
    this.#maxBytes = handle.maxBytes;
  }

  /** The state of the value that the last `load` returned. */
  get loadedState(): number {
    return this.#cachedState;
  }

  /** The frozen value that this object's readers share, or `ifUnset`. */
  load<U>(ifUnset: U): T | U {
    if (this.snapshots.state !== this.#cachedState) this.#refresh();
    return this.#isSet === true ? (this.#cached as T) : ifUnset;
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
    this.#cached = value === UNSET ? undefined : freezeDecoded(this.coder, value);
    this.#isSet = value !== UNSET;
    this.#cachedState = this.state;
  }
}
