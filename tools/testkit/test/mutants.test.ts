import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { instrument } from '../src/mutants/instrument.js';
import { MutationRun } from '../src/mutants/mutation-run.js';

const BUILT = join(import.meta.dirname, 'fixtures/built');
const SCENARIOS = join(import.meta.dirname, 'fixtures/latch.scenarios.ts');
const readBuilt = () => readFileSync(join(BUILT, 'index.js'), 'utf8');

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'mutants-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('each kind of fault is planted and caught, and one that nothing reaches survives', async () => {
  const before = readBuilt();
  const instrumented = instrument(BUILT);
  const run = new MutationRun(instrumented, [SCENARIOS], scratchFolder());
  onTestFinished(() => run.close());
  const verdicts = {};
  for (const mutant of instrumented.mutants) {
    const verdict = await run.test(mutant);
    verdicts[mutant.name] = verdict.scenario ?? verdict;
  }
  expect(verdicts).toEqual({
    'Latch.countDown/split-swap/1': 'two_count_down',
    'Latch.countDown/drop-wake/1': 'two_count_down',
    'Latch.wait/skip-recheck/1': 'two_count_down',
    'Latch.readPair/skip-recheck/1': 'read_meets_write',
    'Latch.recover/skip-recovery/1': 'two_count_down',
    'Latch.recover/drop-wake/1': 'two_count_down',
    'Latch.neverCalled/skip-recheck/1': { status: 'survived', scenarios: 0 },
  });
  expect(readBuilt()).toBe(before);
});

test('a source file gets the mutants of its built code, under the same numbers', async () => {
  const folder = scratchFolder();
  const source = join(folder, 'src/latch.ts');
  cpSync(BUILT, join(folder, 'dist'), { recursive: true });
  mkdirSync(join(folder, 'src'));
  writeFileSync(source, readBuilt().replace('neverCalled(seen)', 'neverCalled(seen: number)'));
  const { load } = instrument(join(folder, 'dist'));
  const switches = async (path) => (await load(path)).match(/(isPlanted|recheck)\(\d+/g);
  expect(await switches(source)).toHaveLength(7);
  expect(await switches(source)).toEqual(await switches(join(folder, 'dist/index.js')));
});

test("a mutant's name outlasts edits to other functions, and the bundler's renaming", () => {
  const folder = scratchFolder();
  const edited = readBuilt()
    .replace('class Latch', 'class Latch$1')
    .replace('  countDown', '  added() { Atomics.notify(this.#words, 0); }\n  countDown');
  writeFileSync(join(folder, 'index.js'), edited);
  const names = (built) => instrument(built).mutants.map(({ name }) => name);
  expect(names(folder)).toEqual(['Latch.added/drop-wake/1', ...names(BUILT)]);
});
