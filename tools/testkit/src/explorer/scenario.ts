import type { Model } from '../history/model.js';
import type { Recorder } from '../history/recorder.js';

/** The second argument of a thread's body and of `check`. */
export interface ThreadTools extends Pick<Recorder, 'record' | 'call'> {
  /** The position in `threads`, which is also this thread's `threadId`. */
  readonly index: number;
  /** Lets the scheduler switch threads, or kill this one, between two plain accesses. */
  step(): void;
  /** Keeps a value for `check`, even if this thread dies later. */
  note(value: unknown): void;
  /** Waits on the virtual clock. The scheduler may end the wait at any step of another thread. */
  sleep(ms: number): Promise<void>;
  /** `sleep` that blocks the thread. */
  sleepSync(ms: number): void;
}

/** How one schedule ended. */
export interface Ending extends ThreadTools {
  /** The thread that was killed, if any. */
  readonly dead: number | undefined;
  /** What each thread returned. */
  readonly results: unknown[];
  /** What each thread passed to `note`. */
  readonly notes: unknown[][];
}

/** How much of each kind of run a scenario gets. */
export interface Budget {
  /** Preemptions in an enumerated schedule. */
  preemptions: number;
  /** The cap on enumerated schedules. */
  schedules: number;
  /** Random schedules, and again random schedules after a death. */
  samples: number;
  /** The cap on steps at which a thread is killed. */
  deaths: number;
}

/** A run costs about a millisecond, and the packages have over a hundred scenarios between them. */
export const QUICK: Budget = { preemptions: 2, schedules: 400, samples: 30, deaths: 300 };
export const DEEP: Budget = { preemptions: 2, schedules: 6000, samples: 500, deaths: 2000 };

/** A small concurrent program, and what must hold however its threads interleave. */
export interface Scenario<Shared extends object = object, State = Shared> {
  /**
   * Makes fresh state for each schedule, on the main thread. A field that has a `handle` reaches each
   * thread through its class's `from`, and any other by structured clone.
   */
  setup(): Shared;
  /** Builds each thread's own objects, for what has no handle. */
  attach?(shared: Shared): State;
  /** Up to seven bodies, blocking or async. One that throws fails the scenario. */
  threads: ((state: State, tools: ThreadTools) => unknown)[];
  /** Runs on the main thread once every live thread has finished. It may block or await. */
  check?(state: State, ending: Ending): unknown;
  /** Judges the calls made through `record` and `call`. */
  model?: Model;
  /** The threads that may be killed: all by default, none if `false`. */
  mortal?: number[] | false;
  /** Runs on the main thread after `recover` has been called on every field that has one. */
  afterDeath?(state: State, ending: Ending): unknown;
  /** Milliseconds that pass at each reading of the clock. Raise it to reach starvation paths. */
  tick?: number;
  /** Overrides for `npm test`. */
  quick?: Partial<Budget>;
  /** Overrides for `DEEP=1`. */
  deep?: Partial<Budget>;
  /** Runs only this schedule, as a failure printed it. */
  replay?: string;
}

/** What was run for one scenario. */
export interface Report {
  schedules: number;
  /** The number of preemptions up to which every schedule ran; -1 if the cap came before even 0. */
  completeTo: number;
  /** Whether the enumeration reached its bound before its cap. */
  isComplete: boolean;
  samples: number;
  /** Runs in which a thread was killed. */
  deaths: number;
  /** The distinct steps found at which to kill a thread, and how many of them were tried. */
  deathSteps: number;
  deathStepsTried: number;
  /** Distinct histories that the model judged. */
  histories: number;
  /** `Atomics` calls made under the scheduler. */
  steps: number;
  /** Module-level state carried over between schedules, so modules were loaded afresh for each. */
  isReloading: boolean;
  failure?: { message: string; schedule: string };
}
