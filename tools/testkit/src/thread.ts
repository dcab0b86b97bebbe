import { once } from 'node:events';
import { type ResourceLimits, Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';
import { type BundleOptions, bundle } from './bundle.js';
import type { Reply, Request } from './thread-host.js';

/** A real worker thread that runs the functions a test module exports. */
export class Thread {
  readonly worker: Worker;
  /** Still readable after the worker has exited. */
  readonly threadId: number;
  readonly #calls = new Map<number, (reply: Reply) => void>();
  #nextId = 0;

  constructor(worker: Worker) {
    this.worker = worker;
    this.threadId = worker.threadId;
    worker.on('message', (reply: Reply) => this.#calls.get(reply?.id)?.(reply));
    worker.on('error', (error) => {
      for (const [id, settle] of this.#calls) settle({ id, error });
    });
  }

  /** Calls an export. The promise never settles if the thread is terminated first. */
  call<T = unknown>(name: string, ...args: unknown[]): Promise<T> {
    const id = this.#nextId++;
    this.worker.postMessage({ id, name, args } satisfies Request);
    return new Promise((resolve, reject) => {
      this.#calls.set(id, ({ value, error }) => {
        this.#calls.delete(id);
        if (error) reject(Object.assign(new Error(error.message), error));
        else resolve(value as T);
      });
    });
  }

  async terminate(): Promise<void> {
    await this.worker.terminate();
  }
}

interface ThreadOptions extends BundleOptions {
  resourceLimits?: ResourceLimits;
}

/** Starts a thread on a TypeScript module. It is terminated when the current test ends. */
export async function startThread(module: URL, options?: ThreadOptions): Promise<Thread> {
  let worker: Worker | undefined;
  onTestFinished(async () => void (await worker?.terminate()));
  const host = new URL('./thread-host.ts', import.meta.url);
  const [hostFile, moduleFile] = await Promise.all([bundle(host), bundle(module, options)]);
  worker = new Worker(hostFile, {
    workerData: moduleFile.href,
    execArgv: [],
    resourceLimits: options?.resourceLimits,
  });
  await once(worker, 'message');
  return new Thread(worker);
}

export function startThreads(
  count: number,
  module: URL,
  options?: ThreadOptions,
): Promise<Thread[]> {
  return Promise.all(Array.from({ length: count }, () => startThread(module, options)));
}
