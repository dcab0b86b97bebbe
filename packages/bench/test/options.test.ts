import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { chooseCases } from '../dist/command/choose.js';
import { parseOptions } from '../dist/command/options.js';
import { local, runCli, scratchFolder } from './run-cli.js';

const parse = (line) => parseOptions(line.split(' '), '/here');

test.each([
  ['--quik', 'Unknown flag --quik'],
  ['--constructor', 'Unknown flag --constructor'],
  ['--rounds', '--rounds needs a value'],
  ['--compare --quick', '--compare needs a value'],
  ['--rounds 0', '--rounds must be an integer from 1 to 1000, got "0"'],
  ['--rounds -1', 'got "-1"'],
  ['--round-ms 1.5', 'got "1.5"'],
  ['--quick=no', '--quick takes no value'],
  ['--variant threads', '--variant must be like threads=2'],
  ['--from a.json --quick', 'cannot go with --quick'],
  ['--merge a.json b.json --html', 'cannot go with --html'],
  ['--merge a.json b.json --svg b.json', '--svg would overwrite'],
  ['--list --json', 'cannot go with --json'],
  ['--compare a.json --html a.json', '--html would overwrite'],
])('%s is refused', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

test('an output flag takes a file name, and leaves a filter alone', () => {
  expect(parse('--json heap')).toMatchObject({ printsJson: true, filters: ['heap'] });
  expect(parse('--json a.json --html=b --svg heap')).toMatchObject({
    printsJson: false,
    filters: ['heap'],
    files: new Map([
      ['json', resolve('/here/a.json')],
      ['html', resolve('/here/b')],
      ['svg', resolve('/here/bench-report.svg')],
    ]),
  });
});

test.each([
  ['--rounds 1', [1]],
  ['--all', [1, 2]],
  ['--variant size=2', [2]],
])('an extra variant runs only when asked for: %s', async (line, sizes) => {
  const options = { ...parse(line), filters: ['own-time'] };
  const [{ plannedVariants }] = await chooseCases(local('fixtures/cases'), options);
  expect(plannedVariants.map(({ params }) => params.size)).toEqual(sizes);
  expect(parse('own-time').selection.extras).toBe(true);
});

test('--quick leaves out a case with no target, unless it is named', async () => {
  const ids = async (line) => {
    const options = { ...parse(line), filters: ['turns', 'fixed-cost'] };
    return (await chooseCases(local('fixtures/cases'), options)).map(({ id }) => id);
  };
  expect(await ids('--quick')).toEqual(['good/turns']);
  expect(await ids('--quick good')).toEqual(['good/fixed-cost', 'good/turns']);
});

test.each([
  ['turns nothing', 'No case matches "nothing". The families are bad, good'],
  ['turns --variant size=9', 'Nothing in the chosen cases matches --variant size=9'],
  ['turns --only zebra', 'matches --only zebra'],
  ['typo', 'Cannot load the case bad/typo: a target names "b"'],
  ['--add missing.js', 'missing.js: there is no such file or folder'],
])('%s chooses nothing', async (line, message) => {
  await expect(chooseCases(local('fixtures/cases'), parse(line))).rejects.toThrow(message);
});

test.each([
  ['export const a = 1', 'its default export must be { case, name, setup }'],
  ['export default { case: "turns", name: "x", setup() {} }', 'an id from --list, got "turns"'],
  ['export default { case: "good/turns", setup() {} }', 'its "name" must be a string'],
  ['export default { case: "good/turns", name: "A", setup() {} }', 'are named "A"'],
  ['throw new Error("broken")', 'mine.mjs: broken'],
])('--add refuses: %s', async (source, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'mine.mjs'), source);
  const { status, stderr } = await runCli(['--add', 'mine.mjs'], { folder });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

test('a file that cannot be written is refused before anything runs, with no stack', async () => {
  const { status, stdout, stderr } = await runCli(['turns', '--html', 'no/report.html']);
  expect(stderr).toMatch(/^Cannot write .*report.html: there is no such file or folder\n$/);
  expect([status, stdout]).toEqual([2, '']);
});
