import type { WaitOptions } from '@syncraft/core';
import { Cancellation, PENDING, POLL, WaitQueue } from '@syncraft/core/internal';
import { ABSENT, type HashTable } from '../hash-table.js';
import type { CacheTable, Located } from './cache-table.js';

type Compute<V> = (signal: AbortSignal) => V | PromiseLike<V>;

/** Tells apart the claims of all shards, as a ticket has 30 bits. */
function idOf({ shard }: Located, ticket: number): number {
  return shard * 2 ** 30 + ticket;
}

/**
 * The calls of `getOrInsertComputed` that missed, on one attachment to a cache.
 *
 * A call claims the key and computes its value with no lock held. If the claim is taken, and by this
 * attachment, the call joins that computation and shares its outcome. If by another, the call sleeps on
 * the shard's futex until the claim has ended, and starts again: it finds the value, or else takes over.
 */
export class Computations<V> {
  readonly #table: HashTable<unknown, V>;
  readonly #cache: CacheTable;
  /** The callers of each computation that runs here, by `idOf` its claim. */
  readonly #callers = new Map<number, WaitQueue<V>>();

  constructor(table: HashTable<unknown, V>, cache: CacheTable) {
    this.#table = table;
    this.#cache = cache;
  }

  /** The options must have passed `checkWait`. */
  async load(
    key: Located,
    compute: Compute<V>,
    ttl: number,
    options: WaitOptions | undefined,
  ): Promise<V> {
    const callersOf = (ticket: number) => this.#callers.get(idOf(key, ticket));
    let wait = options;
    let cancellation: Cancellation | undefined;
    try {
      for (;;) {
        for (const each of [options, wait]) if (each?.signal?.aborted) throw each.signal.reason;
        const claim = this.#cache.claim(key, (ticket) => callersOf(ticket) !== undefined);
        if (claim.is === 'new') return await this.#start(key, claim.ticket, compute, ttl, wait);
        this.#cache.drawnTicket = 0;
        if (claim.is === 'unclaimed') return await this.#start(key, 0, compute, ttl, wait);
        if (claim.is === 'taken') {
          const callers = callersOf(claim.ticket);
          if (callers !== undefined) return await callers.wait(undefined, wait);
          if (options?.timeout !== undefined && cancellation === undefined) {
            // The call may now wait several times, and its timeout must span them all.
            const controller = new AbortController();
            cancellation = new Cancellation(options, (reason) => controller.abort(reason));
            wait = { signal: controller.signal };
          }
          await this.#awaitClaim(key, claim.ticket, wait);
          if (options?.signal?.aborted) throw options.signal.reason;
        }
        const value = this.#table.getEncoded(key.shard, key.hash, key.bytes, true, ABSENT);
        if (value !== ABSENT) return value;
      }
    } catch (error) {
      // The stack has overflowed between a claim and its computation. Tidy up on an empty one.
      const ticket = this.#cache.drawnTicket;
      this.#cache.drawnTicket = 0;
      if (ticket !== 0) {
        await undefined;
        this.#callers.delete(idOf(key, ticket));
        this.#cache.dropClaim(key, ticket);
      }
      throw error;
    } finally {
      cancellation?.stop();
    }
  }

  async #awaitClaim(key: Located, ticket: number, options: WaitOptions | undefined): Promise<void> {
    const hasEnded = () => (this.#cache.isClaimed(key, ticket) ? PENDING : true);
    try {
      await this.#cache.futexOf(key.shard).wait(hasEnded, options);
    } catch (error) {
      this.#cache.stopWaiting(key, ticket);
      throw error;
    }
  }

  /** Runs a computation, and waits for it as its first caller. With no ticket, nothing is stored. */
  #start(
    key: Located,
    ticket: number,
    compute: Compute<V>,
    ttl: number,
    options: WaitOptions | undefined,
  ): Promise<V> {
    const cache = this.#cache;
    const id = idOf(key, ticket);
    const unwanted = new AbortController();
    let isOver = false;
    // With no caller left here, the computation goes on for as long as another thread waits for it.
    const giveUp = (): true | typeof PENDING | typeof POLL => {
      if (isOver || callers.size > 0) return true;
      const isDropped = cache.dropUnawaitedClaim(key, ticket);
      if (isDropped !== true) return isDropped === undefined ? POLL : PENDING;
      isOver = true;
      this.#callers.delete(id);
      return true;
    };
    let isSettled = false;
    const abortIfOver = (): void => {
      if (isOver && !isSettled) unwanted.abort();
    };
    const callers: WaitQueue<V> = new WaitQueue<V>({
      onCancel() {
        if (giveUp() === true) abortIfOver();
        else cache.futexOf(key.shard).watch(giveUp, abortIfOver, abortIfOver);
      },
    });
    const run = async (): Promise<void> => {
      cache.drawnTicket = 0;
      try {
        const result = await compute(unwanted.signal);
        if (!isOver) callers.resolveAll(this.#store(key, ticket, result, ttl));
      } catch (error) {
        // `compute` may have thrown at once for lack of stack, which the rest needs too.
        await undefined;
        cache.dropClaim(key, ticket);
        callers.rejectAll(error);
      }
      isOver = isSettled = true;
      this.#callers.delete(id);
      key.bytes.release();
    };
    if (ticket !== 0) this.#callers.set(id, callers);
    void run();
    return callers.wait(undefined, options);
  }

  /** Returns what the callers get: the result, unless a value has been set in the meantime. */
  #store(key: Located, ticket: number, result: V, ttl: number): V {
    const encoded = this.#table.encode(result);
    const isStored =
      ticket !== 0 && this.#cache.set('getOrInsertComputed', key, encoded, ttl, ticket);
    encoded.release();
    return isStored ? result : this.#table.getEncoded(key.shard, key.hash, key.bytes, true, result);
  }
}
