import { isDeepStrictEqual } from 'node:util';
import { toLiteral } from './literal.js';
import { type Call, fail, type Model, WAITS } from './model.js';

interface LockState {
  holder: number | undefined;
  ownerDied: boolean;
}

function acquire(this: Call, state: LockState): unknown {
  if (state.holder !== undefined) return WAITS;
  const { ownerDied } = state;
  state.holder = this.thread;
  state.ownerDied = false;
  // Only a guard says whether the owner died.
  return (this.result as LockState)?.ownerDied === undefined ? this.result : { ownerDied };
}

function release(state: LockState): void {
  if (state.holder === undefined) fail('LockStateError');
  state.holder = undefined;
}

/**
 * An exclusive lock: `lock`, `tryLock`, `release` or `unlock`, `isLocked` and `recover`.
 * `tryLock` may fail while another call is in progress, as a fair lock is kept for its waiters.
 */
export function lockModel(): Model<LockState> {
  return {
    state: { holder: undefined, ownerDied: false },
    operations: {
      lock: acquire,
      tryLock(state) {
        if (this.result || !this.hasEnded) return acquire.call(this, state);
        return state.holder !== undefined || this.isOverlapped ? this.result : 'the lock';
      },
      release,
      unlock: release,
      isLocked: (state) => state.holder !== undefined,
      recover(state, thread: number) {
        if (state.holder === thread) Object.assign(state, { holder: undefined, ownerDied: true });
      },
    },
  };
}

export interface QueueModelOptions {
  capacity?: number;
  /** What `setup` has already sent. */
  items?: unknown[];
  /** Lets a `try` call find nothing, or no room, while another call is in progress. */
  isTryWeak?: boolean;
}

interface QueueState {
  items: unknown[];
  isClosed: boolean;
}

/** A first-in-first-out channel: `send`, `receive`, their `try` forms, `close` and `size`. */
export function queueModel(options: QueueModelOptions = {}): Model<QueueState> {
  const { capacity = Infinity, items = [], isTryWeak = false } = options;
  return {
    state: { items, isClosed: false },
    operations: {
      send(state, item) {
        if (state.isClosed) fail('ClosedError');
        if (state.items.length >= capacity) return WAITS;
        state.items.push(item);
        return undefined;
      },
      trySend(state, item) {
        if (isTryWeak && this.isOverlapped && this.result === false) return false;
        if (state.isClosed) fail('ClosedError');
        return state.items.length < capacity && state.items.push(item) > 0;
      },
      receive(state) {
        if (state.items.length > 0) return state.items.shift();
        return state.isClosed ? fail('ClosedError') : WAITS;
      },
      tryReceive(state, ifEmpty) {
        const mayGiveUp = isTryWeak && this.isOverlapped && this.hasEnded;
        const gaveUp = mayGiveUp && isDeepStrictEqual(this.result, ifEmpty);
        return gaveUp || state.items.length === 0 ? ifEmpty : state.items.shift();
      },
      close(state) {
        state.isClosed = true;
        return this.result;
      },
      size: (state) => state.items.length,
    },
  };
}

type Entries = Map<unknown, unknown>;

/** `Map`, and the atomic methods of `SharedMap`. `entries` is what `setup` has already stored. */
export function mapModel(entries: Iterable<[unknown, unknown]> = []): Model<Entries> {
  const holds = (map: Entries, key: unknown, expected: unknown): boolean =>
    map.has(key) && isDeepStrictEqual(map.get(key), expected);
  const store = (map: Entries, key: unknown, value: unknown): unknown =>
    map.set(key, value).get(key);
  return {
    state: new Map(entries),
    partOf: (_name, args) => (args.length === 0 ? undefined : toLiteral(args[0])),
    operations: {
      get: (map, key) => map.get(key),
      has: (map, key) => map.has(key),
      set: (map, key, value) => void map.set(key, value),
      delete: (map, key) => map.delete(key),
      clear: (map) => map.clear(),
      size: (map) => map.size,
      getOrInsert: (map, key, value) => (map.has(key) ? map.get(key) : store(map, key, value)),
      getOrInsertComputed: (map, key, compute) =>
        map.has(key) ? map.get(key) : store(map, key, compute(key)),
      swap(map, key, value) {
        const previous = map.get(key);
        map.set(key, value);
        return previous;
      },
      take(map, key) {
        const previous = map.get(key);
        map.delete(key);
        return previous;
      },
      compareAndSwap: (map, key, expected, value) =>
        holds(map, key, expected) && Boolean(map.set(key, value)),
      compareAndDelete: (map, key, expected) => holds(map, key, expected) && map.delete(key),
      update(map, key, change) {
        const value = change(map.get(key), key);
        return value === undefined ? void map.delete(key) : store(map, key, value);
      },
      add: (map, key, amount) => store(map, key, map.has(key) ? map.get(key) + amount : amount),
    },
  };
}
