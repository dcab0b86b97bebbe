type Awaitable<T> = T | Promise<T>;

/** One variant of a case, such as `{ threads: 2, size: 1000 }`. */
export type Params = Readonly<Record<string, string | number | boolean>>;

/**
 * A `floor` is the bare mechanism that a library adds to, such as `Atomics.add`. A `reference` is
 * the same work in another language.
 */
export type Role = 'ours' | 'peer' | 'floor' | 'reference';

/** One piece of work, done by several implementations. */
export interface Case<P extends Params = Params> {
  /** The work, in one line. */
  title: string;
  /** What one operation is, in the singular: `'message'`, `'lock'`, `'lookup'`. */
  unit: string;
  /** The usual one comes first. A variant with `mixed: true` runs each implementation's `mix`. */
  variants?: readonly P[];
  /** Leaves the case, or some variants, out of a run that names nothing and has no `--all`. */
  extra?: boolean | ((params: P) => boolean);
  /** Names a variant's work in words, which gives it a row in the main table of `--merge`. */
  label?(params: P): string | undefined;
  /** The harness picks `n` to fill a round, as a multiple of this. The default is 1. */
  step?: number | ((params: P) => number);
  /** Fixes `n`, for work whose size is part of its definition. */
  operations?: number | ((params: P) => number);
  /** What a round of `n` operations must yield. Each round is checked by deep equality. */
  expected(n: number, params: P): unknown;
  implementations: Readonly<Record<string, Implementation<NoInfer<P>>>>;
  targets?: readonly Target<NoInfer<P>>[];
}

export interface Implementation<P extends Params = Params> {
  /** The default is `'peer'` when there is a `package`, else `'ours'`. */
  role?: Role;
  /** The npm package that `setup` imports. Its version is recorded; if missing, it is skipped. */
  package?: string;
  /** Leaves the implementation out of the variants where it makes no sense. */
  only?(params: P): boolean;
  /**
   * Uses the same library with other codecs or comparators, so that its call sites are no longer
   * monomorphic. In a `mixed` variant it runs before `setup`, and in each spawned thread.
   */
  mix?(params: P): Awaitable<void>;
  /** Runs once, untimed, in a process of its own. */
  setup(context: Context<P>): Awaitable<Subject>;
}

/** An implementation that another file adds to a case. That file exports one, or an array. */
export interface Addition<P extends Params = Params> extends Implementation<P> {
  /** The id of the case, as `--list` shows it. */
  case: string;
  name: string;
  targets?: readonly Target<P>[];
}

/** An implementation that is ready to be measured. */
export interface Subject {
  /** The timed part: does `n` operations, over all threads, and returns the outcome to check. */
  run(n: number): unknown;
  /** Untimed, before each round. */
  before?(n: number): unknown;
  /** Untimed, after each round: turns what `run` returned into the outcome to check. */
  after?(returned: unknown, n: number): unknown;
  /** The ms to record for the round that has just run, where only a part of its time counts. */
  elapsed?(): number;
  /** Starts waiting for something that does not come, and returns a function that ends the wait. */
  idle?(): Awaitable<() => unknown>;
  /** Shown beside the name: the back end that really ran, for example. */
  note?: string;
  /** Only for what would outlive the process. Threads end by themselves. */
  close?(): unknown;
}

export interface Context<P extends Params = Params> {
  params: P;
  /**
   * Starts `count` threads and resolves when all are set up. The case's file must export `body`.
   * A function as `data` is called for each thread. Each `MessagePort` in the data is transferred.
   */
  spawn<Data, Result>(
    body: ThreadBody<Data, Result>,
    count: number,
    data: NoInfer<Data> | ((index: number) => NoInfer<Data>),
  ): Promise<Threads<Result>>;
  /** Records one latency sample, in ms, for p50 and p99. */
  latency(ms: number): void;
  /** Calls `build`, records the bytes that its result retains for each item, and returns it. */
  weigh<T>(items: number, build: () => Awaitable<T>): Promise<T>;
  /** Records a figure of the case's own. Its median over the rounds is shown. */
  report(metric: string, value: number): void;
  /** Shows the implementation as skipped. */
  skip(reason: string): never;
}

/** Sets a thread up, untimed, and returns its timed part. */
export type ThreadBody<Data, Result> = (
  data: Data,
  thread: ThreadContext,
) => Awaitable<(n: number) => Awaitable<Result>>;

export interface ThreadContext {
  /** From 0 to `count - 1`, among the threads of one `spawn`. */
  index: number;
  count: number;
  /** This thread's part of `n`. The parts add up to `n`. */
  share(n: number): number;
  /** Records one latency sample, in ms, for p50 and p99. */
  latency(ms: number): void;
}

export interface Threads<Result> {
  /** Gives each thread the same `n`; they start together. The caller may then block. */
  run(n: number): Promise<Result[]>;
}

interface TargetBase<P> {
  /** The implementation that is judged. */
  of: string;
  /** The variants it holds for. The default is each one. */
  at?: Partial<P>;
  /** Marks a goal of tuning, beyond what is required. */
  aim?: boolean;
}

interface Rival<P> {
  /** The rival, or the fastest of several. The default is `of` itself, for use with `vsAt`. */
  vs?: string | readonly string[];
  /** What differs in the rival's variant, such as `{ threads: 1 }`. */
  vsAt?: Partial<P>;
}

interface Figure {
  /** `bytes`, `p50`, `p99` (ns), `idleCpu` (%) or a reported one. */
  metric: string;
  /** Makes the limit a multiple of this rival's figure. */
  vs?: string;
}

export type Target<P extends Params = Params> = TargetBase<P> &
  (
    | (Rival<P> & { /** At least this many times the rival's rate. */ speedup: number })
    | (Rival<P> & { /** At most this many times the rival's time. */ timeWithin: number })
    | (Figure & { atMost: number })
    | (Figure & { atLeast: number })
  );

/** Infers the type of the variants. A case's file exports the result as its default. */
export function defineCase<P extends Params = Params>(definition: Case<P>): Case<P> {
  return definition;
}
