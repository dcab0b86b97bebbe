import { Scratch } from '@syncraft/codec/internal';
import { CapacityError } from '@syncraft/core';
import { afterDelay, Futex, OWN_TAG, sharedNow } from '@syncraft/core/internal';
import { shardOfHash } from '../../hashing/mix.js';
import type { HashTable } from '../hash-table.js';
import {
  BUCKETS,
  END_OF_SHARD,
  FIRST_SHARD,
  HASH,
  IS_DIRTY,
  LOG_MASK,
  NEXT,
  SEQUENCE,
  SHARD_WORDS,
} from '../table/layout.js';
import { read } from '../table/reader.js';
import type { IfHeld } from '../table/table-locks.js';
import type { ReadFilter, TableMemory } from '../table/table-memory.js';
import type { WriteHooks, Writer } from '../table/writer.js';
import {
  ANY_THREAD,
  type CacheGeometry,
  CLAIMS,
  DEAD_TAG,
  DEADLINE_HIGH,
  DEADLINE_LOW,
  ENTRIES,
  EVICTIONS,
  EXPIRIES,
  FUTEX,
  HIGH_UNIT_MS,
  LAST_TICKET,
  LOW_UNITS_PER_MS,
  MAIN,
  NEVER,
  NEWER,
  OWNER,
  QUEUE,
  SMALL,
  STATE_WORDS,
  stateOf,
  TICKET,
} from './layout.js';
import { S3Fifo, type Shortage } from './s3-fifo.js';

/** A shard makes room by itself while it has this share of the average shard's entries. */
const FAIR_SHARE = 7 / 8;
/** Milliseconds between two tries at a held lock, for tidying that has waited in vain once. */
const RETRY_MS = 10;

/** An encoded key, and where it belongs. */
export interface Located {
  readonly shard: number;
  readonly hash: number;
  readonly bytes: Scratch;
}

/** What `claim` found or made. With `'unclaimed'`, other claims had left no room for one. */
export type Claim =
  | { readonly is: 'present' | 'unclaimed' }
  | { readonly is: 'new' | 'taken'; readonly ticket: number };

/** What a write came to. `'crowded'` means that room must be made in another shard. */
type Outcome = 'stored' | 'declined' | 'crowded';

function isPast(high: number, low: number): boolean {
  return high !== NEVER && high * HIGH_UNIT_MS + low / LOW_UNITS_PER_MS <= sharedNow();
}

/** The entries and claims of a cache, as bytes. No user code runs here. The layout is in layout.ts. */
export class CacheTable implements ReadFilter, WriteHooks {
  /** A record that a read found expired, until `dropExpired`. Else 0. */
  expired = 0;
  /** The ticket that `claim` has drawn, from before the claim is made. The caller clears it. */
  drawnTicket = 0;
  readonly #table: HashTable<unknown, unknown>;
  readonly #memory: TableMemory;
  readonly #writer: Writer;
  readonly #geometry: CacheGeometry;
  readonly #maxEntries: number;
  readonly #policy: S3Fifo;
  readonly #counts: Float64Array;
  readonly #futexes = new Map<number, Futex>();
  /** What `fill` writes: a deadline, or an owner and a ticket. */
  #high = 0;
  #low = 0;
  /** Why the last write did not fit. */
  #shortage: Shortage = 'bytes';

  constructor(table: HashTable<unknown, unknown>, geometry: CacheGeometry, maxEntries: number) {
    this.#table = table;
    this.#memory = table.memory;
    this.#writer = table.writer;
    this.#geometry = geometry;
    this.#maxEntries = maxEntries;
    this.#policy = new S3Fifo(table.memory, geometry);
    this.#counts = new Float64Array(table.memory.buffer, 0, geometry.counters / 2);
    table.setHooks(this);
  }

  /** The entries in all shards, with any that are about to be added. */
  countEntries(): number {
    const { words, shardsEnd } = this.#memory;
    let total = 0;
    for (let shard = FIRST_SHARD; shard < shardsEnd; shard += SHARD_WORDS) {
      total += Atomics.load(words, this.#state(shard) + ENTRIES);
    }
    return total;
  }

  countRemovals(kind: typeof EVICTIONS | typeof EXPIRIES): number {
    let total = 0;
    for (let shard = FIRST_SHARD; shard < this.#memory.shardsEnd; shard += SHARD_WORDS) {
      total += this.#counts[(this.#state(shard) + kind) / 2];
    }
    return total;
  }

  accepts(record: number, high: number, low: number, withValue: boolean): boolean {
    if (high !== NEVER) {
      if (high < 0) return false;
      if (isPast(high, low)) {
        this.expired = record;
        return false;
      }
    }
    if (withValue) this.#policy.touch(record);
    return true;
  }

  fill(record: number): void {
    const { words } = this.#memory;
    words[record + DEADLINE_HIGH] = this.#high;
    words[record + DEADLINE_LOW] = this.#low;
    words[record + QUEUE] = this.#high < 0 ? CLAIMS : SMALL;
  }

  /** The order of the queues is lost, which only a death or a stack overflow brings about. */
  rebuild(shard: number): void {
    const { words } = this.#memory;
    const state = this.#state(shard);
    this.#policy.reset(shard);
    let entries = 0;
    const log = words[shard + BUCKETS] & LOG_MASK;
    for (let bucket = words[shard + BUCKETS] - log, left = 1 << log; left > 0; left--) {
      for (let record = words[bucket++]; record !== 0; record = words[record + NEXT]) {
        const isClaim = words[record + OWNER] < 0;
        this.#policy.append(shard, record, isClaim ? CLAIMS : MAIN);
        if (!isClaim) entries++;
      }
    }
    Atomics.store(words, state + ENTRIES, entries);
    this.futexOf(shard).wake();
  }

  futexOf(shard: number): Futex {
    let futex = this.#futexes.get(shard);
    if (futex === undefined) {
      futex = new Futex(this.#memory.words, this.#state(shard) + FUTEX, 'each');
      this.#futexes.set(shard, futex);
    }
    return futex;
  }

  /**
   * Stores an entry, evicting others as needed. With a `ticket` it does so only over that claim.
   * Says whether it did.
   */
  set(method: string, key: Located, value: Scratch, ttl: number, ticket = 0): boolean {
    const deadline = ttl === Infinity ? Infinity : sharedNow() + ttl;
    const high = Math.min(Math.floor(deadline / HIGH_UNIT_MS), NEVER);
    const low = high === NEVER ? 0 : Math.floor((deadline % HIGH_UNIT_MS) * LOW_UNITS_PER_MS);
    const { shard } = key;
    const attempt = (): Outcome => {
      if (ticket !== 0 && this.#findClaim(shard, key.hash, ticket) === 0) return 'declined';
      return this.#put(key, value, high, low);
    };
    const outcome = this.#write(method, key, value, attempt, () => {
      // What is in the way is the buckets of entries that are gone, or claims, which count as deleted.
      this.#writer.clear();
      return this.#put(key, value, high, low);
    });
    return outcome === 'stored';
  }

  /** Removes the key's entry or claim. Says whether there was an entry that had not expired. */
  delete(key: Located): boolean {
    return this.#withShard('delete', key.shard, () => {
      const record = this.#find(key);
      if (record === 0) return false;
      const isLive = this.#isLive(record);
      this.#remove(key.shard, record, false);
      return isLive;
    });
  }

  /** Removes the entry that a read found expired, unless that would mean waiting for a lock. */
  dropExpired(): void {
    // The record may have been reused, so its hash only says where to look.
    const hash = this.#memory.words[this.expired + HASH] & (END_OF_SHARD - 1);
    const shard = FIRST_SHARD + shardOfHash(hash, this.#memory.shards) * SHARD_WORDS;
    this.expired = 0;
    this.#tryWithShard(shard, 'skip', () => {
      const record = this.#findBy(shard, hash, (each) => this.#hasExpired(each));
      if (record !== 0) this.#remove(shard, record, false);
    });
  }

  /**
   * Claims a key that has no value for this thread to compute. If another has claimed it, and
   * `isOwn` does not know the ticket, the caller is counted as a waiter until `stopWaiting`.
   */
  claim(key: Located, isOwn: (ticket: number) => boolean): Claim {
    const { shard } = key;
    const nothing = Scratch.take();
    let claim: Claim = { is: 'unclaimed' };
    const attempt = (): Outcome => {
      this.#dropDeadClaims(shard);
      const { words } = this.#memory;
      const record = this.#find(key);
      if (record !== 0 && words[record + OWNER] < 0) {
        claim = { is: 'taken', ticket: words[record + TICKET] };
        if (!isOwn(claim.ticket)) words[record + QUEUE]++;
        return 'declined';
      }
      if (record !== 0 && this.#isLive(record)) {
        claim = { is: 'present' };
        return 'declined';
      }
      if (record !== 0) this.#remove(shard, record, false);
      // Its removal may have left the shard dirty.
      this.#writer.prepare(shard);
      const last = this.#state(shard) + LAST_TICKET;
      const ticket = (words[last] % NEVER) + 1;
      words[last] = this.drawnTicket = ticket;
      const outcome = this.#put(key, nothing, -OWN_TAG, ticket);
      if (outcome === 'stored') claim = { is: 'new', ticket };
      return outcome;
    };
    this.#write('getOrInsertComputed', key, nothing, attempt, () => 'declined');
    nothing.release();
    return claim;
  }

  /** Whether the claim is sure to stand still. It takes no lock. */
  isClaimed({ shard, hash, bytes }: Located, ticket: number): boolean {
    if (Atomics.load(this.#memory.words, this.#state(shard) + DEAD_TAG) !== 0) return false;
    const accepts = (_: number, owner: number, found: number) => owner < 0 && found === ticket;
    return read(this.#memory, shard, hash, bytes, undefined, { accepts });
  }

  /** Takes back the count that `claim` made of a waiter. */
  stopWaiting({ shard, hash }: Located, ticket: number): void {
    this.#whenFree(shard, () => {
      const { words } = this.#memory;
      const record = this.#findClaim(shard, hash, ticket);
      if (record === 0 || words[record + QUEUE] === CLAIMS) return;
      if (Atomics.sub(words, record + QUEUE, 1) === CLAIMS + 1) this.futexOf(shard).wake();
    });
  }

  /** Removes the claim, now or as soon as its shard can be locked. */
  dropClaim({ shard, hash }: Located, ticket: number): void {
    this.#whenFree(shard, () => {
      const record = this.#findClaim(shard, hash, ticket);
      if (record !== 0) this.#remove(shard, record, false);
    });
  }

  /** Removes the claim unless it has waiters, and says whether it is gone. `undefined` if the lock is held. */
  dropUnawaitedClaim({ shard, hash }: Located, ticket: number): boolean | undefined {
    return this.#tryWithShard(shard, 'skip', () => {
      // A recovery that found the lock held has left a dead waiter in the count.
      this.#dropDeadClaims(shard);
      const record = this.#findClaim(shard, hash, ticket);
      if (record !== 0 && this.#memory.words[record + QUEUE] > CLAIMS) return false;
      if (record !== 0) this.#remove(shard, record, false);
      return true;
    });
  }

  /**
   * Removes a dead thread's claims, after its locks have been freed, and says whether it found any. It
   * must not wait, as a lock may be held by another dead thread. So it leaves the tag in each shard for
   * the next holder, and wakes the waiters, who then take the lock.
   */
  recover(tag: number): boolean {
    const { words, shardsEnd } = this.#memory;
    let hadAny = false;
    for (let shard = FIRST_SHARD; shard < shardsEnd; shard += SHARD_WORDS) {
      const state = this.#state(shard);
      if (
        Atomics.load(words, shard + IS_DIRTY) !== 0 ||
        Atomics.load(words, state + CLAIMS) !== 0
      ) {
        const pending = Atomics.compareExchange(words, state + DEAD_TAG, 0, tag);
        if (pending !== 0 && pending !== tag) Atomics.store(words, state + DEAD_TAG, ANY_THREAD);
        if (this.#tryWithShard(shard, 'skip', () => this.#dropDeadClaims(shard))) hadAny = true;
      }
      this.futexOf(shard).forceWake();
    }
    return hadAny;
  }

  /**
   * Acts on the shard's DEAD_TAG. A claim does not name its waiters, so all are counted out in case the
   * dead thread was one. At worst a computation is then aborted, and a waiter takes it over.
   */
  #dropDeadClaims(shard: number): boolean {
    const { words } = this.#memory;
    const state = this.#state(shard);
    const tag = Atomics.load(words, state + DEAD_TAG);
    if (tag === 0) return false;
    const dead: number[] = [];
    for (let record = words[state + CLAIMS]; record !== 0; ) {
      words[record + QUEUE] = CLAIMS;
      if (tag === ANY_THREAD || words[record + OWNER] === -tag) dead.push(record);
      record = words[record + NEWER] === words[state + CLAIMS] ? 0 : words[record + NEWER];
    }
    for (const record of dead) {
      this.#remove(shard, record, false);
      this.#writer.prepare(shard);
    }
    Atomics.compareExchange(words, state + DEAD_TAG, tag, 0);
    this.futexOf(shard).wake();
    return dead.length > 0;
  }

  /**
   * Makes `attempt` under the key's lock. If room must come from other shards, it takes every lock, so
   * that no other write can use the room first. `lastResort` runs if there is none with no entry left.
   */
  #write(
    method: string,
    { shard, bytes }: Located,
    value: Scratch,
    attempt: () => Outcome,
    lastResort: () => Outcome,
  ): Outcome {
    const memory = this.#memory;
    const cells = memory.cellsFor(memory.contentWords(bytes.length, value.length));
    if (cells > this.#writer.allocator.maxRecordCells) {
      throw new CapacityError(
        `An entry of ${bytes.length + value.length} bytes could never fit within maxBytes ` +
          `(${memory.maxBytes}), however many others were evicted`,
      );
    }
    const first = this.#withShard(method, shard, attempt);
    if (first !== 'crowded') return first;
    return this.#table.exclusive(method, () => {
      for (;;) {
        this.#writer.prepare(shard);
        const outcome = attempt();
        if (outcome !== 'crowded') return outcome;
        const fullest = this.#fullestShard();
        if (fullest === 0) return lastResort();
        this.#evict(fullest);
      }
    });
  }

  /** Stores an entry or a claim, evicting from its own shard as far as that is fair. */
  #put(key: Located, value: Scratch, high: number, low: number): Outcome {
    const { shard } = key;
    const at = this.#state(shard) + ENTRIES;
    this.#high = high;
    this.#low = low;
    while (!this.#tryPut(key, value)) {
      const own = this.#memory.words[at];
      if (own === 0 || own * this.#memory.shards < FAIR_SHARE * this.#estimateEntries())
        return 'crowded';
      this.#evict(shard);
      this.#writer.prepare(shard);
    }
    return 'stored';
  }

  #tryPut(key: Located, value: Scratch): boolean {
    const { shard, hash, bytes } = key;
    const writer = this.#writer;
    const policy = this.#policy;
    const { words } = this.#memory;
    const old = this.#find(key) === 0 ? undefined : policy.placeOf(writer.record);
    const hadExpired = old !== undefined && this.#hasExpired(old.record);
    const isClaim = this.#high < 0;
    const isNew = !isClaim && (old === undefined || old.queue === CLAIMS);
    const at = this.#state(shard) + ENTRIES;
    writer.begin(shard);
    // Each thread counts its entry in before it adds up the shards, so two cannot both take the last place.
    if (isNew) Atomics.add(words, at, 1);
    const isOver = isNew && this.#isOverMaxEntries();
    const fits = !isOver && writer.put(shard, hash, bytes, value);
    if (!fits) {
      this.#shortage = isOver ? 'entries' : 'bytes';
      if (isNew) Atomics.sub(words, at, 1);
    } else if (isClaim) {
      policy.append(shard, writer.record, CLAIMS);
    } else if (old === undefined || old.queue === CLAIMS || hadExpired) {
      if (old !== undefined) policy.unlink(shard, old);
      policy.admit(shard, writer.record);
      if (hadExpired) this.#count(shard, EXPIRIES);
      if (old?.queue === CLAIMS) this.futexOf(shard).wake();
    } else {
      policy.succeed(shard, writer.record, old);
    }
    writer.end(shard);
    return fits;
  }

  /** A stale estimate that is too high only evicts one entry early. One that is too low is not trusted. */
  #isOverMaxEntries(): boolean {
    const max = this.#maxEntries;
    return max !== Infinity && (this.#estimateEntries() > max || this.countEntries() > max);
  }

  /** `countEntries` with plain loads, which cost far less. */
  #estimateEntries(): number {
    const { words, shards } = this.#memory;
    let total = 0;
    for (let i = 0; i < shards; i++)
      total += words[this.#geometry.states + i * STATE_WORDS + ENTRIES];
    return total;
  }

  #evict(shard: number): void {
    this.#writer.prepare(shard);
    this.#writer.begin(shard);
    this.#remove(shard, this.#policy.chooseVictim(shard, this.#shortage, this.#hasExpired), true);
  }

  #remove(shard: number, record: number, isEviction: boolean): void {
    const writer = this.#writer;
    const place = this.#policy.placeOf(record);
    const hasExpired = this.#hasExpired(record);
    writer.begin(shard);
    writer.select(shard, record);
    writer.remove(shard);
    this.#policy.unlink(shard, place);
    if (place.queue === CLAIMS) this.futexOf(shard).wake();
    else Atomics.sub(this.#memory.words, this.#state(shard) + ENTRIES, 1);
    if (hasExpired || isEviction) this.#count(shard, hasExpired ? EXPIRIES : EVICTIONS);
    writer.end(shard);
  }

  #count(shard: number, kind: number): void {
    this.#counts[(this.#state(shard) + kind) / 2]++;
  }

  readonly #hasExpired = (record: number): boolean => {
    const { words } = this.#memory;
    const high = words[record + DEADLINE_HIGH];
    return high >= 0 && isPast(high, words[record + DEADLINE_LOW]);
  };

  #isLive(record: number): boolean {
    return this.#memory.words[record + OWNER] >= 0 && !this.#hasExpired(record);
  }

  #find({ shard, hash, bytes }: Located): number {
    this.#writer.find(shard, this.#memory.words[shard + SEQUENCE], hash, bytes);
    return this.#writer.record;
  }

  /** The first record with this hash that passes `test`, or 0. */
  #findBy(shard: number, hash: number, test: (record: number) => boolean): number {
    const { words } = this.#memory;
    let record = this.#memory.find(shard, words[shard + SEQUENCE], hash, undefined);
    for (; record !== 0 && words[record + HASH] === hash; record = words[record + NEXT]) {
      if (test(record)) return record;
    }
    return 0;
  }

  #findClaim(shard: number, hash: number, ticket: number): number {
    const { words } = this.#memory;
    return this.#findBy(
      shard,
      hash,
      (at) => words[at + OWNER] < 0 && words[at + TICKET] === ticket,
    );
  }

  /** The shard with the most entries, or 0 if there are none. */
  #fullestShard(): number {
    const { words, shardsEnd } = this.#memory;
    let [fullest, most] = [0, 0];
    for (let shard = FIRST_SHARD; shard < shardsEnd; shard += SHARD_WORDS) {
      const entries = words[this.#state(shard) + ENTRIES];
      if (entries > most) [fullest, most] = [shard, entries];
    }
    return fullest;
  }

  #state(shard: number): number {
    return stateOf(this.#geometry, shard);
  }

  #withShard<R>(method: string, shard: number, fn: () => R): R {
    const { locks } = this.#table;
    locks.method = method;
    return locks.hold(locks.of(shard), 'wait', () => {
      this.#writer.prepare(shard);
      return fn();
    }) as R;
  }

  /** Runs `fn` unless a lock stays held. It takes the heap's lock too, which freeing a record may need. */
  #tryWithShard<R>(shard: number, ifHeld: IfHeld, fn: () => R): R | undefined {
    const { locks } = this.#table;
    return locks.hold(locks.of(shard), ifHeld, () =>
      locks.hold(locks.heap, ifHeld, () => {
        this.#writer.prepare(shard);
        return fn();
      }),
    );
  }

  /** For tidying that must not be lost: if a lock stays held, `fn` runs once it has been recovered. */
  #whenFree(shard: number, fn: () => void, ifHeld: IfHeld = 'wait-then-skip'): void {
    const hasRun = this.#tryWithShard(shard, ifHeld, () => {
      fn();
      return true;
    });
    if (!hasRun) afterDelay(RETRY_MS, () => this.#whenFree(shard, fn, 'skip'));
  }
}
