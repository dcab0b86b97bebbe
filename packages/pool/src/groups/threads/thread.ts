import type { TransferListItem, Worker } from 'node:worker_threads';
import { OwnerDiedError } from '@syncraft/core';
import { unpackError } from '@syncraft/core/internal';
import type { ThreadWorkerOptions } from './options.js';
import { type FromThread, KIND, type Setup, type ToThread } from './protocol.js';
import { builtin, inheritedOptions } from './runtime.js';

export interface ThreadEvents {
  onAnswer(answer: Extract<FromThread, { slot: number }>): void;
  onExit(thread: Thread): void;
}

/** One thread, as its group sees it. It holds the process open only while it starts or stops. */
export class Thread {
  readonly workerId: number;
  /** Still readable after the exit. */
  readonly threadId: number;
  /** Resolves once the task module has loaded, and rejects if the thread exits first. */
  readonly loaded: Promise<void>;
  /** `'stopping'` once the group has asked it to stop. */
  state: 'loading' | 'ready' | 'stopping' = 'loading';
  /** Set by the exit. */
  death: OwnerDiedError | undefined;
  readonly #worker: Worker;
  #failure: { cause: unknown } | undefined;

  constructor(entry: string, setup: Setup, options: ThreadWorkerOptions, events: ThreadEvents) {
    const { Worker } = builtin('node:worker_threads');
    const worker = new Worker(entry, { ...inheritedOptions(), ...options });
    this.#worker = worker;
    this.workerId = setup.workerId;
    this.threadId = worker.threadId;
    worker.on('error', (error) => {
      this.#failure ??= { cause: error };
    });
    // Nothing says which job an unreadable answer was for. The exit rejects it.
    worker.on('messageerror', (error) => this.#fail(error));
    this.loaded = new Promise((resolve, reject) => {
      worker.on('message', (message: FromThread | undefined) => {
        const kind = message?.[KIND];
        if (message === undefined || kind === undefined) return;
        if (message[KIND] === 'ready') resolve(this.#becomeReady());
        else if (message[KIND] === 'unloadable') this.#fail(unpackError(message.error));
        else events.onAnswer(message);
      });
      worker.on('exit', (code) => {
        this.death = this.#describeDeath(code);
        events.onExit(this);
        reject(this.#failure ? this.#failure.cause : this.death);
      });
    });
    this.post(setup);
  }

  /** Throws if the message cannot be cloned. */
  post(message: ToThread, transfer: readonly object[] = []): void {
    if (this.death === undefined) this.#worker.postMessage(message, transfer as TransferListItem[]);
  }

  /** Lets the thread finish its task, if it has just taken one, and exit. */
  stop(): void {
    this.state = 'stopping';
    this.#worker.ref();
    this.post({ [KIND]: 'stop' });
  }

  terminate(): void {
    void this.#worker.terminate();
  }

  #becomeReady(): void {
    this.state = 'ready';
    this.#worker.unref();
  }

  #fail(cause: unknown): void {
    this.#failure ??= { cause };
    this.terminate();
  }

  #describeDeath(code: number): OwnerDiedError {
    const cause = this.#failure?.cause;
    const how = cause instanceof Error ? `failed: ${cause.message}` : `exited with code ${code}`;
    return new OwnerDiedError(`The thread of worker ${this.workerId} ${how}`, this.#failure);
  }
}
