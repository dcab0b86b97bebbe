// Runs one of these programs, by name, with the debug entry loaded.
import '@syncraft/locks/debug';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import * as locks from '@syncraft/locks';

const { Cond, Gate, KeyedMutex, lockAll, Monitor, Mutex, RWLock, Semaphore, SharedMutex } = locks;

async function takeTwo(first, second) {
  using _first = await first.lock();
  await sleep(1);
  using _second = await second.lock();
}

async function guardFromHelper(lock) {
  return await lock.lock();
}

const startWorker = (task, ...shared) =>
  new Worker(new URL(import.meta.url), { workerData: [task, shared.map(({ handle }) => handle)] });

const programs = {
  async deadlocks() {
    (async function lockTwice() {
      const mutex = new Mutex();
      await guardFromHelper(mutex);
      await mutex.lock();
    })();
    const keyed = new KeyedMutex();
    (function outerKey() {
      keyed.withLock('invoice', function innerKey() {
        return keyed.withLock('invoice', () => {});
      });
    })();
    (async function readAgain(rw) {
      await rw.read();
      await sleep(5);
      await rw.read();
    })(
      (function withWriterBetween(rw) {
        setTimeout(() => rw.write());
        return rw;
      })(new RWLock()),
    );
    (async function afterLockAll(both) {
      await lockAll(both);
      await both[1].lock();
    })([new Mutex(), new Mutex()]);
    const semaphore = new Semaphore(2);
    const oneTooMany = () => semaphore.withPermit(() => semaphore.acquire());
    oneTooMany();
    oneTooMany();
    const [a, b] = [new Mutex(), new Mutex()];
    takeTwo(a, b);
    takeTwo(b, a);
  },

  async mayHang() {
    const [a, b] = [new Mutex(), new RWLock().writeLocker()];
    await takeTwo(a, b);
    await takeTwo(b, a);
    await a.withLock(function impatient() {
      return a.lock({ timeout: 1 }).catch(() => {});
    });
    await (async function forgetToRelease() {
      await a.lock();
    })();
    setTimeout(function latecomers() {
      for (const _ of [1, 2]) a.lock();
      new Gate({ isOpen: false }).wait();
    });
  },

  /** The process lives on, so nothing here can be left to the report at exit. */
  async running() {
    const [held, a, b] = [0, 1, 2].map(() => new SharedMutex());
    await takeTwo(a, b);
    await once(startWorker('takeTwoSync', b, a), 'exit');
    const guard = held.lockSync();
    const worker = startWorker('waitForMain', held, a);
    await once(worker, 'message');
    setTimeout(async function lockSharedTwice() {
      const own = new SharedMutex();
      await own.lock();
      await own.lock();
    });
    process.stdin.once('data', () => process.exit());
    return guard;
  },

  async sound() {
    const [a, b, rw, cond] = [new Mutex(0), new SharedMutex(), new RWLock(), new Cond()];
    const [semaphore, monitor] = [new Semaphore(2), new Monitor(0)];
    const task = async (i) => {
      await takeTwo(a, b);
      (await lockAll(i % 2 ? [a, b] : [b, a])).release();
      // A try cannot wait, so it may go against the order.
      await b.withLock(() => a.tryLock()?.release());
      await rw.withWrite((guard) => guard.downgrade().release());
      await semaphore.withPermit(() => a.withLock(() => sleep(1)));
      await monitor.update((guard) => guard.value++);
      await monitor.waitFor((count) => count === 4, Boolean);
    };
    await Promise.all([0, 1, 2, 3].map(task));
    const waiting = a.withLock((guard) => cond.wait(guard).then(() => guard.value));
    // A call that the holder starts, and awaits only after its release.
    const { started } = await a.withLock(() => ({ started: a.withLock(() => cond.signal()) }));
    console.log(await started, await waiting, b.withLockSync(Boolean, { timeout: 5000 }));
  },

  takeTwoSync(first, second) {
    first.withLockSync(() => second.withLockSync(() => {}));
  },

  async waitForMain(held, own) {
    const { parentPort } = await import('node:worker_threads');
    own.lockSync();
    parentPort.postMessage('blocking');
    held.lockSync();
  },
};

if (isMainThread) programs[process.argv[2]]();
else programs[workerData[0]](...workerData[1].map(SharedMutex.from));
