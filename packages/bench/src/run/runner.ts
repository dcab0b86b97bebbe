import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { sum } from '../inputs.js';
import type { Entry, Measured, VariantResult } from '../results/format.js';
import { messageOf } from '../usage-error.js';
import type { NamedImplementation } from './catalog.js';
import type { PlannedVariant } from './plan.js';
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

/** The measuring of one implementation in one variant. After a skip or a failure its steps do nothing. */
class Measurement {
  entry: Entry;
  usesThreads = false;
  #process: SubjectProcess | undefined;

  constructor({ name, implementation, addition }: NamedImplementation) {
    const role = implementation.role ?? (implementation.package || addition ? 'peer' : 'ours');
    this.entry = { name, role, status: 'ok', operations: 0, samples: [], metrics: {} };
  }

  async start(
    caseUrl: string,
    named: NamedImplementation,
    variant: PlannedVariant,
    options: RunOptions,
  ) {
    const { name, addition, implementation } = named;
    if (implementation.package) {
      this.entry.note = installedVersion(implementation.package, addition?.url ?? caseUrl);
      if (!this.entry.note) {
        return this.#drop('skipped', `${implementation.package} is not installed`);
      }
    }
    const { roundMs } = options;
    const assignment = { caseUrl, addition, name, params: variant.params, roundMs };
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
export async function measureVariant(
  url: string,
  variant: PlannedVariant,
  options: RunOptions,
): Promise<VariantResult> {
  const measurements = variant.implementations.map((named) => new Measurement(named));
  await Promise.all(
    measurements.map((measurement, i) =>
      measurement.start(url, variant.implementations[i], variant, options),
    ),
  );
  for (const measurement of measurements) await measurement.warmUp();
  if (!measurements.some((measurement) => measurement.usesThreads))
    for (const measurement of measurements) await measurement.pin();
  for (let round = 0; round < options.rounds; round++) {
    // The order alternates, so that none always follows the same neighbour.
    for (const measurement of round % 2 ? measurements.toReversed() : measurements)
      await measurement.round(options);
  }
  for (const measurement of measurements) await measurement.finish();
  await Promise.all(measurements.map((measurement) => measurement.end()));
  return { params: variant.params, entries: measurements.map((measurement) => measurement.entry) };
}
