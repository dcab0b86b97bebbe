import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGES, ROOT } from '../src/packages.js';
import { createProject, run } from './project.js';

const PAGES = (await run(ROOT, 'git', 'ls-files', '*.md'))
  .split('\n')
  .filter((page) => !page.endsWith('api-report.md') && !page.startsWith('.changeset'))
  .map((page) => [page, readFileSync(join(ROOT, page), 'utf8')]);

test('the samples for users, and the inferred types, compile against the packed packages', async () => {
  const project = createProject();
  await project.installTarballs(PACKAGES);
  project.write('samples/inference.ts', readFileSync(join(import.meta.dirname, 'inference.ts')));
  let samples = 0;
  for (const [page, text] of PAGES.filter(([page]) => !page.startsWith('tools/'))) {
    for (const [, code] of text.matchAll(/^```ts\n(.*?)^```/gms)) {
      project.write(`samples/${page.replaceAll('/', '-')}-${samples++}.ts`, code);
    }
  }
  expect(samples).toBeGreaterThan(PACKAGES.length);
  await project.typecheck(['samples'], 'nodenext', { moduleDetection: 'force' });
});

const anchorsOf = (text) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links in %s lead somewhere', (page, text) => {
  const prose = text.replace(/^```.*?^```/gms, '').replace(/`[^`\n]*`/g, '');
  const broken = Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)).filter(
    ([, file, anchor]) => {
      const target = join(ROOT, file ? join(dirname(page), file) : page);
      return (
        !existsSync(target) || (anchor && !anchorsOf(readFileSync(target, 'utf8')).includes(anchor))
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
