import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readResults } from '../dist/results/read.js';
import { median, spread } from '../dist/results/statistics.js';
import { judge } from '../dist/results/targets.js';
import { local, scratchFolder } from './run-cli.js';

const text = readFileSync(local('fixtures/results-v1.json'), 'utf8');

function read(content) {
  const path = join(scratchFolder(), 'old.json');
  writeFileSync(path, content);
  return readResults(path);
}

describe('a result file of version 1', () => {
  test.each([
    ['as written', text],
    ['with a byte-order mark', `\ufeff${text}`],
    ['in UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ["after npm's banner", `\r\n> syncraft@0.0.0 bench\r\n> node cli.js --json\r\n\r\n${text}`],
    ['with a field from a later release', text.replace('{', '{ "later": 1,')],
  ])('opens %s', (_, content) => {
    expect(read(content)).toEqual(JSON.parse(text));
  });

  test.each([
    ['it is empty', ''],
    ['it is not JSON', text.slice(0, 200)],
    ['it is not text in UTF-8', Buffer.from([0x7b, 0xe9, 0x7d])],
    ['it is not a result file', 'null'],
    ['it has format version 2', text.replace('"version": 1', '"version": 2')],
    ['cases.0.unit is missing', text.replace('"unit"', '"other"')],
    ['cases.0.variants.0.entries.0.samples.0 is wrong', text.replace('[9,', '["9",')],
  ])('is refused when %s', (message, content) => {
    expect(() => read(content)).toThrow(`old.json: ${message}`);
  });
});

test('one slow round moves neither the median nor the spread', () => {
  expect(median([1000, 9, 11, 10, 8])).toBe(10);
  expect(spread([1000, 9, 11, 10, 8])).toBe(0.1);
  expect(median([1, 4])).toBe(2.5);
});

describe('a target', () => {
  const ok = (name, ns) => ({ name, status: 'ok', samples: [ns], metrics: { bytes: 41 } });
  const variants = [
    { params: { size: 9, threads: 1 }, entries: [ok('A', 99)] },
    {
      params: { size: 1, threads: 1 },
      entries: [ok('A', 10), ok('B', 40), ok('C', 20), { name: 'D', status: 'skipped' }],
    },
    { params: { size: 1, threads: 2 }, entries: [ok('A', 8)] },
  ];

  test.each([
    [{ vs: 'B', speedup: 4 }, 'met', 4],
    [{ vs: ['B', 'C'], speedup: 4 }, 'missed', 2],
    [{ vs: ['B', 'D'], speedup: 1 }, 'unmeasured', undefined],
    [{ vs: 'C', timeWithin: 0.4 }, 'missed', 0.5],
    [{ vs: 'C', timeWithin: 1.3 }, 'met', 0.5],
    [{ at: { threads: 2 }, vsAt: { threads: 1 }, speedup: 1.7 }, 'missed', 1.25],
    [{ metric: 'bytes', atMost: 40 }, 'missed', 41],
    [{ metric: 'bytes', atLeast: 40 }, 'met', 41],
    [{ metric: 'p99', atMost: 40 }, 'unmeasured', undefined],
  ])('%j is %s', (target, status, measured) => {
    const verdicts = judge([{ of: 'A', at: { size: 1, threads: 1 }, ...target }], variants);
    expect(verdicts.map((verdict) => [verdict.status, verdict.measured])).toEqual([
      [status, measured],
    ]);
  });

  test('is not judged against a stranger when its rival variant did not run', () => {
    const target = { of: 'A', at: { threads: 2 }, vsAt: { threads: 1 }, speedup: 1 };
    const all = variants.map(({ params }) => params);
    expect(judge([target], [variants[0], variants[2]], all)).toMatchObject([
      { status: 'unmeasured' },
    ]);
  });
});
