import { setTimeout as sleep } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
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

let ticks = 0;
let lastArgument: WeakRef<object>;

const nest = (depth) => Array.from({ length: depth }).reduce((next) => ({ next }), null);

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
  /** Counts a start in the first word, whatever else its argument holds. */
  count: () => Atomics.notify(workerData, 0, Atomics.add(workerData, 0, 1) + 1),
  /** Logs its start in `workerData`, as the contract's tasks do in their board. */
  record: (name) => Atomics.store(workerData, Atomics.add(workerData, 0, 1) + 1, name),
  countAndPoll(_, { signal }) {
    for (Atomics.add(workerData, 0, 1); !signal.aborted; );
  },
  shape: (view) => [view.buffer.resizable, view.byteOffset, view.buffer.byteLength],
  foreign: () =>
    runInNewContext("throw Object.assign(new Error('no'), { name: 'RuleError', line: 7 })"),
  nest,
  nestProgress: (depth, { progress }) => progress(nest(depth)) ?? 'done',
  progress(values, { progress }) {
    for (const value of values) progress(value);
    return 'done';
  },
  progressFlood(count, { progress }) {
    for (let i = 0; i < count; i++) progress(i);
    tasks.count();
  },
  /** Overfills the ring, and says whether later progress then got through. */
  progressUntilHeard(heard, context) {
    tasks.progressFlood(75_000, context);
    for (const end = performance.now() + 10_000; performance.now() < end; ) {
      context.progress('more');
      if (Atomics.wait(heard, 0, 0, 5) !== 'timed-out') return true;
    }
    return false;
  },
  sleep: (ms) => sleep(ms, threadId),
  /** Resolves once so many tasks have started in this thread. */
  async meet(count) {
    for (ticks++; ticks < count; ) await sleep(1);
    return threadId;
  },
  startTicking: () => void setInterval(() => ticks++, 1),
  busy(ms) {
    for (const end = performance.now() + ms; performance.now() < end; );
    return ticks;
  },
  strayThrow: (ms) => void setTimeout(() => JSON.parse('{'), ms),
  strayRejection: () => void Promise.reject(new SyntaxError('stray')),
  handleUncaught: () => void process.on('uncaughtException', () => {}),
  blockLoopSoon: (gate) => void setTimeout(() => tasks.block(gate), 5),
  async remember(argument) {
    lastArgument = new WeakRef(argument);
    return argument;
  },
  async isForgotten() {
    await sleep(0);
    runInNewContext('gc')();
    return lastArgument.deref() === undefined;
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

export const { echo, progress } = tasks;
/** Counts its run in `workerData`, and then does what `fate` says. */
export function tally({ id, fate }, { progress }) {
  Atomics.add(workerData, id, 1);
  progress(id);
  if (fate === 'die') process.exit(1);
  if (fate === 'throw') throw id;
  return fate === 'await' ? sleep(1, id) : id;
}

export const version = 1;

export async function close() {
  await sleep(1);
  Atomics.add(workerData, 0, 1);
}

export function closeBadly() {
  throw new RangeError('cannot close');
}
