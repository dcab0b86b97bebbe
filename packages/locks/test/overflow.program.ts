// Makes each call at every depth next to the end of the stack, and prints those that leak a hold.
// It is a program of its own, so that the first calls find the library's functions uncompiled.
import * as locks from '@syncraft/locks';
import { atEveryDepth } from '@syncraft/testkit/stack';

const TYPES = { ...locks };

const nothing = () => {};
const create = (name) => new TYPES[name](name.endsWith('Semaphore') ? 1 : undefined);

/** For each type: its blocking and its async scoped methods. The last needs the whole lock. */
const METHODS = {
  SharedMutex: ['withLockSync', 'withLock'],
  SharedSpinLock: ['withLockSync', 'withLock'],
  SharedPriorityMutex: ['withLockSync', 'withLock'],
  SharedSemaphore: ['withPermitSync', 'withPermit'],
  SharedRWLock: ['withReadSync', 'withWriteSync', 'withRead', 'withWrite'],
  SharedRWSpinLock: ['withReadSync', 'withWriteSync', 'withRead', 'withWrite'],
  SharedSeqLock: ['withReadSync', 'withWriteSync', 'withRead', 'withWrite'],
  SharedMonitor: ['updateSync', 'update'],
  Mutex: ['withLock'],
  PriorityMutex: ['withLock'],
  Semaphore: ['withPermit'],
  RWLock: ['withRead', 'withWrite'],
  Monitor: ['update'],
};

/** Each gives the call to make, and an async call that succeeds only if nothing has leaked. */
const cases = {};
for (const [name, methods] of Object.entries(METHODS)) {
  const whole = (lock) => (options) => lock[methods.at(-1)](nothing, options);
  for (const method of methods) {
    cases[`${name}.${method}`] = (lock = create(name)) => [
      () => lock[method](nothing),
      whole(lock),
    ];
  }
  // A waiter sends the release down its slow path, and a timeout the waiter down its own.
  cases[`${name} with waiters`] = (lock = create(name)) => [
    () => lock[methods[0]](() => void whole(lock)({ timeout: 60_000 }).catch(nothing)),
    whole(lock),
  ];
}
cases.KeyedMutex = (keyed = create('KeyedMutex')) => [
  () => keyed.withLock('key', nothing),
  (options) => keyed.withLock('key', nothing, options),
];
cases.using = (mutex = create('SharedMutex')) => [
  () => {
    const guard = mutex.lockSync();
    guard[Symbol.dispose]();
  },
  (options) => mutex.withLock(nothing, options),
];
cases.lockAllSync = (all = [create('SharedMutex'), create('SharedRWLock').writeLocker()]) => [
  () => locks.lockAllSync(all).release(),
  (options) => locks.lockAll(all, options),
];
cases.waitForAllSync = (all = [create('SharedMonitor'), create('SharedMonitor')]) => [
  () => locks.SharedMonitor.waitForAllSync(all, () => true, nothing),
  (options) => locks.SharedMonitor.waitForAll(all, () => true, nothing, options),
];
cases.SharedCond = (mutex = create('SharedMutex'), cond = create('SharedCond')) => [
  () => mutex.withLockSync((guard) => cond.waitSync(guard, { timeout: 0 })),
  (options) => mutex.withLock(nothing, options),
];
for (const name of ['WaitGroup', 'SharedWaitGroup']) {
  cases[name] = (group = create(name)) => [
    () => group.go(nothing),
    (options) => group.addWhenZero(1, options),
  ];
}

const chosen = process.argv.slice(2);
const leaks = [];
for (const name of chosen.length > 0 ? chosen : Object.keys(cases)) {
  const [call, probe] = cases[name]();
  Promise.allSettled(atEveryDepth(call));
  await probe({ timeout: 5000 }).catch(() => leaks.push(name));
}
console.log(JSON.stringify(leaks));
process.exit();
