import assert from 'node:assert/strict';
import * as locks from '@syncraft/locks';

// As on a browser's main thread.
Atomics.wait = () => {
  throw new TypeError('Atomics.wait cannot be called in this context');
};

const CURE = /cannot block: await the method without "Sync"/;
const ARGUMENTS = { SharedSemaphore: 1, SharedBarrier: 1, SharedRateLimiter: { rate: 1 } };
let refused = 0;

for (const [name, Type] of Object.entries(locks)) {
  if (!/^(Shared|Spinner)/.test(name)) continue;
  const subject = new Type(ARGUMENTS[name]);
  const before = subject.handle && new Int32Array(subject.handle.buffer).slice();
  for (let owner = Type.prototype; owner; owner = Object.getPrototypeOf(owner)) {
    for (const method of Object.getOwnPropertyNames(owner).filter((key) => key.endsWith('Sync'))) {
      assert.throws(() => subject[method](() => true), CURE, `${name}.${method}`);
      refused++;
    }
  }
  if (before) assert.deepEqual(new Int32Array(subject.handle.buffer).slice(), before);
}
assert.throws(() => locks.lockAllSync([]), CURE);
assert.ok(refused > 20);

for (const lock of [new locks.SharedMutex(), new locks.SharedSpinLock()]) {
  await Promise.all([lock.withLock(async () => {}), lock.withLock(async () => {})]);
}
console.log(`${refused} refused`);
