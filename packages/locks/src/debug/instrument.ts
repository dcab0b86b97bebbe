import { TimeoutError } from '@syncraft/core';
import { checkSync, describe, HOLDER, now } from '@syncraft/core/internal';
import { localOrderKey } from '../lockers/order-key.js';
import { Cond } from '../monitor/cond.js';
import { LocalMonitorState, Monitor } from '../monitor/monitor.js';
import { SharedCond } from '../monitor/shared-cond.js';
import { SharedMonitor } from '../monitor/shared-monitor.js';
import { SharedMonitorState } from '../monitor/shared-monitor-state.js';
import { KeyedMutex } from '../mutex/keyed-mutex.js';
import { Mutex } from '../mutex/mutex.js';
import { PriorityMutex } from '../mutex/priority-mutex.js';
import type { PriorityOptions } from '../mutex/priority-options.js';
import { SharedPriorityMutex } from '../mutex/shared-priority-mutex.js';
import type { PermitOptions } from '../permits/permit.js';
import { Semaphore } from '../permits/semaphore.js';
import { SharedSemaphore } from '../permits/shared-semaphore.js';
import { RateLimiter } from '../rate/rate-limiter.js';
import { SharedRateLimiter } from '../rate/shared-rate-limiter.js';
import { ALL_PERMITS, LocalWriteGuard } from '../rw/rw-guards.js';
import { RWLock } from '../rw/rw-lock.js';
import { SharedReadWriteLock, ThreadWriteGuard } from '../rw/shared-read-write-lock.js';
import { SharedExclusiveLock } from '../shared/exclusive-lock.js';
import { Barrier } from '../signals/barrier.js';
import { Gate } from '../signals/gate.js';
import { SharedBarrier } from '../signals/shared-barrier.js';
import { SharedGate } from '../signals/shared-gate.js';
import { SharedWaitGroup } from '../signals/shared-wait-group.js';
import { WaitGroup } from '../signals/wait-group.js';
import { SharedSeqLock } from '../spin/shared-seq-lock.js';
import { addHold, type LockInfo, type TrackedHold } from './holds.js';
import { noteOrder } from './lock-order.js';
import { trace } from './report.js';
import { currentHolds, setCurrentHolds } from './tasks.js';
import { beginWait, endWait, LONG_WAIT_MS, reportOtherThread, type Wait } from './waits.js';

/*
 * Wraps the methods that wait and acquire, on the classes' prototypes. The scoped forms, `lockAll` and
 * the `Locker` views all go through these.
 */

/** Whatever a wrapped method is called on. */
interface Subject {
  readonly [Symbol.toStringTag]?: string;
  readonly [HOLDER]?: number;
  readonly orderKey?: string;
  readonly capacity?: number;
  writeLocker?(): { orderKey?: string };
}

type Method = (this: Subject, ...args: unknown[]) => unknown;
type Type = { prototype: object };
/** The lock that a call asks for, and how much of it. */
type Request = (subject: Subject, args: unknown[]) => [LockInfo, number];

const holdOfGuard = new WeakMap<object, TrackedHold>();

function typeOf(subject: Subject): string {
  return subject[Symbol.toStringTag] ?? (HOLDER in subject ? 'SharedMonitor' : 'Monitor');
}

function infoOf(subject: Subject, capacity: number): LockInfo {
  const key = subject.orderKey ?? subject.writeLocker?.().orderKey ?? localOrderKey(subject);
  const number = Number.parseInt(key.slice(key.indexOf(':') + 1), 10);
  const id = key.startsWith('shared:') ? (number >>> 8).toString(16) : number;
  return {
    key,
    name: `${typeOf(subject)} #${id}`,
    capacity,
    isOrdered: (subject.capacity ?? 1) === 1,
    holder: HOLDER in subject ? () => subject[HOLDER] as number : undefined,
  };
}

const exclusive: Request = (subject) => [infoOf(subject, 1), 1];
const reading: Request = (subject) => [infoOf(subject, ALL_PERMITS), 1];
const writing: Request = (subject) => [infoOf(subject, ALL_PERMITS), ALL_PERMITS];

const counted: Request = (subject, [options]) => {
  const count = (options as PermitOptions | undefined)?.permits;
  return [infoOf(subject, subject.capacity as number), typeof count === 'number' ? count : 1];
};

const keyed: Request = (subject, [key]) => {
  const info = infoOf(subject, 1);
  const { orderKey } = (subject as KeyedMutex<unknown>).forKey(key);
  return [{ ...info, key: orderKey as string, name: `${info.name} key ${describe(key)}` }, 1];
};

function wrap({ prototype }: Type, name: string, makeWrapper: (method: Method) => Method): void {
  const method = (prototype as Record<string, Method | undefined>)[name];
  if (method === undefined) return;
  const value = makeWrapper(method);
  Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}

function toWait(subject: Subject, name: string, top: Method, request?: [LockInfo, number]): Wait {
  const [lock, amount = 0] = request ?? [];
  const call = `${typeOf(subject)}.${name}`;
  return { call, lock, amount, holds: currentHolds(), trace: trace(top), since: now() };
}

/** Records a hold, and gives it to the running task, which also has `others`. */
function acquired(hold: TrackedHold, others: readonly TrackedHold[]): void {
  holdOfGuard.set(hold.guard, hold);
  addHold(hold);
  setCurrentHolds([...others, hold]);
}

function toHold({ lock, amount, trace }: Wait, guard: unknown): TrackedHold {
  return { lock: lock as LockInfo, amount, guard: guard as object, trace };
}

/** An async method. It has a `request` if it waits for a lock, and then gives a guard unless it closes. */
function watchWait(type: Type, name: string, request?: Request): void {
  wrap(
    type,
    name,
    (method) =>
      function waiting(...args) {
        const wait = toWait(this, name, waiting, request?.(this, args));
        const result = method.apply(this, args) as Promise<unknown>;
        if (wait.lock) noteOrder(wait.holds, wait.lock, wait.trace);
        beginWait(wait);
        // A `Cond` wait gives its guard's lock up, so that hold may have been dropped meanwhile.
        const regained = request ? undefined : holdOfGuard.get(args[0] as object);
        const end = (hasTimedOut: boolean): void => {
          endWait(wait, hasTimedOut);
          setCurrentHolds([]);
          if (regained) addHold(regained);
        };
        return result.then(
          (value) => {
            end(false);
            if (wait.lock && name !== 'close') acquired(toHold(wait, value), []);
            return value;
          },
          (error: unknown) => {
            end(error instanceof TimeoutError);
            throw error;
          },
        );
      },
  );
}

/** A try cannot wait, so it adds nothing to the order of the locks. */
function watchTry(type: Type, name: string, request: Request): void {
  wrap(
    type,
    name,
    (method) =>
      function trying(...args) {
        const guard = method.apply(this, args);
        if (guard !== undefined) {
          const wait = toWait(this, name, trying, request(this, args));
          acquired(toHold(wait, guard), wait.holds);
        }
        return guard;
      },
  );
}

/** A blocked thread runs no timer, so a long wait is made in two parts, with the report between. */
function watchBlock(type: Type, name: string, request: Request): void {
  wrap(
    type,
    name,
    (method) =>
      function blocking(...args) {
        const [options, ...rest] = args as [(PriorityOptions & PermitOptions) | undefined];
        checkSync(options);
        const wait = toWait(this, name, blocking, request(this, args));
        noteOrder(wait.holds, wait.lock as LockInfo, wait.trace);
        const { timeout = Infinity, permits, priority } = options ?? {};
        const block = (ms: number) =>
          method.call(this, { ...options, permits, priority, timeout: ms }, ...rest);
        let guard: unknown;
        try {
          guard = timeout > LONG_WAIT_MS ? block(LONG_WAIT_MS) : method.apply(this, args);
        } catch (error) {
          if (!(error instanceof TimeoutError) || timeout <= LONG_WAIT_MS) throw error;
          reportOtherThread(wait);
          try {
            guard = block(timeout - LONG_WAIT_MS);
          } catch (later) {
            if (!(later instanceof TimeoutError)) throw later;
            throw new TimeoutError(later.message.replace(/after \S+ ms/, `after ${timeout} ms`));
          }
        }
        acquired(toHold(wait, guard), wait.holds);
        return guard;
      },
  );
}

/** `verb`, with `tryVerb` and `verbSync` where the type has them. */
function watchLock(type: Type, verb: string, request: Request): void {
  watchWait(type, verb, request);
  watchTry(type, `try${verb[0].toUpperCase()}${verb.slice(1)}`, request);
  watchBlock(type, `${verb}Sync`, request);
}

function watchDowngrade(type: Type): void {
  wrap(
    type,
    'downgrade',
    (method) =>
      function downgrading() {
        const guard = method.call(this) as object;
        const written = holdOfGuard.get(this);
        if (written) acquired({ ...written, amount: 1, guard }, currentHolds());
        return guard;
      },
  );
}

export function instrumentLocks(): void {
  const mutexes = [Mutex, PriorityMutex, SharedExclusiveLock, SharedPriorityMutex];
  for (const type of [...mutexes, LocalMonitorState, SharedMonitorState]) {
    watchLock(type, 'lock', exclusive);
  }
  watchWait(Mutex, 'close', exclusive);
  watchLock(KeyedMutex, 'lock', keyed);
  watchLock(SharedSeqLock, 'write', exclusive);
  for (const type of [Semaphore, SharedSemaphore]) watchLock(type, 'acquire', counted);
  for (const type of [RWLock, SharedReadWriteLock]) {
    watchLock(type, 'read', reading);
    watchLock(type, 'write', writing);
  }
  for (const type of [LocalWriteGuard, ThreadWriteGuard]) watchDowngrade(type);
  for (const type of [Cond, SharedCond, Gate, SharedGate, Barrier, SharedBarrier]) {
    watchWait(type, 'wait');
  }
  for (const type of [WaitGroup, SharedWaitGroup]) {
    watchWait(type, 'wait');
    watchWait(type, 'addWhenZero');
  }
  for (const type of [Monitor, SharedMonitor]) watchWait(type, 'waitFor');
  for (const type of [RateLimiter, SharedRateLimiter]) watchWait(type, 'acquire');
}
