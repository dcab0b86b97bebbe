import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, isDeepStrictEqual } from 'node:util';
import type { Case, Context, Subject } from '../case.js';
import { median } from '../results/statistics.js';
import { createHistogram, percentile, record } from './histogram.js';
import { load } from './load.js';
import { retained } from './memory.js';
import type { Assignment, Metrics, Replies } from './protocol.js';
import { startThreads } from './threads.js';

/** Rounds' worth of warm-up: V8 needs some 200 ms to optimize the code and to size the heap. */
const WARM_UP_ROUNDS = 3;
/** The least warm-up with threads, in ms: cold ones park all the time, and run up to 100x slower. */
const THREAD_WARM_UP_MS = 200;
/** How many times larger a round may be than the last: early timings are unreliable. */
const MAX_GROWTH = 8;
/** A round of fewer operations than this may measure little but its own start and end. */
const FEW_OPERATIONS = 100;
/** Operations in a round at most, so that loop counters stay small integers. */
const MAX_OPERATIONS = 2 ** 30;
/** Milliseconds for waiters to finish spinning, and compilers compiling, before idleness counts. */
const SETTLE_MS = 30;

class Skip extends Error {}

/** The work was done wrongly. The message says how, and a stack would add nothing. */
export class WrongOutcome extends Error {}

/** One implementation of one variant, within its own process. */
export class Session {
  readonly #assignment: Assignment;
  readonly #histograms = [createHistogram()];
  readonly #fixed: Metrics = {};
  readonly #reported = new Map<string, number[]>();
  #definition!: Case;
  #subject!: Subject;
  #operations = 1;

  constructor(assignment: Assignment) {
    this.#assignment = assignment;
  }

  async start(): Promise<Replies['start']> {
    const { definition, implementation, exports } = await load(this.#assignment);
    const { params } = this.#assignment;
    this.#definition = definition;
    try {
      if (params.mixed) await implementation.mix?.(params);
      this.#subject = await implementation.setup(this.#context(exports));
    } catch (error) {
      if (error instanceof Skip) return { skipped: error.message };
      throw error;
    }
    if (typeof this.#subject?.run !== 'function') {
      throw new WrongOutcome('setup must return an object with a run(n) method');
    }
    this.#keepReported();
    return { note: this.#subject.note };
  }

  async warmUp(): Promise<Replies['warmUp']> {
    await this.#runUntilWarm();
    if (this.#definition.operations === undefined) await this.#outgrowFixedCosts();
    this.#keepReported();
    for (const histogram of this.#histograms) histogram.fill(0);
    return { usesThreads: this.#threads > 0 };
  }

  /** A round that turns out short is run again, larger: its fixed costs would count too much. */
  async round(): Promise<Replies['round']> {
    for (;;) {
      const operations = this.#operations;
      const ms = await this.#time(operations);
      const fitting = this.#fit(operations, ms, this.#assignment.roundMs);
      if (fitting <= operations * 2) return { operations, ms: this.#subject.elapsed?.() ?? ms };
      this.#operations = fitting;
    }
  }

  async finish(): Promise<Replies['finish']> {
    this.#keepReported();
    const metrics = this.#fixed;
    const [p50, p99] = [0.5, 0.99].map((fraction) => percentile(this.#histograms, fraction));
    if (p50 !== undefined) Object.assign(metrics, { p50, p99 });
    if (this.#subject.idle) {
      const stop = await this.#subject.idle();
      metrics.idleCpu = await this.#cpuWhileIdle();
      await stop();
    }
    await this.#subject.close?.();
    return { metrics };
  }

  /** A thread pool starts its own threads, which only the variant tells of. */
  get #threads(): number {
    return Math.max(this.#histograms.length - 1, Number(this.#assignment.params.threads) || 0);
  }

  /** Ends a phase. A later phase's figures replace an earlier one's of the same name. */
  #keepReported(): void {
    for (const [metric, values] of this.#reported) this.#fixed[metric] = median(values);
    this.#reported.clear();
  }

  #context(exports: Record<string, unknown>): Context {
    const [histogram] = this.#histograms;
    const report = (metric: string, value: number) => {
      if (!Number.isFinite(value)) throw new WrongOutcome(`${metric} was reported as ${value}`);
      const values = this.#reported.get(metric);
      if (values) values.push(value);
      else this.#reported.set(metric, [value]);
    };
    return {
      params: this.#assignment.params,
      report,
      latency: (ms) => record(histogram, ms),
      skip: (reason) => {
        throw new Skip(reason);
      },
      weigh: async (items, build) => {
        const [built, bytes] = await retained(build);
        report('bytes', bytes / items);
        return built;
      },
      spawn: (body, count, data) => {
        const name = Object.keys(exports).find((key) => exports[key] === body);
        if (name === undefined) {
          throw new WrongOutcome(`The case's file must export the thread body "${body.name}"`);
        }
        const members = Array.from({ length: count }, (_, index) => ({
          data: typeof data === 'function' ? (data as (index: number) => unknown)(index) : data,
          histogram: createHistogram(),
        }));
        this.#histograms.push(...members.map((member) => member.histogram));
        return startThreads(this.#assignment, name, members);
      },
    };
  }

  /** How many operations would take `wantedMs`, given that `n` took `ms`. */
  #fit(n: number, ms: number, wantedMs: number): number {
    const [fixed, step = 1] = [this.#definition.operations, this.#definition.step].map((size) =>
      typeof size === 'function' ? size(this.#assignment.params) : size,
    );
    const fitting = Math.min((n * wantedMs) / ms, n * MAX_GROWTH, MAX_OPERATIONS);
    return fixed ?? Math.max(1, Math.round(fitting / step)) * step;
  }

  /** Runs in half rounds, so that the code is entered often enough to be optimized as a whole. */
  async #runUntilWarm(): Promise<void> {
    const { roundMs } = this.#assignment;
    // Each thread compiles its own code, and they may have to share the cores with the compiler.
    const threads = this.#threads;
    const crowding = Math.max(1, (threads + 1) / availableParallelism());
    const warmUpMs = Math.max(WARM_UP_ROUNDS * roundMs * crowding, threads && THREAD_WARM_UP_MS);
    const end = performance.now() + warmUpMs;
    let n = this.#fit(0, 1, roundMs);
    do {
      const ms = await this.#time(n);
      this.#operations = this.#fit(n, ms, roundMs);
      n = this.#fit(n, ms, roundMs / 2);
    } while (performance.now() < end);
  }

  /** Waking many threads can fill a round by itself. More operations then take hardly any longer. */
  async #outgrowFixedCosts(): Promise<void> {
    let ms: number | undefined;
    while (this.#operations < FEW_OPERATIONS) {
      ms ??= await this.#time(this.#operations);
      const longer = await this.#time(this.#operations * MAX_GROWTH);
      if (longer > (ms * MAX_GROWTH) / 2) return;
      this.#operations *= MAX_GROWTH;
      ms = longer;
    }
  }

  async #time(n: number): Promise<number> {
    const subject = this.#subject;
    await subject.before?.(n);
    const started = performance.now();
    const returned = await subject.run(n);
    const ms = performance.now() - started;
    const outcome = subject.after ? await subject.after(returned, n) : returned;
    const expected = await this.#definition.expected(n, this.#assignment.params);
    if (expected === undefined) throw new WrongOutcome('The case expects nothing of a round');
    if (!isDeepStrictEqual(outcome, expected)) {
      throw new WrongOutcome(
        `Wrong outcome for n = ${n}: expected ${inspect(expected)}, got ${inspect(outcome)}`,
      );
    }
    return ms;
  }

  /** As a percentage of one core. */
  async #cpuWhileIdle(): Promise<number> {
    await sleep(SETTLE_MS);
    const started = performance.now();
    const before = process.cpuUsage();
    await sleep(this.#assignment.roundMs * 3);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 10 / (performance.now() - started);
  }
}
