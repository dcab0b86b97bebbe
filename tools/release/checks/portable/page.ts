import { types } from './scenarios.js';
import { runFamilies, runRecovery } from './suite.js';

if (location.search === '?no-wait-async') Atomics.waitAsync = undefined;

async function start() {
  const worker = new Worker(`/web-worker.js${location.search}`, { type: 'module' });
  const reply = () =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => (data.error ? reject(data.error) : resolve(data));
      worker.onerror = ({ message }) => reject(new Error(message));
    });
  return {
    watched: await reply(),
    terminate: () => worker.terminate(),
    run(message) {
      worker.postMessage(message);
      return reply();
    },
  };
}

function failure(action) {
  try {
    action();
    return 'no error';
  } catch (error) {
    return String(error);
  }
}

const OPTIONS = { capacity: 4, blockSize: 8, value: 'int32' };
const ARGUMENT = {
  SharedSemaphore: 1,
  SharedBarrier: 1,
  SharedChannel: OPTIONS,
  SharedPriorityChannel: OPTIONS,
  SharedQueue: OPTIONS,
  SharedSpscQueue: OPTIONS,
  SharedRingBuffer: OPTIONS,
  SharedBroadcast: OPTIONS,
  SharedSlab: OPTIONS,
  SharedValueWatcher: { initial: 0 },
};
const SHARED = Object.keys(types).filter((name) => name.startsWith('Shared'));
const create = (name) => new types[name](name.endsWith('Array') ? 1 : ARGUMENT[name]);

function syncMethods(object) {
  if (object === null) return [];
  const own = Object.getOwnPropertyNames(object).filter((name) => name.endsWith('Sync'));
  return [...own, ...syncMethods(Object.getPrototypeOf(object))];
}

globalThis.checks = {
  families: () => runFamilies(start),
  recovery: () => runRecovery(start),
  // Run by the page's own script, since code that the driver injects is exempt from the policy.
  evalFailure: failure(() => new Function('')),
  constructors: () => Object.fromEntries(SHARED.map((name) => [name, failure(() => create(name))])),
  inThread: () => new types.Mutex('works').withLock(({ value }) => value),

  /** For every blocking method of every shared type: its error, and whether memory changed. */
  blockingCalls: () =>
    SHARED.map(create).flatMap((object) =>
      syncMethods(object).map((method) => {
        const snapshot = () => new Uint8Array(object.handle.buffer).slice(0, 2 ** 16).join();
        const before = snapshot();
        const index = object.handle.kind.endsWith('Array') ? [0] : [];
        const error = failure(() => object[method](...index, ...(ARGUMENTS[method] ?? [])));
        return { call: `${object.handle.kind}.${method}`, error, isChanged: snapshot() !== before };
      }),
    ),
};

const yes = () => true;
const ARGUMENTS = {
  sendSync: [1],
  receiveIntoSync: [new Int32Array(1)],
  sendManySync: [[1]],
  pushSync: [1],
  waitForSync: [yes],
  runSync: [yes],
  updateSync: [yes],
  withLockSync: [yes],
  withReadSync: [yes],
  withWriteSync: [yes],
  withPermitSync: [yes],
  waitForOneOfSync: [[1]],
};
