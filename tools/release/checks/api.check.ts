import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { apiFaults, apiReport } from '../src/api-report.js';
import { PACKAGES, ROOT } from '../src/packages.js';

describe.each(PACKAGES)('the API of %s', (name) => {
  const folder = join(ROOT, 'packages', name);
  let report: string;

  beforeAll(() => {
    report = apiReport(name);
  });

  test('is the one in its committed report', async () => {
    await expect(report).toMatchFileSnapshot(join(folder, 'api-report.md'));
  });

  test('shows nothing internal', () => {
    expect(apiFaults(report)).toEqual([]);
  });

  test('has no name that the bundler numbered', () => {
    const numbered = readdirSync(join(folder, 'dist'))
      .filter((file) => file.endsWith('.d.cts') && !file.startsWith('internal'))
      .flatMap((file) => readFileSync(join(folder, 'dist', file), 'utf8').match(/\w+\$\d+/g) ?? []);
    expect(numbered).toEqual([]);
  });
});

test.each([
  "import { Layout } from '@syncraft/core/internal';",
  'class Arena {',
  '    protected abstract take(): T;',
  'class SharedMap_2<K, V> {',
  'export const SharedMap: typeof Typed;',
])('the check of a report objects to %j', (line) => {
  expect(apiFaults(line)).not.toEqual([]);
});
