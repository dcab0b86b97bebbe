import { sharedNow } from '@syncraft/core/internal';

/**
 * The spread of a duration over a group's tasks, in milliseconds. All are 0 until a task has ended.
 * A percentile is within 2% of the true figure.
 */
export interface DurationStats {
  readonly min: number;
  readonly mean: number;
  readonly p50: number;
  readonly p90: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

/**
 * A snapshot of a group. Each call that was not refused outright is in exactly one of the four
 * counts, which are exact. The times cover every task that ran, as long as calls come at under
 * 10,000 a second or in bursts of up to 1,024. Beyond that they come from a sample of the tasks.
 */
export interface TaskGroupStats {
  /** Calls whose task has not started, including those that wait for room in a full queue. */
  readonly queued: number;
  /** Tasks that have started and not ended, including cancelled ones that run on. */
  readonly running: number;
  /** Calls that got their result. */
  readonly completed: number;
  /** Calls that were rejected: the task threw, the call was cancelled, or the worker was lost. */
  readonly failed: number;
  /** From the call to the start of its task. */
  readonly waitTime: DurationStats;
  /** From the start of a task to its end. */
  readonly runTime: DurationStats;
}

/** What a timed job carries. */
export interface Timing {
  /** On the clock of `sharedNow`. */
  readonly calledAt: number;
  /** How many jobs it stands for. */
  readonly weight: number;
}

/** Timing a job costs about 0.5 µs, so one job in this many ms costs under 1%. */
const MS_PER_TIMING = 0.1;
/** How many jobs in a row may be timed after a quiet spell. */
const TIMING_BURST = 1024;
/** However fast jobs come, one in so many is timed. A prime, so as not to fall in step with them. */
const MAX_STRIDE = 509;

/** Picks the jobs to time: three clock readings cost more than all the rest of a tiny task. */
export class Sampler {
  #stride = 1;
  #untilNext = 1;
  #credit = TIMING_BURST;
  #lastAt = 0;

  /** Call once for each job, and `take` if it says so. */
  isDue(): boolean {
    return --this.#untilNext === 0;
  }

  take(): Timing {
    const calledAt = sharedNow();
    const weight = this.#stride;
    const earned = (calledAt - this.#lastAt) / MS_PER_TIMING;
    this.#credit = Math.max(Math.min(this.#credit + earned, TIMING_BURST) - 1, 0);
    this.#lastAt = calledAt;
    // The stride grows by degrees, so that a burst just past the credit is still sampled well.
    this.#stride =
      this.#credit > 0 ? (weight >> 1) | 1 : Math.min(weight + 2 + (weight >> 3), MAX_STRIDE);
    this.#untilNext = this.#stride;
    return { calledAt, weight };
  }
}

/** Buckets for each doubling. The middle of one is within 2% of its ends. */
const BUCKETS_PER_DOUBLING = 18;
/** The buckets span 2^-13 ms, or 0.1 µs, to 2^35 ms, which is over a year. */
const MIN_EXPONENT = -13;
const BUCKETS = 48 * BUCKETS_PER_DOUBLING;

/** Durations in buckets of logarithmic width, so that its memory is fixed. */
export class Histogram {
  #buckets: Float64Array | undefined;
  #count = 0;
  #sum = 0;
  #min = Infinity;
  #max = 0;

  add(duration: number, weight: number): void {
    // The clocks of two threads can differ by a little.
    const ms = Math.max(duration, 0);
    const bucket = Math.floor((Math.log2(ms) - MIN_EXPONENT) * BUCKETS_PER_DOUBLING);
    this.#buckets ??= new Float64Array(BUCKETS);
    this.#buckets[Math.min(Math.max(bucket, 0), BUCKETS - 1)] += weight;
    this.#count += weight;
    this.#sum += ms * weight;
    if (ms < this.#min) this.#min = ms;
    if (ms > this.#max) this.#max = ms;
  }

  summarize(): DurationStats {
    return {
      min: Math.min(this.#min, this.#max),
      mean: this.#count === 0 ? 0 : this.#sum / this.#count,
      p50: this.#percentile(50),
      p90: this.#percentile(90),
      p95: this.#percentile(95),
      p99: this.#percentile(99),
      max: this.#max,
    };
  }

  #percentile(percent: number): number {
    if (this.#buckets === undefined) return 0;
    let bucket = -1;
    for (let left = (this.#count * percent) / 100; left > 0; ) left -= this.#buckets[++bucket];
    const middle = 2 ** ((bucket + 0.5) / BUCKETS_PER_DOUBLING + MIN_EXPONENT);
    return Math.min(Math.max(middle, this.#min), this.#max);
  }
}
