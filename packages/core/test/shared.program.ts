import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { markRootThread, recoverOnExit, shared } from '@syncraft/core';
import { attachRegion, createRegion, HEADER_WORDS, LockWord } from '@syncraft/core/internal';

const LAYOUT = { kind: 'Lock', version: 1 };

/** The least that counts as a shared type. */
class Lock extends LockWord {
  constructor(handle = createRegion(LAYOUT, 64)) {
    super(new Int32Array(handle.buffer), HEADER_WORDS);
    this.handle = handle;
  }

  static from(handle) {
    return new Lock(attachRegion(LAYOUT, handle));
  }
}

const declare = () => shared('lock', () => new Lock());
const start = (...steps) => new Worker(new URL(import.meta.url), { workerData: steps });
const messageOf = async (worker) => (await once(worker, 'message'))[0];

/** A parent that has never heard of Syncraft. It ends its child when it gets a message. */
const BARE_PARENT = `const { Worker, parentPort, workerData } = require('node:worker_threads');
  const child = new Worker(new URL(workerData), { workerData: ['hold'] });
  child.on('message', (message) => parentPort.postMessage(message));
  parentPort.on('message', () => child.terminate());`;

function hold(lock) {
  lock.lockSync();
  parentPort.postMessage('locked');
  for (;;);
}

const IN_WORKER = {
  hold: () => hold(declare()),
  holdByHandle: (handle) => hold(Lock.from(handle)),
  relay: (...steps) => start(...steps).on('message', (message) => parentPort.postMessage(message)),
  tell(create = 'same') {
    try {
      if (create === 'same') declare();
      else shared('lock', () => new Lock(createRegion(LAYOUT, 128)));
    } catch (error) {
      parentPort.postMessage(`${error.name}: ${error.message}`);
    }
  },
  async root() {
    markRootThread();
    parentPort.postMessage(await IN_MAIN.child());
  },
};

/** Ends the holder once it has the lock, and says whether the next holder was told of a death. */
async function outlive(lock, worker, end = () => worker.terminate()) {
  await messageOf(worker);
  if (lock.tryLock()) return 'a private copy';
  end();
  const ownerDied = await lock.lock();
  await worker.terminate();
  return `ownerDied: ${ownerDied}`;
}

const startBare = () => new Worker(BARE_PARENT, { eval: true, workerData: import.meta.url });

const IN_MAIN = {
  child: () => outlive(declare(), start('hold')),
  grandchild: () => outlive(declare(), start('relay', 'hold')),
  bareParentDies: () => outlive(declare(), startBare()),
  bareParentLives() {
    const lock = declare();
    const parent = startBare();
    return outlive(lock, parent, () => parent.postMessage('end the child'));
  },
  descendantsByHandle() {
    const lock = new Lock();
    const worker = start('relay', 'relay', 'holdByHandle', lock.handle);
    recoverOnExit(worker, lock);
    return outlive(lock, worker);
  },
  async cousin() {
    const lock = new Lock();
    const [holder, other] = [start('relay', 'holdByHandle', lock.handle), start('relay', 'tell')];
    recoverOnExit(other, lock);
    await Promise.all([messageOf(holder), messageOf(other), once(other, 'exit')]);
    const isHeld = lock.holder !== 0;
    await holder.terminate();
    return `still held: ${isHeld}`;
  },
  undeclared: () => messageOf(start('tell')),
  different: () => declare() && messageOf(start('tell', 'larger')),
  workerAsRoot: () => messageOf(start('root')),
};

if (isMainThread) console.log(await IN_MAIN[process.argv[2]]());
else IN_WORKER[workerData[0]](...workerData.slice(1));
