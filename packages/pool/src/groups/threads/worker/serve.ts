import { createThreadHandle } from '@syncraft/core';
import {
  adoptSharedHandles,
  afterDelay,
  builtinModule,
  checkFunction,
  holdProcess,
  mismatch,
  packError,
  releaseProcess,
} from '@syncraft/core/internal';
import {
  FAILED,
  IDENTITY,
  KIND,
  type Notice,
  PROTOCOL,
  READY,
  REPORT,
  type Setup,
  STOPPED,
} from '../transport/protocol.js';
import { findTasks } from './load-tasks.js';
import { TaskRunner } from './task-runner.js';

/** Milliseconds that running tasks get to finish after an uncaught error, which may not be theirs. */
const GRACE_MS = 2000;

/** Gives the task module's exports. `url` is the group's `module` option. */
type Loader = (url: string | undefined) => unknown;

/** The worker's own port in Node, and its global scope in a browser. */
interface ParentPort {
  postMessage(notice: Notice): void;
  addEventListener(type: 'message', listener: (event: { data?: Setup }) => void): void;
  unref?(): void;
}

/**
 * Makes this worker a thread of the `ThreadGroup` whose `worker` option started it. The call is all
 * that the worker's file needs: `serve(() => import('./tasks.js'))`. Make it before any `await`.
 *
 * @param load - Gives the task module. Import it there and not at the top of the file, so that
 *   `shared` finds the group's objects and a failure to load reaches the callers.
 */
export function serve(load: () => object | PromiseLike<object>): void {
  checkFunction('load', load);
  serveModule(() => load());
}

export function serveModule(load: Loader): void {
  const nodePort = builtinModule('node:worker_threads')?.parentPort;
  const parent = (nodePort ?? ('WorkerGlobalScope' in globalThis && globalThis)) as ParentPort;
  if (!parent) throw new TypeError('serve must be called in a worker that a ThreadGroup starts');
  const onMessage = (data: Setup | undefined): void => {
    if (data?.[KIND] !== 'setup') return;
    if (data.protocol === PROTOCOL) {
      void work(data, parent, load, Boolean(nodePort));
    } else {
      const found = mismatch("the worker's protocol", String(data.protocol), PROTOCOL);
      const value = new TypeError(`${found}: it comes from another release than ThreadGroup`);
      parent.postMessage({ [KIND]: 'unloadable', error: { value } });
    }
  };
  // To make a `MessageEvent`, Node 24 loads its HTTP client, which takes half as long as a start.
  if (nodePort) nodePort.on('message', onMessage);
  else parent.addEventListener('message', ({ data }) => onMessage(data));
}

/** The life of a thread. */
async function work(setup: Setup, parent: ParentPort, load: Loader, isNode: boolean) {
  const runner = new TaskRunner(setup, {
    notify: () => parent.postMessage({ [KIND]: 'look' }),
    flushOutput: isNode ? flushOutput : () => undefined,
  });
  let hasFailed = false;
  const fail = (error: unknown): void => {
    runner.tell(hasFailed ? REPORT : FAILED, packError(error));
    hasFailed = true;
  };
  try {
    if (setup.shared !== undefined) adoptSharedHandles(setup.shared);
    if (!isNode && globalThis.navigator?.locks) runner.tell(IDENTITY, await createThreadHandle());
    const source = setup.module ?? 'the task module';
    const tasks = await findTasks(await load(setup.module), source, setup.teardown);
    if (isNode) containUncaughtErrors(runner, parent, fail);
    runner.tell(READY, [...tasks.keys()]);
    await runner.run(tasks);
    if (setup.teardown !== undefined && !hasFailed) {
      await tearDown(tasks.get(setup.teardown) as () => unknown, runner);
    }
  } catch (error) {
    fail(error);
  }
  holdProcess();
  if (isNode) await flushOutput();
  else runner.tell(STOPPED);
  while (!runner.isFlushed) await new Promise<void>((resolve) => afterDelay(1, resolve));
  releaseProcess();
  if (isNode) process.exit(hasFailed ? 1 : 0);
}

async function tearDown(teardown: () => unknown, runner: TaskRunner): Promise<void> {
  try {
    await teardown();
  } catch (error) {
    runner.tell(REPORT, packError(error));
  }
}

/**
 * An uncaught error ends the thread, but not at once. It may come from something that a finished
 * task left behind, and nothing says whose it is. So the thread takes no more tasks, and those that
 * are running may finish. One that was waiting for the callback that threw cannot, and fails.
 */
function containUncaughtErrors(
  runner: TaskRunner,
  parent: ParentPort,
  fail: (error: unknown) => void,
): void {
  const exit = (): never => process.exit(1);
  process.prependListener('uncaughtException', (error) => {
    // With a handler of its own, the module has chosen to carry on.
    if (process.listenerCount('uncaughtException') > 1) return;
    fail(error);
    runner.abandon();
    // The thread then exits by itself as soon as no task has anything left to wait for.
    parent.unref?.();
    afterDelay(GRACE_MS, exit);
  });
}

function flushOutput(): Promise<unknown> | undefined {
  const { stdout, stderr } = process;
  if (!(stdout.writableLength > 0 || stderr.writableLength > 0)) return undefined;
  return Promise.all(
    [stdout, stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))),
  );
}
