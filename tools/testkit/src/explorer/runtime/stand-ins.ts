import { ACTIONS, Action, Flag, NOWHERE } from './control.js';
import type { EventLoop, Timer } from './event-loop.js';
import type { ScheduledThread } from './scheduled-thread.js';

type Value = number | bigint;
type View = Int32Array;
type Access = (view: View, index: number, a?: Value, b?: Value) => Value;
type Callback = (...args: unknown[]) => void;

/** What `Date.now()` gives at the start of every schedule. */
const EPOCH_MS = 1_700_000_000_000;

const toInt32 = (value: Value): number =>
  typeof value === 'number' ? value : Number(BigInt.asIntN(32, value ^ (value >> 32n)));

function replaceAtomics(thread: ScheduledThread, loop: EventLoop): void {
  const atomics = Atomics as unknown as Record<string, unknown>;
  const { wait, notify } = Atomics;
  const locate = (view: View, index: number): number =>
    thread.locate(view.buffer, view.byteOffset + index * view.BYTES_PER_ELEMENT);
  const widthOf = (view: View): number => (view.BYTES_PER_ELEMENT === 8 ? Flag.wide : 0);

  for (let action = Action.load; action <= Action.compareExchange; action++) {
    const real = atomics[ACTIONS[action]] as Access;
    atomics[ACTIONS[action]] = ((view, index, a, b) => {
      const location = locate(view, index);
      if (location === NOWHERE) return real(view, index, a, b);
      thread.startStep(action, location);
      const before = view[index];
      const result = real(view, index, a, b);
      const hasChanged = view[index] !== before;
      // A store of the value that is already there would be a change in another order.
      const flags = widthOf(view) | (hasChanged || action === Action.store ? Flag.writes : 0);
      thread.finishStep(toInt32(result), flags, hasChanged);
      thread.proceed();
      return result;
    }) satisfies Access;
  }

  /** The first half of a wait: whether the word holds the value. The real call checks the arguments. */
  const matches = (action: number, view: View, index: number, value: number): boolean => {
    const location = locate(view, index);
    if (location !== NOWHERE) thread.startStep(action, location);
    const isEqual = wait(view, index, value, 0) !== 'not-equal';
    if (location === NOWHERE) return isEqual;
    thread.finishStep(Number(isEqual), widthOf(view) | Flag.writes, false);
    return isEqual;
  };
  const limitOf = (ms = Infinity): number => (Number.isNaN(ms) ? Infinity : Math.max(ms, 0));

  atomics.wait = (view: View, index: number, value: number, timeout?: number) => {
    if (!matches(Action.wait, view, index, value)) return 'not-equal';
    if (limitOf(timeout) === 0) return 'timed-out';
    const location = locate(view, index);
    const place = location === NOWHERE ? undefined : thread.addWaiter(location);
    const result = thread.block(thread.control.clock[0] + limitOf(timeout), place);
    thread.proceed();
    return result;
  };
  atomics.waitAsync = (view: View, index: number, value: number, timeout?: number) => {
    if (!matches(Action.waitAsync, view, index, value)) return { async: false, value: 'not-equal' };
    if (limitOf(timeout) === 0) return { async: false, value: 'timed-out' };
    const location = locate(view, index);
    const limit = limitOf(timeout);
    if (location !== NOWHERE) return { async: true, value: loop.waitAsync(location, limit) };
    // The library waits on private memory for a delay, or, for under a millisecond, for the loop's next turn.
    const waited = new Promise((resolve) => {
      if (limit < 1) loop.setImmediate(() => resolve('timed-out'));
      else loop.setTimeout(() => resolve('timed-out'), limit);
    });
    return { async: true, value: waited };
  };
  atomics.notify = (view: View, index: number, count = Infinity) => {
    notify(view, index, 0);
    const location = locate(view, index);
    if (location === NOWHERE) return 0;
    thread.startStep(Action.notify, location);
    const woken = thread.notify(location, count);
    thread.finishStep(woken, Flag.writes, false);
    thread.proceed();
    return woken;
  };
  atomics.pause = () => {
    thread.hasPaused = true;
  };

  const { grow } = SharedArrayBuffer.prototype;
  SharedArrayBuffer.prototype.grow = function (this: SharedArrayBuffer, byteLength = 0) {
    if (thread.locate(this, 0) === NOWHERE) return grow.call(this, byteLength);
    thread.startStep(Action.grow, NOWHERE);
    grow.call(this, byteLength);
    thread.finishStep(byteLength, Flag.writes, true);
    thread.proceed();
  };
}

function replaceTime(thread: ScheduledThread, loop: EventLoop): void {
  Object.getPrototypeOf(performance).now = () => thread.now();
  Date.now = () => EPOCH_MS + Math.floor(thread.now());
  Object.assign(globalThis, {
    setTimeout: (callback: Callback, ms = 1, ...args: unknown[]) =>
      loop.setTimeout(() => callback(...args), Math.max(ms || 1, 1)),
    setImmediate: (callback: Callback, ...args: unknown[]) =>
      loop.setImmediate(() => callback(...args)),
    clearTimeout: (timer: Timer) => loop.clear(timer),
    clearImmediate: (timer: Timer) => loop.clear(timer),
  });
  AbortSignal.timeout = (ms) => {
    const controller = new AbortController();
    loop.setTimeout(() => controller.abort(new DOMException('Timed out', 'TimeoutError')), ms);
    return controller.signal;
  };
}

function replaceRandomness(thread: ScheduledThread): void {
  Math.random = () => thread.random();
  crypto.getRandomValues = (view) => {
    const { buffer, byteOffset, byteLength } = view as ArrayBufferView;
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    for (let i = 0; i < bytes.length; i++) bytes[i] = thread.random() * 256;
    return view;
  };
}

/** Real ids depend on what the process ran before, and a schedule must replay in another. */
function replaceThreadId(thread: ScheduledThread): void {
  const { getBuiltinModule } = process;
  const threads = {
    ...getBuiltinModule('node:worker_threads'),
    threadId: thread.index,
    // The library holds the process open with a port, which a killed thread would never release.
    MessageChannel: class {
      port1 = {};
    },
  };
  process.getBuiltinModule = (id: string) =>
    id.endsWith('worker_threads') ? threads : getBuiltinModule(id);
}

/** Puts everything that could make two runs of one schedule differ under the scheduler. */
export function installStandIns(thread: ScheduledThread, loop: EventLoop): void {
  replaceAtomics(thread, loop);
  replaceTime(thread, loop);
  replaceRandomness(thread);
  replaceThreadId(thread);
}
