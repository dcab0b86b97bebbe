import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { isDeep, reportCounts } from '../counts.js';
import { compileScenarios } from './compile.js';
import { MAIN } from './runtime/control.js';
import { DEEP, QUICK, type Report, type Scenario } from './scenario.js';
import { WorkerSet } from './worker-set.js';

export * from '../history/index.js';
export { interruptAt, overflowAt } from './overflow.js';
export type { Budget, Ending, Scenario, ThreadTools } from './scenario.js';

const names = new Set<string>();
const summary: string[] = [];
let workers: WorkerSet | undefined;

async function closeWorkers(): Promise<void> {
  await workers?.close();
  workers = undefined;
}

afterAll(async () => {
  await closeWorkers();
  if (summary.length > 0) console.log(summary.splice(0).join('\n'));
});

async function run(
  path: string,
  name: string,
  scenario: Scenario,
  replay?: string,
): Promise<Report> {
  const file = fileURLToPath(await compileScenarios(path));
  const budget = isDeep ? { ...DEEP, ...scenario.deep } : { ...QUICK, ...scenario.quick };
  workers ??= new WorkerSet();
  try {
    const report = await workers.run(
      { file, name, budget, isDeep, replay },
      scenario.threads.length,
    );
    if (report.failure) report.failure.message += `\nLine numbers are those of ${file}`;
    return report;
  } catch (error) {
    await closeWorkers();
    throw error;
  }
}

function summarize(report: Report): string {
  const { schedules, completeTo, samples, deaths, deathSteps, deathStepsTried } = report;
  const reach = completeTo < 0 ? 'no bound complete' : `complete to ${completeTo} preemptions`;
  const steps = deathStepsTried === deathSteps ? 'all' : `${deathStepsTried} of`;
  return [
    `${schedules} schedules (${report.isComplete ? '' : 'capped; '}${reach})`,
    `${samples} samples`,
    deathSteps > 0 ? `${deaths} deaths at ${steps} ${deathSteps} steps` : 'no deaths',
    ...(report.isReloading ? ['slow: module-level state forced a reload for each'] : []),
  ].join(', ');
}

function declare(name: string, { threads }: Scenario, body: (path: string) => Promise<void>): void {
  if (names.has(name)) throw new Error(`Two scenarios in one file are named "${name}"`);
  if (!(threads?.length >= 1 && threads.length <= MAIN)) {
    throw new RangeError(`threads must hold 1 to ${MAIN} bodies, got ${threads?.length}`);
  }
  names.add(name);
  // The worker set's watchdog ends a hang, so a slow machine needs no time limit.
  test(name, { timeout: 0 }, ({ task }) => body(task.file.filepath));
}

/**
 * Declares a test that runs the scenario under enumerated and sampled schedules, and with a death at
 * each step. Workers load the calling file too, so it must not import `vitest`.
 */
export function explore<Shared extends object, State = Shared>(
  name: string,
  typed: Scenario<Shared, State>,
): void {
  const scenario = typed as unknown as Scenario;
  declare(name, scenario, async (path) => {
    const report = await run(path, name, scenario, scenario.replay);
    if (report.failure) throw new Error(report.failure.message);
    if (scenario.replay !== undefined) throw new Error('This schedule passes: remove `replay`');
    summary.push(`${name}: ${summarize(report)}`);
    const { schedules, samples, deaths, histories, steps } = report;
    const complete = Number(report.isComplete);
    reportCounts(path, { scenarios: 1, complete, schedules, samples, deaths, histories, steps });
  });
}

/** Declares a test that the explorer finds a planted fault, and that its schedule replays. */
export function exploreBroken<Shared extends object, State = Shared>(
  name: string,
  fault: RegExp,
  typed: Scenario<Shared, State>,
): void {
  const scenario = typed as unknown as Scenario;
  declare(name, scenario, async (path) => {
    const { failure } = await run(path, name, scenario);
    expect(failure?.message ?? 'no failure').toMatch(fault);
    expect((await run(path, name, scenario, failure?.schedule)).failure).toEqual(failure);
  });
}
