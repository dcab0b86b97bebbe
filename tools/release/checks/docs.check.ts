import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGES, ROOT, withSiblings } from '../src/packages.js';
import { createProject, run, tool } from './project.js';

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

test("the README's example prints what it says", async () => {
  const project = createProject();
  await project.installTarballs(withSiblings('maps').concat('heap', 'queues'));
  const [, code] = readFileSync(join(ROOT, 'README.md'), 'utf8').match(/^```ts\n(.*?)^```/ms);
  project.write('example.js', code);
  expect(await project.run('node', 'example.js')).toBe('2');
});

test('the API reference has the methods of each kind of class', async () => {
  const out = createProject().path;
  const release = join(ROOT, 'tools/release');
  await run(release, tool('typedoc', release), '--out', out, '--treatWarningsAsErrors');
  const page = (name) => readFileSync(join(out, 'classes', `${name}.html`), 'utf8');
  expect(page('locks.Mutex')).toContain('withLock');
  expect(page('queues.SharedChannel')).toContain('receiveSync');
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
