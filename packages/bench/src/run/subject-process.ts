import { type ChildProcess, fork } from 'node:child_process';
import type { Assignment, Command, Replies, Reply } from '../subject/protocol.js';
import { pinMainThread } from './pinning.js';

/** Characters of a process's error output that are kept to explain its death. */
const KEPT_OUTPUT = 2000;
/** Milliseconds that a process gets to exit by itself, which is when it writes a CPU profile. */
const EXIT_MS = 3000;

const running = new Set<ChildProcess>();

// A process that is blocked in `Atomics.wait` does not notice that its parent has gone.
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

export interface ProcessOptions {
  execPath: string;
  nodeArgs: string[];
  timeoutMs: number;
}

/** The runner's end of a measuring process. */
export class SubjectProcess {
  readonly #child: ChildProcess;
  readonly #timeoutMs: number;
  readonly #ended: Promise<string>;
  #output = '';

  constructor(assignment: Assignment, { execPath, nodeArgs, timeoutMs }: ProcessOptions) {
    const main = new URL('../subject/process-main.js', import.meta.url);
    // Standard output is kept for results, so whatever a case prints goes to standard error.
    const child = fork(main, [JSON.stringify(assignment)], {
      execPath,
      execArgv: ['--expose-gc', ...nodeArgs],
      stdio: ['ignore', 2, 'pipe', 'ipc'],
    });
    running.add(child);
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.#output = (this.#output + text).slice(-KEPT_OUTPUT);
    });
    this.#ended = new Promise((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('close', (code, signal) => {
        running.delete(child);
        resolve(this.#output.trim() || `The process ended with ${signal ?? `code ${code}`}`);
      });
    });
    this.#child = child;
    this.#timeoutMs = timeoutMs;
  }

  /** Rejects if the command fails, the process dies or the time runs out. */
  async ask<C extends Command>(command: C): Promise<Replies[C]> {
    let timer: NodeJS.Timeout | undefined;
    const reply = await new Promise<Reply>((resolve) => {
      const late = { error: `No answer in ${this.#timeoutMs / 1000} s (see --timeout)` };
      timer = setTimeout(resolve, this.#timeoutMs, late);
      this.#ended.then((error) => resolve({ error }));
      this.#child.once('message', resolve).send(command, () => {});
    });
    clearTimeout(timer);
    if ('value' in reply) return reply.value as Replies[C];
    this.#child.kill('SIGKILL');
    throw new Error(reply.error);
  }

  pin(): void {
    if (this.#child.pid !== undefined) pinMainThread(this.#child.pid);
  }

  async end(): Promise<void> {
    const child = this.#child;
    if (child.exitCode !== null || child.signalCode !== null) return;
    const timer = setTimeout(() => child.kill('SIGKILL'), EXIT_MS);
    // No 'close' event follows a `disconnect`.
    const exited = new Promise((resolve) => child.once('exit', resolve));
    if (child.connected) child.disconnect();
    await Promise.race([exited, this.#ended]);
    running.delete(child);
    clearTimeout(timer);
  }
}
