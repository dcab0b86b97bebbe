import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { setEnvironmentData } from 'node:worker_threads';
import type { Plugin } from 'esbuild';
import { compile } from '../explorer/compile.js';
import { QUICK, type Scenario } from '../explorer/scenario.js';
import { WorkerSet, workerFile } from '../explorer/worker-set.js';
import { Cache } from './cache.js';
import type { Instrumented, Mutant } from './instrument.js';
import { PLANTED, SWITCH_KEY } from './switch.js';

/** Seconds in which no schedule ends, after which a mutant counts as caught by a hang. */
const STALL_SECONDS = 8;
/** What starting a schedule costs, in steps. */
const STEPS_PER_SCHEDULE = 50;

/** One scenario, in a bundle that holds the instrumented package. */
interface Candidate {
  name: string;
  file: string;
  scenario: Scenario;
}

interface Outcome {
  /** The first line of the failure, if there was one. */
  failure?: string;
  /** The work done, which unlike the time is the same in every run. */
  cost: number;
  /** How often each mutant's place was reached, by its number. Only a run with no mutant has it. */
  hits?: Record<number, number>;
}

export type Verdict =
  | { status: 'killed'; scenario: string; failure: string }
  | { status: 'survived'; scenarios: number };

function declaredIn(file: string): Map<string, Scenario> {
  const declared = new Map<string, Scenario>();
  const parameters = ['require', 'module', 'declaredScenarios'];
  compileFunction(readFileSync(file, 'utf8'), parameters)(createRequire(file), {}, declared);
  return declared;
}

/** Runs the mutants of one package against some files of scenarios, at the budget of `npm test`. */
export class MutationRun {
  readonly #package: Instrumented;
  readonly #scenarioFiles: string[];
  readonly #switch: Int32Array;
  /** Keyed by the hashes of all the code that ran. A run is deterministic, so an entry stays true. */
  readonly #outcomes: Cache<Outcome>;
  /** The scenario that last killed each mutant. It is tried first, which changes no verdict. */
  readonly #killers: Cache<string>;
  #baseline: Promise<Map<Candidate, Outcome>> | undefined;
  #workers = new WorkerSet(STALL_SECONDS);

  constructor(instrumented: Instrumented, scenarioFiles: string[], cacheFolder: string) {
    this.#package = instrumented;
    this.#scenarioFiles = scenarioFiles;
    this.#switch = new Int32Array(new SharedArrayBuffer(4 * (instrumented.mutants.length + 1)));
    this.#outcomes = new Cache(join(cacheFolder, 'outcomes.jsonl'));
    this.#killers = new Cache(join(cacheFolder, 'killers.jsonl'));
    setEnvironmentData(SWITCH_KEY, this.#switch);
  }

  /** Tries the scenarios that reach the mutant, most hits for their cost first, until one fails. */
  async test({ id, name }: Mutant): Promise<Verdict> {
    this.#baseline ??= this.#runBaseline();
    const promise = ([candidate, { hits, cost }]: [Candidate, Outcome]) =>
      candidate.name === this.#killers.get(name) ? Number.MAX_VALUE : (hits?.[id] ?? 0) / cost;
    const reaching = [...(await this.#baseline)]
      .filter(([, { hits }]) => hits?.[id])
      .sort((a, b) => promise(b) - promise(a));
    for (const [candidate] of reaching) {
      const { failure } = await this.#outcome(candidate, id);
      if (failure === undefined) continue;
      if (this.#killers.get(name) !== candidate.name) this.#killers.set(name, candidate.name);
      return { status: 'killed', scenario: candidate.name, failure };
    }
    return { status: 'survived', scenarios: reaching.length };
  }

  close(): Promise<void> {
    return this.#workers.close();
  }

  /** Runs every scenario with no mutant, to learn what it reaches and what it costs. */
  async #runBaseline(): Promise<Map<Candidate, Outcome>> {
    const { load } = this.#package;
    const instrumenting: Plugin = {
      name: 'instrument',
      setup(bundler) {
        bundler.onLoad({ filter: /\.[jt]s$/ }, async ({ path }) => {
          const contents = await load(path);
          return contents === undefined ? undefined : { contents };
        });
      },
    };
    const outcomes = new Map<Candidate, Outcome>();
    for (const path of this.#scenarioFiles) {
      const file = fileURLToPath(await compile(path, [instrumenting]));
      for (const [name, scenario] of declaredIn(file)) {
        const candidate = { name, file, scenario };
        const outcome = await this.#outcome(candidate, 0);
        if (outcome.failure !== undefined) {
          throw new Error(`${name} in ${path} fails with no mutant: ${outcome.failure}`);
        }
        outcomes.set(candidate, outcome);
      }
    }
    return outcomes;
  }

  async #outcome(candidate: Candidate, id: number): Promise<Outcome> {
    // A bundle is named for its contents.
    const explorer = basename((await workerFile()).pathname);
    const key = [
      explorer,
      basename(candidate.file),
      JSON.stringify(QUICK),
      candidate.name,
      id,
    ].join(' ');
    const known = this.#outcomes.get(key);
    if (known) return known;
    try {
      const outcome = await this.#explore(candidate, id);
      this.#outcomes.set(key, outcome);
      return outcome;
    } catch (error) {
      // A hang is judged by real time, so it is not kept.
      await this.#workers.close();
      this.#workers = new WorkerSet(STALL_SECONDS);
      return { failure: (error as Error).message.split('\n')[0], cost: 0 };
    }
  }

  async #explore({ name, file, scenario }: Candidate, id: number): Promise<Outcome> {
    this.#switch.fill(0);
    this.#switch[PLANTED] = id;
    const job = {
      file,
      name,
      budget: { ...QUICK, ...scenario.quick },
      isDeep: false,
      replay: undefined,
    };
    const { failure, schedules, samples, deaths, steps } = await this.#workers.run(
      job,
      scenario.threads.length,
    );
    const reached = [...this.#switch.entries()].filter(([, count]) => count > 0);
    return {
      failure: failure?.message.split('\n')[0],
      cost: steps + STEPS_PER_SCHEDULE * (schedules + samples + deaths),
      hits: id === 0 ? Object.fromEntries(reached) : undefined,
    };
  }
}
