import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { bundle } from '../bundle.js';
import { Control, MAIN, Word } from './runtime/control.js';
import type { Report } from './scenario.js';
import type { Job } from './search/exploration.js';
import type { WorkerData } from './worker.js';

/** Seconds in which no schedule ends, after which a thread counts as stuck outside the scheduler. */
const STALL_SECONDS = 30;

/** The compiled program of each worker. */
export const workerFile = (): Promise<URL> => bundle(new URL('./worker.ts', import.meta.url));

/** The workers of one test file, which all its schedules and scenarios reuse. */
export class WorkerSet {
  readonly #buffer = new SharedArrayBuffer(Control.BYTES);
  readonly #words = new Control(this.#buffer).words;
  readonly #channels = Array.from({ length: MAIN }, () => new MessageChannel());
  readonly #workers = new Map<number, Worker>();
  readonly #stallSeconds: number;
  #onError: (error: Error) => void = () => {};

  constructor(stallSeconds = STALL_SECONDS) {
    this.#stallSeconds = stallSeconds;
  }

  /** After a rejection the workers are in no known state, and the set must be closed. */
  async run(job: Job, threads: number): Promise<Report> {
    const file = await workerFile();
    const toThreads = this.#channels.map(({ port1 }) => port1);
    const main = this.#start(file, MAIN, toThreads);
    for (let i = 0; i < threads; i++) this.#start(file, i, [this.#channels[i].port2]);
    let watchdog: NodeJS.Timeout | undefined;
    return new Promise<Report>((resolve, reject) => {
      this.#onError = reject;
      watchdog = this.#watch();
      main.once('message', ({ report, error }) =>
        report ? resolve(report) : reject(new Error(error)),
      );
      main.postMessage(job);
    }).finally(() => clearInterval(watchdog));
  }

  async close(): Promise<void> {
    await Promise.all([...this.#workers.values()].map((worker) => worker.terminate()));
  }

  #start(file: URL, index: number, ports: MessagePort[]): Worker {
    let worker = this.#workers.get(index);
    if (worker === undefined) {
      const workerData: WorkerData = { buffer: this.#buffer, index, ports };
      worker = new Worker(file, { workerData, transferList: ports, execArgv: [] });
      worker.on('error', (error) => this.#onError(error));
      this.#workers.set(index, worker);
    }
    return worker;
  }

  /** Counts its own beats and not the time, so that a suspended process is not taken for a stall. */
  #watch(): NodeJS.Timeout {
    let epoch = -1;
    let beats = 0;
    return setInterval(() => {
      const current = Atomics.load(this.#words, Word.epoch);
      beats = current === epoch ? beats + 1 : 0;
      epoch = current;
      if (beats < this.#stallSeconds) return;
      this.#onError(new Error('A thread loops without an Atomics call, or catches every error'));
    }, 1000);
  }
}
