// Runs the checks for this page's address, posts the outcomes, and goes where the server says.
import { handlesOf, types } from './scenarios.js';
import { runFamilies, runRecovery } from './suite.js';
import { CODECS, checkSample, SAMPLES } from './values.js';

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
  SharedCache: { maxBytes: 2 ** 20 },
  SharedRateLimiter: { rate: 1 },
  SharedValueWatcher: { initial: 0 },
};
const SHARED = Object.keys(types).filter((name) => name.startsWith('Shared'));
const create = (name) => new types[name](name.endsWith('Array') ? 1 : ARGUMENT[name]);

function syncMethods(object) {
  if (object === null) return [];
  const own = Object.getOwnPropertyNames(object).filter((name) => name.endsWith('Sync'));
  return [...own, ...syncMethods(Object.getPrototypeOf(object))];
}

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

/** For every blocking method of every shared type: its error, and whether memory changed. */
function blockingCalls() {
  return SHARED.map(create).flatMap((object) =>
    syncMethods(object).map((method) => {
      const snapshot = () => new Uint8Array(object.handle.buffer).slice(0, 2 ** 16).join();
      const before = snapshot();
      const index = object.handle.kind.endsWith('Array') ? [0] : [];
      const error = failure(() => object[method](...index, ...(ARGUMENTS[method] ?? [])));
      return { call: `${object.handle.kind}.${method}`, error, isChanged: snapshot() !== before };
    }),
  );
}

async function threadGroup() {
  const { runThreadGroup } = await import('./group.js');
  return runThreadGroup({ worker: () => new Worker('/group-worker.js', { type: 'module' }) });
}

async function audioWorklet() {
  const routes = CODECS.map((value) => {
    const items = SAMPLES[value]();
    const capacity = items.length;
    return {
      requests: new types.SharedChannel({ capacity, value, items }),
      replies: new types.SharedChannel({ capacity, value }),
      map: new types.SharedMap({ key: 'string', value }),
    };
  });
  const context = new OfflineAudioContext(1, 128, 44_100);
  await context.audioWorklet.addModule('/worklet.js');
  const node = new AudioWorkletNode(context, 'echo', { processorOptions: routes.map(handlesOf) });
  const reply = new Promise((resolve, reject) => {
    node.port.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve());
    node.onprocessorerror = ({ message }) => reject(new Error(message));
  });
  node.connect(context.destination);
  await Promise.all([context.startRendering(), reply]);
  for (const [i, codec] of CODECS.entries()) {
    for (const sample of SAMPLES[codec]()) {
      checkSample('A worklet', routes[i].replies.tryReceive(), sample);
    }
  }
  return CODECS;
}

const ON_WORKERS = {
  evalFailure: () => failure(() => new Function('')),
  waitAsync: () => typeof Atomics.waitAsync,
  families: () => runFamilies(start),
  recovery: () => runRecovery(start),
};

const CHECKS = {
  '/': { ...ON_WORKERS, blockingCalls, threadGroup, audioWorklet },
  '/?no-wait-async': ON_WORKERS,
  '/not-isolated': {
    constructors: () => SHARED.map((name) => [name, failure(() => create(name))]),
    inThread: () => new types.Mutex('works').withLock(({ value }) => value),
  },
};

/** Only there to say which check hangs. */
const HANG_MS = 120_000;

const uncaught = [];
addEventListener('error', ({ message }) => uncaught.push(message));
addEventListener('unhandledrejection', ({ reason }) => uncaught.push(String(reason)));

async function report() {
  const outcomes = { uncaught };
  for (const [name, run] of Object.entries(CHECKS[location.pathname + location.search])) {
    const hang = new Promise((resolve) => setTimeout(resolve, HANG_MS, 'It hangs'));
    const outcome = (async () => run())().catch((error) => `${error}\n${error.stack}`);
    outcomes[name] = await Promise.race([outcome, hang]);
  }
  const response = await fetch('/report', { method: 'POST', body: JSON.stringify(outcomes) });
  const next = await response.text();
  if (next) location.assign(next);
}

report();
