import type { MessagePort, TransferListItem } from 'node:worker_threads';
import { HandleError } from '@syncraft/core';
import {
  checkFunction,
  isThenable,
  mismatch,
  packError,
  unpackError,
} from '@syncraft/core/internal';
import { SharedChannel } from '@syncraft/queues';
import { Context, controllerOf } from '../context.js';
import { Claims } from './claims.js';
import type { ThreadContext } from './options.js';
import {
  type FromThread,
  isInline,
  type JobMessage,
  KIND,
  PROTOCOL,
  type ResultMessage,
  type Setup,
  type ToThread,
} from './protocol.js';
import { builtin } from './runtime.js';

type Task = (argument: unknown, context: ThreadContext) => unknown;

/** Makes this thread a worker of the group that started it. */
export function serve(): void {
  const port = builtin('node:worker_threads').parentPort;
  if (port === null) throw new TypeError('Only a ThreadGroup may run thread-group-worker');
  let server: Server | undefined;
  port.on('message', async (message: ToThread) => {
    if (message?.[KIND] !== 'setup') return server?.hear(message);
    let task: Task;
    try {
      task = await load(message);
    } catch (error) {
      return port.postMessage({
        [KIND]: 'unloadable',
        error: packError(error),
      } satisfies FromThread);
    }
    server = new Server(port, message, task);
    await server.run();
  });
}

async function load({ protocol, module }: Setup): Promise<Task> {
  if (protocol !== PROTOCOL) {
    const found = mismatch('the protocol of thread-group-worker', String(protocol), PROTOCOL);
    throw new HandleError(`${found}: it comes from another release than ThreadGroup`);
  }
  const { default: exported } = await import(/* webpackIgnore: true */ /* @vite-ignore */ module);
  // A module compiled to CommonJS has its default export one level down.
  const task = typeof exported === 'function' ? exported : (exported?.default ?? exported);
  return checkFunction(`the default export of ${module}`, task);
}

class RunningTask extends Context implements ThreadContext {
  readonly #server: Server;
  #signal: AbortSignal | undefined;

  constructor(workerId: number, server: Server) {
    super(workerId);
    this.#server = server;
  }

  /** Polls on each look, because a task that never awaits lets no message in. */
  override get signal(): AbortSignal {
    if (this.#signal !== undefined) return this.#signal;
    const signal = super.signal;
    const isAborted = (): boolean => {
      this.#server.pollCancel(this);
      return Reflect.get(AbortSignal.prototype, 'aborted', signal);
    };
    const throwIfAborted = (): void => {
      if (isAborted()) throw signal.reason;
    };
    this.#signal = Object.defineProperties(signal, {
      aborted: { get: isAborted },
      throwIfAborted: { value: throwIfAborted },
    });
    return signal;
  }

  get transfer(): (...items: object[]) => void {
    return (...items) => this.#server.addTransfers(this, items);
  }
}

/** The thread's side of the protocol: it runs one job at a time. */
class Server {
  readonly #port: MessagePort;
  readonly #task: Task;
  readonly #workerId: number;
  readonly #jobs: SharedChannel<JobMessage>;
  readonly #results: SharedChannel<ResultMessage>;
  readonly #claims: Claims;
  #context: RunningTask | undefined;
  #slot = 0;
  #ticket = 0;
  #isAborted = false;
  #transfers: object[] | undefined;
  #onArgument: ((message: ToThread | undefined) => void) | undefined;
  #isStopping = false;

  constructor(port: MessagePort, setup: Setup, task: Task) {
    this.#port = port;
    this.#task = task;
    this.#workerId = setup.workerId;
    this.#jobs = SharedChannel.from(setup.jobs);
    this.#results = SharedChannel.from(setup.results);
    this.#claims = new Claims(setup.claims);
    // An argument that cannot be read here would leave its job waiting for ever.
    port.on('messageerror', (error) => {
      throw error;
    });
  }

  async run(): Promise<void> {
    const { stdout, stderr } = process;
    this.#post({ [KIND]: 'ready' });
    for await (const job of this.#jobs) {
      if (!this.#claims.claim(job.slot, job.ticket, this.#workerId)) continue;
      const context = this.#begin(job);
      let outcome: unknown;
      let hasFailed = false;
      try {
        outcome = job.isBare ? this.#fetchAndCall(context) : this.#call(job.argument, context);
        if (isThenable(outcome)) outcome = await outcome;
      } catch (error) {
        outcome = error;
        hasFailed = true;
      }
      // Once the group is idle the process may exit, and output still on its way would be lost.
      if (stdout.writableLength > 0) await flush(stdout);
      if (stderr.writableLength > 0) await flush(stderr);
      this.#context = undefined;
      if (!this.#claims.end(this.#slot)) return;
      this.#answer(outcome, hasFailed);
      if (this.#isStopping) process.exit(0);
    }
  }

  hear(message: ToThread | undefined): void {
    switch (message?.[KIND]) {
      case 'argument':
      case 'skip':
        this.#onArgument?.(message);
        this.#onArgument = undefined;
        break;
      case 'abort':
        if (message.ticket === this.#ticket) this.#abort(unpackError(message.reason));
        break;
      case 'stop':
        this.#isStopping = true;
        if (this.#context === undefined) process.exit(0);
    }
  }

  pollCancel(context: RunningTask): void {
    if (context !== this.#context || this.#isAborted || !this.#claims.isCancelled(this.#slot))
      return;
    // The group posts the reason before it sets the flag.
    while (!this.#isAborted) {
      const received = receiveNow(this.#port);
      if (received === undefined) this.#abort(undefined);
      else this.hear(received.message);
    }
  }

  addTransfers(context: RunningTask, items: object[]): void {
    if (context === this.#context) this.#transfers = [...(this.#transfers ?? []), ...items];
  }

  #begin(job: JobMessage): RunningTask {
    this.#slot = job.slot;
    this.#ticket = job.ticket;
    this.#isAborted = false;
    this.#transfers = undefined;
    this.#context = new RunningTask(this.#workerId, this);
    return this.#context;
  }

  #call(argument: unknown, context: RunningTask): unknown {
    const task = this.#task;
    return task(argument, context);
  }

  async #fetchAndCall(context: RunningTask): Promise<unknown> {
    const message = await new Promise<ToThread | undefined>((resolve) => {
      this.#onArgument = resolve;
      this.#results.sendSync({ slot: this.#slot, asksArgument: true, result: undefined });
    });
    return message?.[KIND] === 'argument' ? this.#call(message.argument, context) : undefined;
  }

  #abort(reason: unknown): void {
    this.#isAborted = true;
    if (this.#context !== undefined) controllerOf(this.#context).abort(reason);
  }

  #answer(outcome: unknown, hasFailed: boolean): void {
    const slot = this.#slot;
    try {
      if (hasFailed) throw outcome;
      if (this.#transfers === undefined && this.#sendInline(outcome)) return;
      this.#post({ [KIND]: 'result', slot, result: outcome }, this.#transfers);
    } catch (error) {
      this.#post({ [KIND]: 'error', slot, error: packError(error) });
    }
  }

  #sendInline(result: unknown): boolean {
    try {
      if (!isInline(result)) return false;
      this.#results.sendSync({ slot: this.#slot, asksArgument: false, result });
      return true;
    } catch {
      return false;
    }
  }

  #post(message: FromThread, transfer?: object[]): void {
    this.#port.postMessage(message, (transfer ?? []) as TransferListItem[]);
  }
}

function flush(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write('', resolve));
}

function receiveNow(port: MessagePort): { message: ToThread } | undefined {
  try {
    return builtin('node:worker_threads').receiveMessageOnPort(port);
  } catch {
    // Deno refuses `parentPort` here. The task then sees an AbortError in place of the reason.
    return undefined;
  }
}
