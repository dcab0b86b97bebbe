import type { MessagePort, Worker } from 'node:worker_threads';
import { builtinModule } from './builtins.js';
import {
  type ExitingWorker,
  onThreadExit,
  type Recoverable,
  recoverAll,
} from './recover-on-exit.js';
import { registry } from './shared-registry.js';
import { threadId } from './thread.js';
import type { ThreadHandle } from './thread-handle.js';

/*
 * Recovery of the objects that `shared` declared. It has two routes, as recovering twice is harmless.
 *
 * A thread that has such objects watches the workers that it starts, and recovers before the user's
 * exit listeners run. But a worker's parent may never have loaded the module, or may have died with
 * it. So under Node a worker also gives the thread that made the object one end of a channel, which
 * Node closes once the worker has stopped running JavaScript.
 */

/** What a worker sends to the thread that made an object. */
interface ExitWatch {
  readonly syncraftExitPort: MessagePort;
}

/** Call after this thread has made, or attached to, an object that the thread `maker` made. */
export function arrangeRecovery(maker: number): void {
  if (builtinModule('node:worker_threads') === undefined) return;
  const { makers } = registry();
  if (makers.has(maker)) return;
  // The event comes a tick after the constructor, when a worker may already have been stopped.
  if (makers.size === 0) {
    process.on('worker', (worker: Worker) => worker.threadId > 0 && recoverSharedOnExit(worker));
  }
  makers.add(maker);
  if (process.versions.bun || process.versions.deno) return;
  if (maker === threadId) process.on('workerMessage', watchExitPort);
  else sendExitPort(maker);
}

/** Recovers every declared object when the worker exits. A second call for it does nothing. */
export function recoverSharedOnExit(worker: ExitingWorker | ThreadHandle): void {
  const { watched } = registry();
  if (watched.has(worker)) return;
  watched.add(worker);
  const hasStopped = trustsExit(worker);
  onThreadExit(worker, (ids) => hasStopped() && recoverDeclared(ids));
}

function recoverDeclared(ids: number[]): void {
  const objects = Array.from(registry().objects.values(), ({ object }) => object);
  const recoverable = objects.filter((object): object is Recoverable => 'recover' in object);
  recoverAll(ids, recoverable);
}

function sendExitPort(maker: number): void {
  const threads = builtinModule('node:worker_threads');
  if (threads?.postMessageToThread === undefined) return;
  const { port1, port2 } = new threads.MessageChannel();
  registry().exitPorts.push(port1);
  // It fails if the maker is gone, and then this thread is being stopped too.
  threads
    .postMessageToThread(maker, { syncraftExitPort: port2 } satisfies ExitWatch, [port2])
    .catch(() => {});
}

function watchExitPort(message: unknown, sender: number): void {
  const port = (message as ExitWatch | undefined)?.syncraftExitPort;
  port?.once('close', () => recoverDeclared([sender])).unref();
}

/** Deno's `terminate` reports an exit while a busy thread runs on, and its locks must stay its own. */
function trustsExit(worker: object): () => boolean {
  let isTerminated = false;
  if (globalThis.process?.versions?.deno !== undefined && 'terminate' in worker) {
    const terminate = (worker as Worker).terminate.bind(worker);
    worker.terminate = () => {
      isTerminated = true;
      return terminate();
    };
  }
  return () => !isTerminated;
}
