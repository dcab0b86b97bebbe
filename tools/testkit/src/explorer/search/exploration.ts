import { seededRandom, takeRandom } from '../../random.js';
import { FIELDS, Field, Word } from '../runtime/control.js';
import { DIVERGED, type RunOptions, type ScheduleRunner } from '../runtime/schedule-runner.js';
import type { Budget, Report } from '../scenario.js';
import { type Death, DeathSteps } from './death-steps.js';
import { Enumeration } from './enumeration.js';
import { formatSchedule, parseSchedule, type Schedule } from './schedule.js';
import { describeTrace, planOf } from './trace.js';

/** Milliseconds for each reading of the clock: enough to end core's longest spin in one round. */
const TICK_MS = 0.1;
/** Samples also run on slower clocks, where waiters starve and short timeouts pass mid-call. */
const TICK_FACTORS = [1, 1, 4, 16];
/** A sample has about 1 to this many preemptions. */
const MAX_SAMPLED_PREEMPTIONS = 10;
/** Deaths at known steps, with the other threads in new states, get this share of the cap on top. */
const REPEAT_SHARE = 0.25;

export interface Job {
  readonly file: string;
  readonly name: string;
  readonly budget: Budget;
  readonly isDeep: boolean;
  readonly replay: string | undefined;
}

/** Ends an exploration at the schedule that failed, or that did not repeat an earlier run. */
class Stop {
  readonly schedule: Schedule;
  readonly problem: string;

  constructor(schedule: Schedule, problem: string) {
    this.schedule = schedule;
    this.problem = problem;
  }
}

/** The enumeration, the samples and the deaths of one scenario. */
class Exploration {
  readonly report: Report;
  readonly #runner: ScheduleRunner;
  readonly #job: Job;
  readonly #tick: number;
  readonly #deathSteps: DeathSteps;
  readonly #random = seededRandom(2);
  #longest = 1;

  constructor(runner: ScheduleRunner, job: Job, isReloading: boolean) {
    const { tick = TICK_MS, threads, mortal = threads.map((_, i) => i) } = runner.scenario;
    this.#runner = runner;
    this.#job = job;
    this.#tick = tick;
    this.#deathSteps = new DeathSteps(mortal || []);
    this.report = {
      ...{ schedules: 0, completeTo: -1, isComplete: false, samples: 0, histories: 0, steps: 0 },
      ...{ deaths: 0, deathSteps: 0, deathStepsTried: 0, isReloading },
    };
  }

  async runAll(): Promise<void> {
    await this.#enumerate();
    await this.#sample();
    await this.#kill();
    this.report.histories = this.#runner.verdicts.size;
  }

  async #enumerate(): Promise<void> {
    const { report } = this;
    const runner = this.#runner;
    const { budget, isDeep } = this.#job;
    const enumeration = new Enumeration(budget.preemptions);
    let branch = enumeration.next();
    for (; branch && report.schedules < budget.schedules; branch = enumeration.next()) {
      const isRoot = branch.point < 0;
      const plan = isRoot ? [] : [...branch.parent, branch.point, branch.choice];
      const schedule = { seed: 0, tick: this.#tick, plan };
      await this.#run(schedule, isRoot ? undefined : branch.fingerprint);
      report.schedules++;
      enumeration.extend(branch, plan, runner.control, runner.points);
      const byPath = branch.cost <= (isDeep ? 1 : 0);
      this.#deathSteps.collect(schedule, runner.control, runner.points, byPath);
      if (branch.cost === 0) this.#longest = Math.max(this.#longest, runner.points);
    }
    report.isComplete = branch === undefined;
    report.completeTo = branch ? branch.cost - 1 : budget.preemptions;
  }

  async #sample(): Promise<void> {
    const runner = this.#runner;
    for (let seed = 1; seed <= this.#job.budget.samples; seed++) {
      const tick = this.#tick * TICK_FACTORS[seed % TICK_FACTORS.length];
      // Another seed moves a map's keys, and every step would look new as a place to die.
      const keepsSeed = seed % 3 === 0;
      const schedule = { seed: keepsSeed ? 0 : seed, tick, plan: [] };
      await this.#run(schedule, undefined, this.#randomly());
      this.report.samples++;
      if (!keepsSeed) continue;
      const taken = { ...schedule, plan: planOf(runner.control) };
      this.#deathSteps.collect(taken, runner.control, runner.points, false);
    }
  }

  /** Deaths with recovery as late as can be, then some with recovery racing the survivors. */
  async #kill(): Promise<void> {
    const { report } = this;
    const { steps, withSleepers, withOthers } = this.#deathSteps;
    const { deaths, samples } = this.#job.budget;
    const die = async ({ schedule, fingerprint }: Death, options?: RunOptions): Promise<void> => {
      await this.#run(schedule, fingerprint, options);
      report.deaths++;
    };
    const dieAtSome = async (found: Death[], most: number): Promise<void> => {
      const left = found.toReversed();
      for (let i = 0; i < Math.min(most, found.length); i++) {
        await die(found.length > most ? takeRandom(left, this.#random) : (left.pop() as Death));
      }
    };
    await dieAtSome(steps, deaths);
    report.deathSteps = steps.length;
    report.deathStepsTried = report.deaths;
    const repeats = deaths * REPEAT_SHARE;
    await dieAtSome(withSleepers, repeats);
    await dieAtSome(withOthers, repeats - withSleepers.length);
    const all = [...steps, ...withSleepers, ...withOthers];
    for (let i = 0; i < samples && all.length > 0; i++) {
      await die(all[Math.floor(this.#random() * all.length)], this.#randomly());
    }
  }

  #randomly(): RunOptions {
    const preemptions = 1 + this.#random() * (MAX_SAMPLED_PREEMPTIONS - 1);
    const odds = Math.max(2, Math.round(this.#longest / preemptions));
    return { random: { odds, seed: this.#random() * 2 ** 31 } };
  }

  async #run(schedule: Schedule, fingerprint?: number, options?: RunOptions): Promise<void> {
    const { control } = this.#runner;
    const isFresh = this.report.isReloading;
    const problem = await this.#runner.run(schedule, { ...options, isFresh });
    this.report.steps += control.words[Word.steps];
    if (problem === DIVERGED) throw new Stop(schedule, problem);
    if (problem !== undefined) throw new Stop({ ...schedule, plan: planOf(control) }, problem);
    const at = (schedule.plan.at(-2) ?? 0) * FIELDS;
    if (fingerprint !== undefined && control.trace[at + Field.fingerprint] !== fingerprint) {
      throw new Stop(schedule, DIVERGED);
    }
  }
}

async function replay(runner: ScheduleRunner, schedule: Schedule): Promise<Report['failure']> {
  const problem = await runner.run(schedule, { isFresh: true, isTracing: true });
  if (problem === undefined) return undefined;
  const text = formatSchedule(schedule);
  const steps = `Steps (#buffer[word] = result, function:line):\n${describeTrace(runner.control)}`;
  const message = `${problem}\n\n${steps}\n\nTo run only this schedule, add  replay: '${text}'`;
  return { message, schedule: text };
}

/** Runs a job. A failure is reported only once it has been repeated on freshly loaded modules. */
export async function runJob(runner: ScheduleRunner, job: Job): Promise<Report> {
  for (const isReloading of [false, true]) {
    const exploration = new Exploration(runner, job, isReloading);
    const { report } = exploration;
    if (job.replay !== undefined) {
      return { ...report, failure: await replay(runner, parseSchedule(job.replay)) };
    }
    try {
      await exploration.runAll();
      return report;
    } catch (stop) {
      if (!(stop instanceof Stop)) throw stop;
      const failure = stop.problem === DIVERGED ? undefined : await replay(runner, stop.schedule);
      if (failure && !failure.message.startsWith(DIVERGED)) return { ...report, failure };
    }
  }
  throw new Error(
    'Two runs of one schedule differed, even on fresh modules: the scenario depends on state in ' +
      'globalThis, on real time or on I/O',
  );
}
