// `npm run test:mutants [-- filter... --list]`: plants one fault at a time, and lists the survivors.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { instrument, type Mutant } from './instrument.js';
import { MutationRun } from './mutation-run.js';
import { TestFile } from './test-file.js';

const PACKAGES = fileURLToPath(new URL('../../../../packages', import.meta.url));
const CACHE = fileURLToPath(new URL('../../node_modules/.cache/mutants', import.meta.url));

/** Each package that is mutated, and the packages whose scenarios have to catch its mutants. */
const TESTED_BY: Record<string, string[]> = {
  core: ['core'],
  locks: ['locks'],
  atomic: ['atomic'],
  codec: ['codec', 'heap', 'queues'],
  heap: ['heap'],
  queues: ['queues'],
  maps: ['maps'],
  pool: ['pool'],
};

/** Ordinary tests that get the survivors, where a package's races are between plain accesses. */
const THEN_BY: Record<string, string> = { maps: 'test/shared/plain-accesses.test.ts' };

const COLUMNS = ['Mutants', 'Killed', 'Harmless', 'Unexplained'] as const;
type Tally = Record<(typeof COLUMNS)[number], number>;

function scenarioFiles(name: string): string[] {
  const folder = join(PACKAGES, name, 'test');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.schedules.test.ts'))
    .sort()
    .map((file) => join(folder, file));
}

/** The reason why each of a package's listed mutants may survive. */
function harmlessMutants(name: string): Map<string, string> {
  const file = join(PACKAGES, name, 'test/harmless-mutants.json');
  return new Map(existsSync(file) ? Object.entries(JSON.parse(readFileSync(file, 'utf8'))) : []);
}

function describe(name: string, mutant: Mutant): string {
  return `${name}/${mutant.name}  ${mutant.source}: ${mutant.code}`;
}

async function testPackage(name: string, isChosen: (name: string) => boolean, isListing: boolean) {
  const built = join(PACKAGES, name, 'dist');
  const instrumented = instrument(built);
  const chosen = instrumented.mutants.filter((mutant) => isChosen(`${name}/${mutant.name}`));
  const tally: Tally = { Mutants: chosen.length, Killed: 0, Harmless: 0, Unexplained: 0 };
  if (isListing) for (const mutant of chosen) console.log(describe(name, mutant));
  if (isListing || chosen.length === 0) return tally;

  const reasons = harmlessMutants(name);
  for (const listed of reasons.keys()) {
    if (instrumented.mutants.some((mutant) => mutant.name === listed)) continue;
    console.log(`stale     ${name}/${listed} is listed as harmless, but no longer exists`);
  }
  const files = TESTED_BY[name].flatMap(scenarioFiles);
  const run = new MutationRun(instrumented, files, join(CACHE, name));
  const testFile = THEN_BY[name] ? new TestFile(built, THEN_BY[name]) : undefined;
  try {
    for (const mutant of chosen) {
      const verdict = await run.test(mutant);
      const reason = reasons.get(mutant.name);
      if (verdict.status === 'killed') {
        tally.Killed++;
        console.log(
          `killed    ${name}/${mutant.name}  by ${verdict.scenario}: ${verdict.failure.slice(0, 60)}`,
        );
        if (reason) console.log(`stale     ${name}/${mutant.name} is listed as harmless`);
      } else if (reason) {
        tally.Harmless++;
        console.log(`harmless  ${name}/${mutant.name}`);
      } else if (testFile?.kills(mutant.id)) {
        tally.Killed++;
        console.log(`killed    ${name}/${mutant.name}  by ${testFile.path}`);
      } else {
        tally.Unexplained++;
        console.log(
          `SURVIVED  ${describe(name, mutant)}  (scenarios that reach it: ${verdict.scenarios})`,
        );
      }
    }
  } finally {
    await run.close();
  }
  return tally;
}

function printTable(tallies: [string, Tally][]): void {
  const all = COLUMNS.map((column) => tallies.reduce((sum, [, tally]) => sum + tally[column], 0));
  const rows = [
    ['Package', ...COLUMNS],
    ['---', ...COLUMNS.map(() => '---:')],
    ...tallies.map(([name, tally]) => [`\`${name}\``, ...COLUMNS.map((column) => tally[column])]),
    ['All', ...all],
  ];
  console.log(`\n${rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

const { values, positionals: filters } = parseArgs({
  options: { list: { type: 'boolean', default: false } },
  allowPositionals: true,
});
const isChosen = (name: string) => filters.length === 0 || filters.some((f) => name.includes(f));
const tallies: [string, Tally][] = [];
for (const name of Object.keys(TESTED_BY)) {
  const tally = await testPackage(name, isChosen, values.list);
  if (tally.Mutants > 0) tallies.push([name, tally]);
}
if (tallies.length === 0) {
  console.error(`No mutant's name contains ${filters.join(' or ')}. See --list.`);
  process.exitCode = 2;
} else if (!values.list) {
  printTable(tallies);
  if (tallies.some(([, tally]) => tally.Unexplained > 0)) {
    console.log('\nEach survivor needs a scenario, or a reason in test/harmless-mutants.json.');
    process.exitCode = 1;
  }
}
