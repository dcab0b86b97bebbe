import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { sum } from '../inputs.js';
import type { Entry, Measured, VariantResult } from '../results/format.js';
import { messageOf } from '../usage-error.js';
import type { Contender } from './catalog.js';
import type { Heat } from './plan.js';
import { type ProcessOptions, SubjectProcess } from './subject-process.js';

export interface RunOptions extends ProcessOptions {
  rounds: number;
  /** An implementation whose rounds overrun stops after this many. */
  minRounds: number;
  roundMs: number;
}

/** How many times its planned time an implementation may take. Fixed work can need far more. */
const OVERRUN = 3;

/** Read from the folder, because many packages do not export their package.json. */
function installedVersion(name: string, from: string): string | undefined {
  const folders = createRequire(from).resolve.paths(name) ?? [];
  const manifest = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
  return manifest && JSON.parse(readFileSync(manifest, 'utf8')).version;
}

/** One implementation's way through a heat. After a skip or a failure its steps do nothing. */
class Lane {
  entry: Entry;
  usesThreads = false;
  #process: SubjectProcess | undefined;

  constructor({ name, implementation, addition }: Contender) {
    const role = implementation.role ?? (implementation.package || addition ? 'peer' : 'ours');
    this.entry = { name, role, status: 'ok', operations: 0, samples: [], metrics: {} };
  }

  async start(caseUrl: string, contender: Contender, heat: Heat, options: RunOptions) {
    const { name, addition, implementation } = contender;
    if (implementation.package) {
      this.entry.note = installedVersion(implementation.package, addition?.url ?? caseUrl);
      if (!this.entry.note) {
        return this.#drop('skipped', `${implementation.package} is not installed`);
      }
    }
    const { roundMs } = options;
    const assignment = { caseUrl, addition, name, params: heat.params, roundMs };
    this.#process = new SubjectProcess(assignment, options);
    await this.#step(async (process, entry) => {
      const { skipped, note } = await process.ask('start');
      entry.note = note ?? entry.note;
      if (skipped !== undefined) this.#drop('skipped', skipped);
    });
  }

  warmUp(): Promise<void> {
    return this.#step(async (process) => {
      this.usesThreads = (await process.ask('warmUp')).usesThreads;
    });
  }

  pin(): Promise<void> {
    return this.#step(async (process) => process.pin());
  }

  round({ rounds, minRounds, roundMs }: RunOptions): Promise<void> {
    return this.#step(async (process, entry) => {
      const spentMs = (sum(entry.samples) * entry.operations) / 1e6;
      if (entry.samples.length >= minRounds && spentMs > OVERRUN * rounds * roundMs) return;
      const { operations, ms } = await process.ask('round');
      entry.operations = operations;
      entry.samples.push(Number(((ms * 1e6) / operations).toPrecision(5)));
    });
  }

  async finish(): Promise<void> {
    await this.#step(async (process, entry) => {
      for (const [metric, value] of Object.entries((await process.ask('finish')).metrics)) {
        entry.metrics[metric] = Number(value.toPrecision(5));
      }
    });
  }

  async end(): Promise<void> {
    await this.#process?.end();
  }

  async #step(step: (process: SubjectProcess, entry: Measured) => Promise<void>): Promise<void> {
    if (this.entry.status !== 'ok' || !this.#process) return;
    try {
      await step(this.#process, this.entry);
    } catch (error) {
      this.#drop('failed', messageOf(error));
    }
  }

  #drop(status: 'skipped' | 'failed', reason: string): void {
    const { name, role, note } = this.entry;
    this.entry = { name, role, note, status, reason };
  }
}

/**
 * Measures one variant. The processes set up together. Then they take turns, so that a slow
 * spell of the machine falls on all alike.
 */
export async function runHeat(
  url: string,
  heat: Heat,
  options: RunOptions,
): Promise<VariantResult> {
  const lanes = heat.contenders.map((contender) => new Lane(contender));
  await Promise.all(lanes.map((lane, i) => lane.start(url, heat.contenders[i], heat, options)));
  for (const lane of lanes) await lane.warmUp();
  if (!lanes.some((lane) => lane.usesThreads)) for (const lane of lanes) await lane.pin();
  for (let round = 0; round < options.rounds; round++) {
    // The order alternates, so that none always follows the same neighbour.
    for (const lane of round % 2 ? lanes.toReversed() : lanes) await lane.round(options);
  }
  for (const lane of lanes) await lane.finish();
  await Promise.all(lanes.map((lane) => lane.end()));
  return { params: heat.params, entries: lanes.map((lane) => lane.entry) };
}
