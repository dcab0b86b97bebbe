import { CapacityError, type WaitOptions } from '@syncraft/core';
import {
  checkInteger,
  checkObject,
  checkWait,
  INSPECT,
  type InspectArguments,
  labelWait,
  show,
  WaitQueue,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import {
  generationOf,
  indexOf,
  isInUse,
  MAX_BLOCKS,
  nextGeneration,
  referenceTo,
  staleReference,
  strideOf,
} from './reference.js';

/** Bytes by which the slab grows: few enough to waste little, enough to make growth rare. */
const CHUNK_BYTES = 64 * 1024;

export interface SlabAllocatorOptions {
  /** Bytes in each block, up to 1 GiB. */
  blockSize: number;
  /** The most blocks in use at once; by default the limit, 4,194,304. */
  capacity?: number | undefined;
}

/**
 * Fixed-size blocks of bytes, named by number. It grows in chunks as needed, never moves a block
 * and never shrinks. A stale reference is refused until its block has been reused 2^30 times.
 */
export class SlabAllocator {
  /** Bytes in each block. */
  readonly blockSize: number;
  /** The most blocks in use at once. */
  readonly capacity: number;
  readonly #stride: number;
  readonly #chunkBlocks: number;
  readonly #chunks: ArrayBuffer[] = [];
  readonly #generations: number[] = [];
  readonly #free: number[] = [];
  readonly #waiters = new WaitQueue<number>();

  constructor(options: SlabAllocatorOptions) {
    const { blockSize, capacity = MAX_BLOCKS } = checkObject('options', options);
    warnUnknownOptions('SlabAllocator', options, ['blockSize', 'capacity']);
    this.#stride = strideOf(blockSize);
    this.blockSize = blockSize;
    this.capacity = checkInteger('capacity', capacity, 1, MAX_BLOCKS);
    this.#chunkBlocks = Math.min(Math.ceil(CHUNK_BYTES / this.#stride), capacity);
  }

  /** How many blocks are in use. */
  get size(): number {
    return this.#generations.length - this.#free.length;
  }

  /**
   * The reference of a block, or `undefined` if `capacity` blocks are in use. The block still holds
   * what its last user wrote.
   *
   * @throws CapacityError if the slab has to grow and there is no memory.
   */
  tryAllocate(): number | undefined {
    if (this.#free.length === 0 && !this.#grow()) return undefined;
    // Here and in `free`, the calls come before the changes, in case the stack overflows.
    const index = this.#free[this.#free.length - 1];
    const generation = nextGeneration(this.#generations[index]);
    const reference = referenceTo(index, generation);
    this.#free.pop();
    this.#generations[index] = generation;
    return reference;
  }

  /** `tryAllocate` that waits for a block, in arrival order. A cancelled call takes none. */
  async allocate(options?: WaitOptions): Promise<number> {
    checkWait(options);
    return (
      this.tryAllocate() ??
      (await this.#waiters.wait(undefined, labelWait(options, 'SlabAllocator.allocate')))
    );
  }

  /** Whether the reference names a block that is in use. */
  has(reference: number): boolean {
    const generation = this.#generations[indexOf(reference)];
    return generation === generationOf(reference) && isInUse(generation);
  }

  /**
   * A view of the block, not a copy. Do not use it after `free`.
   *
   * @throws HandleError if the reference is stale.
   */
  bytes(reference: number): Uint8Array<ArrayBuffer> {
    if (!this.has(reference)) throw staleReference(reference);
    const index = indexOf(reference);
    const chunk = this.#chunks[Math.floor(index / this.#chunkBlocks)];
    return new Uint8Array(chunk, (index % this.#chunkBlocks) * this.#stride, this.blockSize);
  }

  /**
   * Gives the block back.
   *
   * @throws HandleError if the reference is stale, as on a second `free`.
   */
  free(reference: number): void {
    if (!this.has(reference)) throw staleReference(reference);
    const index = indexOf(reference);
    const freed = nextGeneration(this.#generations[index]);
    const waiter = this.#waiters.first;
    const generation = waiter === undefined ? freed : nextGeneration(freed);
    if (waiter === undefined) this.#free.push(index);
    else this.#waiters.resolve(waiter, referenceTo(index, generation));
    this.#generations[index] = generation;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SlabAllocator';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { size, capacity, blockSize } = this;
    return show('SlabAllocator', { size, capacity, blockSize }, args);
  }

  /** Adds one free block, unless the slab is at its capacity. */
  #grow(): boolean {
    const index = this.#generations.length;
    if (index === this.capacity) return false;
    if (index === this.#chunks.length * this.#chunkBlocks) {
      const bytes = this.#chunkBlocks * this.#stride;
      try {
        this.#chunks.push(new ArrayBuffer(bytes));
      } catch (cause) {
        throw new CapacityError(`SlabAllocator could not get ${bytes} more bytes`, { cause });
      }
    }
    this.#generations.push(0);
    this.#free.push(index);
    return true;
  }
}
