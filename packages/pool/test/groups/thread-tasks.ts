import { threadId, workerData } from 'node:worker_threads';
import { ClosedError } from '@syncraft/core';

class QuotaError extends TypeError {
  name = 'QuotaError';
}

const spinFrom = (started) => Atomics.store(started, 0, 1);

let stepsLeft = Infinity;
let isCounting = false;

function countSteps() {
  isCounting = true;
  for (const name of ['compareExchange', 'or', 'and', 'notify']) {
    const real = Atomics[name];
    Atomics[name] = (...args) => {
      if (--stepsLeft === 0) for (process.exit(1); ; );
      return real(...args);
    };
  }
}

const tasks = {
  /** Makes the thread die just before that many more atomic writes. */
  dieAtStep(step) {
    if (!isCounting) countSteps();
    stepsLeft = step;
    return step;
  },
  echo: (value) => value,
  tagged: () => ({ n: 1, [Symbol('tag')]: true }),
  threadId: () => threadId,
  workerData: () => workerData,
  unclonable: () => () => {},
  log: (text) => console.log(`${text}\n${text}`) ?? console.log(text),
  double(bytes, { transfer }) {
    globalThis.kept = bytes.map((byte) => byte * 2);
    transfer(globalThis.kept.buffer);
    return globalThis.kept;
  },
  keptLength: () => globalThis.kept.length,
  fail() {
    const cause = new AggregateError([new ClosedError('shut'), AbortSignal.abort().reason], 'many');
    throw Object.assign(new QuotaError('over', { cause }), {
      code: 'E_QUOTA',
      used: { n: 3 },
      response: { status: 429, retry() {} },
    });
  },
  throw(value) {
    throw value;
  },
  async claimAndExit(handle) {
    const { SharedSlab } = await import('@syncraft/pool');
    SharedSlab.from(handle).tryAllocate({ claim: true });
    process.exit(7);
  },
  crash: () => new Promise(() => setTimeout(() => JSON.parse('{'))),
  exhaust() {
    for (const hoard = []; ; ) hoard.push(new Array(10_000).fill(0));
  },
  spin(started) {
    for (spinFrom(started); ; );
  },
  poll(started, { signal }) {
    for (spinFrom(started); !signal.aborted; );
    Atomics.store(started, 0, signal.reason);
  },
  block(gate) {
    Atomics.store(gate, 1, 1);
    Atomics.wait(gate, 0, 0);
  },
  /** Counts its run, and now and then arranges for the thread to die a moment later. */
  risky(index) {
    Atomics.add(workerData, index, 1);
    if (index % 1000 === 500) process.exit(1);
    if (index % 1000 === 0) setImmediate(() => process.exit(1));
    return index;
  },
};

export default ([name, argument], context) => tasks[name](argument, context);
