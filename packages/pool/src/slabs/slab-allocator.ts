import { CapacityError, type WaitOptions } from '@syncraft/core';
import {
  checkInteger,
  checkObject,
  checkWait,
  INSPECT,
  type InspectArguments,
  show,
  WaitQueue,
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
 * and never shrinks.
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
    const index = this.#free.pop() ?? this.#grow();
    return index === undefined ? undefined : this.#use(index);
  }

  /** `tryAllocate` that waits for a block, in arrival order. A cancelled call takes none. */
  async allocate(options?: WaitOptions): Promise<number> {
    checkWait(options);
    return this.tryAllocate() ?? (await this.#waiters.wait(undefined, options));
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
    this.#generations[index] = nextGeneration(this.#generations[index]);
    const waiter = this.#waiters.first;
    if (waiter === undefined) this.#free.push(index);
    else this.#waiters.resolve(waiter, this.#use(index));
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { size, capacity, blockSize } = this;
    return show('SlabAllocator', { size, capacity, blockSize }, args);
  }

  #use(index: number): number {
    this.#generations[index] = nextGeneration(this.#generations[index]);
    return referenceTo(index, this.#generations[index]);
  }

  #grow(): number | undefined {
    const index = this.#generations.length;
    if (index === this.capacity) return undefined;
    if (index % this.#chunkBlocks === 0) {
      const bytes = this.#chunkBlocks * this.#stride;
      try {
        this.#chunks.push(new ArrayBuffer(bytes));
      } catch (cause) {
        throw new CapacityError(`SlabAllocator could not get ${bytes} more bytes`, { cause });
      }
    }
    this.#generations.push(0);
    return index;
  }
}
