import { inspect } from 'node:util';
import { startThread, waitContract } from '@syncraft/testkit';
import {
  HandleError,
  HLEMutex,
  LockStateError,
  NativeSpinMutex,
  RTMContext,
  recoverOnExit,
  TimeoutError,
} from '@syncraft/tsx-native';
import { describe, expect, test } from 'vitest';

export const WORKER = new URL('./threads.worker.ts', import.meta.url);

export function lockContract(locks = [HLEMutex, NativeSpinMutex]) {
  describe.each(locks.map((Lock) => [Lock.name, Lock]))('%s', (name, Lock) => {
    waitContract(`${name}.lock`, () => {
      const lock = new Lock({ attempts: 1 });
      let guard = lock.lockSync();
      return {
        async wait(options) {
          guard = await lock.lock(options);
        },
        allow: () => guard.release(),
      };
    });

    test('a guard releases once, also through using and after a throw', async () => {
      const lock = new Lock();
      const first = lock.tryLock();
      expect([lock.isLocked, lock.tryLock(), first.ownerDied]).toEqual([true, undefined, false]);
      expect(() => lock.lockSync()).toThrow(LockStateError);
      first.release();
      {
        using _ = lock.lockSync();
        first.release();
        expect(inspect(lock)).toBe(`${name} { isLocked: true }`);
      }
      expect(() => lock.withLockSync(() => expect.unreachable('inside'))).toThrow('inside');
      expect(() => lock.withLockSync(async () => {})).toThrow(/returned a promise/);
      expect(await lock.withLock(async () => lock.isLocked)).toBe(true);
      expect(lock.isLocked).toBe(false);
    });

    test('a dead holder is recovered, and only the next holder is told', async () => {
      const lock = new Lock();
      const thread = await startThread(WORKER);
      recoverOnExit(thread.worker, lock);
      await thread.call('hold', lock.handle);
      expect(() => lock.lockSync({ timeout: 2 })).toThrow(TimeoutError);
      expect(() => lock.withLockSync(Boolean, { timeout: 0 })).toThrow(
        `${name}.withLockSync timed out after 0 ms: thread ${thread.threadId} holds the lock`,
      );
      expect(lock.recover(thread.threadId + 1)).toBe(false);
      const next = lock.withLock(({ ownerDied }) => ownerDied);
      await thread.terminate();
      expect([await next, lock.tryLock().ownerDied]).toEqual([true, false]);
    });

    test('attempts default to 200 and are checked; so are handles', () => {
      expect(Lock.from(new Lock().handle).handle.attempts).toBe(200);
      expect(() => new Lock({ attempts: 0 })).toThrow(/attempts must be.*got 0/);
      const other = new RTMContext(new Int32Array(new SharedArrayBuffer(4)));
      expect(() => Lock.from(other.handle)).toThrow(HandleError);
    });
  });
}
