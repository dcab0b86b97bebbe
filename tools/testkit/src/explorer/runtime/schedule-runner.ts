import type { MessagePort } from 'node:worker_threads';
import { findViolation } from '../../history/linearizability.js';
import { fromLiterals } from '../../history/literal.js';
import { parseHistory } from '../../history/recorder.js';
import type { Ending, Scenario } from '../scenario.js';
import type { Schedule } from '../search/schedule.js';
import { nameOf } from '../search/trace.js';
import { Action, type Control, MAIN, NOWHERE, Outcome, threadsIn, Word } from './control.js';
import type { ScenarioHost, ScenarioRef, SerializedState } from './scenario-host.js';

/** What a thread gets for each schedule. */
export interface StartMessage {
  readonly ref: ScenarioRef;
  readonly serialized: SerializedState;
}

export interface RunOptions {
  /** Goes on at random after the plan, with a preemption at one point in `odds`. */
  random?: { odds: number; seed: number };
  /** Loads the modules afresh first. */
  isFresh?: boolean;
  /** Notes where each step was taken, which is slow. */
  isTracing?: boolean;
}

export const DIVERGED = 'The run did not follow its schedule.';

let loads = 0;

/** Is the main thread of a scenario: runs one schedule at a time, and judges it. */
export class ScheduleRunner {
  readonly control: Control;
  /** The points of the latest run that came before `check`. */
  points = 0;
  /** Verdicts by history. Most schedules repeat one that has been judged. */
  readonly verdicts = new Map<string, string | undefined>();
  readonly #host: ScenarioHost;
  readonly #ports: MessagePort[];
  #ref: ScenarioRef;

  constructor(host: ScenarioHost, ports: MessagePort[], file: string, name: string) {
    this.control = host.thread.control;
    this.#host = host;
    this.#ports = ports;
    this.#ref = { file, name, load: ++loads };
  }

  get scenario(): Scenario {
    return this.#host.enter(this.#ref);
  }

  /** Says what went wrong, if anything did. The trace stays in `control` until the next run. */
  async run(schedule: Schedule, options: RunOptions = {}): Promise<string | undefined> {
    const host = this.#host;
    const { words } = this.control;
    this.#reset(schedule, options);
    const { scenario } = this;
    const shared = scenario.setup();
    const state = scenario.attach ? scenario.attach(shared) : shared;
    const start: StartMessage = { ref: this.#ref, serialized: host.serialize(shared) };
    for (let i = 0; i < scenario.threads.length; i++) this.#ports[i].postMessage(start);

    words[Word.unfinished] = (1 << scenario.threads.length) - 1;
    words[Word.ready] = words[Word.unfinished];
    words[Word.mayStall] = Number(scenario.model !== undefined);
    host.thread.scheduler.yield(Action.exit, NOWHERE, 0);
    // Only a death gives the main thread a turn before the end.
    if (words[Word.outcome] === Outcome.running)
      await this.#runScheduled(() => this.#recover(scenario, state));
    this.points = words[Word.points];
    if (words[Word.outcome] === Outcome.finished && scenario.check) {
      words[Word.outcome] = Outcome.running;
      words[Word.ready] = 1 << MAIN;
      words[Word.unfinished] = 1 << MAIN;
      await this.#runScheduled(() => scenario.check?.(state, this.#ending(scenario)));
    }
    return this.#judge(scenario);
  }

  #reset({ seed, tick, plan }: Schedule, { random, isFresh, isTracing }: RunOptions): void {
    const { words, clock } = this.control;
    if (isFresh) this.#ref = { ...this.#ref, load: ++loads };
    words[Word.epoch]++;
    words.fill(0, Word.ready);
    words[Word.seed] = seed;
    words[Word.odds] = random?.odds ?? 0;
    words[Word.random] = random?.seed ?? 0;
    words[Word.isTracing] = Number(isTracing);
    clock[0] = 0;
    clock[1] = tick;
    this.control.plan.set(plan);
    this.control.plan[plan.length] = -1;
  }

  /** Runs a body under the scheduler, and returns when the schedule has an outcome. */
  async #runScheduled(body: () => unknown): Promise<void> {
    const { thread, loop } = this.#host;
    const settled = await loop.run(body);
    if (thread.scheduler.isAbandoned) return;
    if ('error' in settled) {
      this.#host.reportError(settled.error);
      thread.scheduler.stop(Outcome.threw);
    } else {
      thread.scheduler.retire();
      thread.scheduler.yield(Action.exit, NOWHERE, 0);
    }
  }

  #recover(scenario: Scenario, state: object): unknown {
    const ending = this.#ending(scenario);
    ending.call('recover', [ending.dead], () => {
      for (const field of Object.values(state)) field?.recover?.(ending.dead);
    });
    return scenario.afterDeath?.(state, ending);
  }

  #ending({ threads }: Scenario): Ending {
    const { words, values } = this.control;
    const collect = (isNote: number): unknown[][] => {
      const entries = fromLiterals<[thread: number, isNote: number, value: unknown]>(values.text);
      return threads.map((_, i) =>
        entries.filter((entry) => entry[0] === i && entry[1] === isNote).map((entry) => entry[2]),
      );
    };
    return {
      ...this.#host.tools,
      dead: words[Word.dead] ? threadsIn(words[Word.dead])[0] : undefined,
      get results() {
        return collect(0).map(([result]) => result);
      },
      get notes() {
        return collect(1);
      },
    };
  }

  #judge(scenario: Scenario): string | undefined {
    const { words, errors, plan } = this.control;
    const outcome = words[Word.outcome];
    if (outcome === Outcome.threw) return errors.text;
    if (outcome === Outcome.diverged || plan[words[Word.planned]] >= 0) return DIVERGED;
    if (outcome === Outcome.finished && !words[Word.wokenOnceMore]) {
      const violation = this.#consultModel(scenario, []);
      return violation && `Not linearizable. ${violation}`;
    }
    if (outcome === Outcome.lostWakeUp || outcome === Outcome.finished) {
      return 'Lost wake-up: every thread slept, yet one went on when it was woken once more.';
    }
    const stuck = threadsIn(words[Word.unfinished]);
    const names = stuck.map(nameOf).join(', ');
    const hang =
      outcome === Outcome.deadlock
        ? `Deadlock: nothing can wake ${names}.`
        : `Livelock: ${names} did not finish in ${words[Word.steps]} steps.`;
    if (!words[Word.dead] || !scenario.model || stuck.includes(MAIN)) return hang;
    // Waiting for what the dead thread never did is right, if the model would wait as well.
    const violation = this.#consultModel(scenario, stuck);
    return violation && `${hang} ${violation}`;
  }

  #consultModel({ model }: Scenario, stuck: number[]): string | undefined {
    if (model === undefined) return undefined;
    const { text } = this.control.history;
    const key = `${stuck}${text}`;
    if (!this.verdicts.has(key)) {
      const calls = parseHistory(text);
      const isInCall = (thread: number): boolean =>
        calls.some((call) => call.thread === thread && call.end === Infinity);
      let verdict = findViolation(model, calls, stuck);
      if (!stuck.every(isInCall)) verdict = 'The wait is not in a recorded call.';
      if (calls.length === 0) verdict = 'The scenario has a model, but records no call.';
      this.verdicts.set(key, verdict);
    }
    return this.verdicts.get(key);
  }
}
