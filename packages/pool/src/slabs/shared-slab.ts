import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  checkBoolean,
  checkInteger,
  checkObject,
  checkSync,
  checkWait,
  createRegion,
  Futex,
  HEADER_WORDS,
  INSPECT,
  type InspectArguments,
  LINE_WORDS,
  labelWait,
  OWN_TAG,
  PENDING,
  show,
  tagOf,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { FreeTree, NONE } from './free-tree.js';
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

/*
 * Layout, each part on its own cache line:
 *
 *   header, BLOCK_SIZE, CAPACITY, FUTEX   Int32 words
 *   the free tree                         Int32 words, see free-tree.ts
 *   a state for each block                Int64: claimant's tag << 32 | generation
 *   the blocks
 *
 * Allocating, claiming and freeing are each one compare-and-swap on the block's state, so they are
 * lock-free, and a thread that dies has done all of one or none of it.
 *
 * `allocate` walks down the free tree to a block and swaps its state. `free` swaps the state back,
 * marks the block's path in the tree, and wakes the futex.
 *
 * No wake-up is lost: a waiter sleeps only after it has found the tree's root empty, and a free marks
 * the tree before it wakes the futex. If the thread dies between those steps, `recover` does the rest.
 */
const LAYOUT = { kind: 'SharedSlab', version: 1 } as const;
const BLOCK_SIZE = HEADER_WORDS;
const CAPACITY = HEADER_WORDS + 1;
const FUTEX = HEADER_WORDS + 2;
const LINE_BYTES = 4 * LINE_WORDS;

const SETTLED = Promise.resolve();

export interface SharedSlabOptions {
  /** Bytes in each block, up to 1 GiB. */
  blockSize: number;
  /** How many blocks there are, up to 4,194,304. */
  capacity: number;
}

export interface AllocateOptions {
  /** Claims the block for this thread in the same step; see `SharedSlab.claim`. */
  claim?: boolean | undefined;
}

export interface SharedSlabHandle extends Handle<'SharedSlab'> {}

/**
 * Fixed-size blocks of shared memory, named by number. One thread fills a block and sends its
 * reference, a safe integer that fits the `'float64'` codec; another reads the block and frees it.
 * A stale reference is refused until its block has been reused 2^30 times.
 */
export class SharedSlab {
  /** Plain data that `SharedSlab.from` attaches to in another thread. */
  readonly handle: SharedSlabHandle;
  /** Bytes in each block. */
  readonly blockSize: number;
  /** How many blocks there are. */
  readonly capacity: number;
  readonly #stride: number;
  readonly #blocksAt: number;
  readonly #states: BigInt64Array;
  readonly #tree: FreeTree;
  readonly #futex: Futex;
  /** Blocks whose `free` was cut short before it had marked the tree and woken the waiters. */
  readonly #unmarked: number[] = [];

  constructor(options: SharedSlabOptions) {
    const isNew = !(options instanceof Attachment);
    this.handle = options instanceof Attachment ? options.handle : createSlab(options);
    const { buffer } = this.handle;
    const header = new Int32Array(buffer, 0, LINE_WORDS);
    this.blockSize = header[BLOCK_SIZE];
    this.capacity = header[CAPACITY];
    const { treeWords, statesAt, blocksAt } = measure(this.capacity);
    this.#stride = strideOf(this.blockSize);
    this.#blocksAt = blocksAt;
    this.#states = new BigInt64Array(buffer, statesAt, this.capacity);
    this.#tree = new FreeTree(new Int32Array(buffer, LINE_BYTES, treeWords));
    this.#futex = new Futex(header, FUTEX, 'fifo');
    if (isNew) this.#tree.fill(this.capacity);
  }

  /** Attaches to another thread's slab. Throws `HandleError` for any other handle. */
  static from(handle: SharedSlabHandle): SharedSlab {
    return new SharedSlab(new Attachment(LAYOUT, handle) as never);
  }

  /** How many blocks are in use. It counts them, and is exact only while no thread changes any. */
  get size(): number {
    let size = 0;
    for (let index = 0; index < this.capacity; index++) {
      if (isInUse(generationIn(Atomics.load(this.#states, index)))) size++;
    }
    return size;
  }

  /**
   * The reference of a block, or `undefined` if none is free or this object's `allocate` calls are
   * waiting for one. The block still holds what its last user wrote.
   */
  tryAllocate(options?: AllocateOptions): number | undefined {
    const take = this.#taker(options);
    if (this.#unmarked.length > 0) this.#finishFrees();
    const reference = this.#futex.queued > 0 ? NONE : this.#tree.search(take);
    return reference === NONE ? undefined : reference;
  }

  /**
   * `tryAllocate` that waits for a block. Calls on this object are served in order; threads are in
   * no order. A cancelled call takes no block.
   */
  async allocate(options?: AllocateOptions & WaitOptions): Promise<number> {
    checkWait(options);
    return (
      this.tryAllocate(options) ??
      (await this.#futex.wait(this.#attempt(options), labelWait(options, 'SharedSlab.allocate')))
    );
  }

  /** `allocate` that blocks the thread, and comes after this object's waiting calls. Throws `TimeoutError` after `timeout`. */
  allocateSync(options?: AllocateOptions & SyncWaitOptions): number {
    checkSync(options);
    return (
      this.tryAllocate(options) ??
      this.#futex.waitSync(this.#attempt(options), labelWait(options, 'SharedSlab.allocateSync'))
    );
  }

  /** Whether the reference names a block that is in use. */
  has(reference: number): boolean {
    return this.#stateOf(reference) !== undefined;
  }

  /**
   * A view of the block, not a copy. Do not use it after `free`.
   *
   * @throws HandleError if the reference is stale.
   */
  bytes(reference: number): Uint8Array<SharedArrayBuffer> {
    if (!this.has(reference)) throw staleReference(reference);
    const offset = this.#blocksAt + indexOf(reference) * this.#stride;
    return new Uint8Array(this.handle.buffer, offset, this.blockSize);
  }

  /**
   * Gives the block back, from any thread and whoever has claimed it.
   *
   * @throws HandleError if the reference is stale, as on a second `free`.
   */
  free(reference: number): void {
    const index = indexOf(reference);
    this.#replace(reference, BigInt(nextGeneration(generationOf(reference))));
    try {
      this.#tree.mark(index);
      this.#futex.wake();
    } catch {
      // The stack has overflowed. The block is free, so the rest must follow when there is room.
      this.#unmarked[this.#unmarked.length] = index;
      void SETTLED.then(this.#finishFrees);
    }
  }

  /**
   * Records that this thread alone has the block, in place of any earlier claim, so that `recover`
   * frees it if the thread dies. An unclaimed block outlives every thread.
   *
   * @throws HandleError if the reference is stale.
   */
  claim(reference: number): void {
    this.#replace(reference, stateFor(generationOf(reference), OWN_TAG));
  }

  /**
   * Ends the claim on a block. Call it before sending a claimed block's reference to another thread.
   *
   * @throws HandleError if the reference is stale.
   */
  unclaim(reference: number): void {
    this.#replace(reference, stateFor(generationOf(reference), 0));
  }

  /**
   * Frees the blocks that a dead thread had claimed, and says whether there were any. It also
   * finishes a `free` that the death cut short. It reads every block's state.
   */
  recover(threadId: number): boolean {
    const tag = BigInt(tagOf(threadId));
    let freed = false;
    for (let index = 0; index < this.capacity; index++) {
      const state = Atomics.load(this.#states, index);
      const generation = generationIn(state);
      if (state >> 32n === tag) {
        const free = BigInt(nextGeneration(generation));
        if (Atomics.compareExchange(this.#states, index, state, free) === state) freed = true;
      } else if (isInUse(generation)) {
        continue;
      }
      this.#tree.mark(index);
    }
    this.#futex.forceWake();
    return freed;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedSlab';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { size, capacity, blockSize } = this;
    return show('SharedSlab', { size, capacity, blockSize }, args);
  }

  readonly #finishFrees = (): void => {
    for (const index of this.#unmarked) this.#tree.mark(index);
    this.#futex.forceWake();
    this.#unmarked.length = 0;
  };

  #stateOf(reference: number): bigint | undefined {
    const index = indexOf(reference);
    if (index >= this.capacity) return undefined;
    const state = Atomics.load(this.#states, index);
    const generation = generationIn(state);
    return generation === generationOf(reference) && isInUse(generation) ? state : undefined;
  }

  #replace(reference: number, next: bigint): void {
    for (;;) {
      const state = this.#stateOf(reference);
      if (state === undefined) throw staleReference(reference);
      if (Atomics.compareExchange(this.#states, indexOf(reference), state, next) === state) return;
    }
  }

  #take(index: number, tag: number): number {
    const state = Atomics.load(this.#states, index);
    const generation = nextGeneration(generationIn(state));
    if (!isInUse(generation)) return NONE;
    const reference = referenceTo(index, generation);
    // A lost race means that the block was in use after the load, which is all that NONE claims.
    const found = Atomics.compareExchange(this.#states, index, state, stateFor(generation, tag));
    return found === state ? reference : NONE;
  }

  readonly #takeUnclaimed = (index: number): number => this.#take(index, 0);
  readonly #takeClaimed = (index: number): number => this.#take(index, OWN_TAG);

  #taker(options: AllocateOptions | undefined): (index: number) => number {
    if (options === undefined) return this.#takeUnclaimed;
    const { claim = false } = checkObject('options', options);
    return checkBoolean('claim', claim) ? this.#takeClaimed : this.#takeUnclaimed;
  }

  #attempt(options: AllocateOptions | undefined): () => number | typeof PENDING {
    const take = this.#taker(options);
    return () => {
      const reference = this.#tree.search(take);
      return reference === NONE ? PENDING : reference;
    };
  }
}

function stateFor(generation: number, tag: number): bigint {
  return tag === 0 ? BigInt(generation) : (BigInt(tag) << 32n) | BigInt(generation);
}

function generationIn(state: bigint): number {
  return Number(BigInt.asIntN(32, state));
}

function measure(capacity: number): { treeWords: number; statesAt: number; blocksAt: number } {
  const toLine = (bytes: number): number => Math.ceil(bytes / LINE_BYTES) * LINE_BYTES;
  const treeWords = FreeTree.wordsFor(capacity);
  const statesAt = LINE_BYTES + toLine(4 * treeWords);
  return { treeWords, statesAt, blocksAt: statesAt + toLine(8 * capacity) };
}

function createSlab(options: SharedSlabOptions): SharedSlabHandle {
  const { blockSize, capacity } = checkObject('options', options);
  warnUnknownOptions('SharedSlab', options, ['blockSize', 'capacity']);
  const stride = strideOf(blockSize);
  checkInteger('capacity', capacity, 1, MAX_BLOCKS);
  const handle = createRegion(LAYOUT, measure(capacity).blocksAt + capacity * stride);
  new Int32Array(handle.buffer, 0, LINE_WORDS).set([blockSize, capacity], BLOCK_SIZE);
  return handle;
}
