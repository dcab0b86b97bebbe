import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { PACKAGES, ROOT } from '../src/packages.js';
import { createFolder, createProject, run, tool } from './project.js';
import { samplesOf } from './samples.js';

const PAGES = (await run(ROOT, 'git', 'ls-files', '*.md'))
  .split('\n')
  .filter((page) => !page.endsWith('api-report.md') && !page.startsWith('.changeset'))
  .map((page) => [page, readFileSync(join(ROOT, page), 'utf8')]);

describe('the samples for users', () => {
  const project = createProject({ hasToolchain: true });
  const samples = PAGES.filter(([page]) => !page.startsWith('tools/')).flatMap(([page, text]) =>
    samplesOf(text).map((sample) => ({ ...sample, page, place: `${page}:${sample.line}` })),
  );
  const folderOf = ({ place }) => `samples/${place.replace(/\W/g, '-')}`;
  let compilation: Promise<unknown>;

  beforeAll(async () => {
    await project.unpackTarballs();
    project.write('samples/inference.ts', readFileSync(join(import.meta.dirname, 'inference.ts')));
    for (const sample of samples) {
      for (const [name, code] of sample.files) project.write(`${folderOf(sample)}/${name}`, code);
    }
    compilation = project.typecheck(['samples'], { noEmit: false, moduleDetection: 'force' });
    // The compiler writes its output even if it has errors, which the first test reports.
    await compilation.catch(() => {});
  });

  test('compile against the packed packages, which infer the types they should', async () => {
    await compilation;
  });

  test('include one that runs in each README, and an output for each recipe', () => {
    const runnable = samples.filter(({ isRunnable }) => isRunnable);
    const readmes = ['README.md', ...PACKAGES.map((name) => `packages/${name}/README.md`)];
    expect(runnable.map(({ page }) => page)).toEqual(
      expect.arrayContaining([...readmes, 'docs/recipes.md']),
    );
    const unchecked = runnable.filter(
      ({ page, output }) => page === 'docs/recipes.md' && output === undefined,
    );
    expect(unchecked.map(({ place }) => place)).toEqual([]);
  });

  test.each(samples.filter(({ isRunnable }) => isRunnable).map((sample) => [sample.place, sample]))(
    '%s runs, and prints what the page says',
    async (_, sample) => {
      const folder = join(project.path, folderOf(sample));
      const printed = await run(folder, 'timeout', '--verbose', '60', 'node', 'main.js');
      if (sample.output !== undefined) expect(printed).toBe(sample.output);
    },
  );
});

test('the API reference has the methods of each kind of class', async () => {
  const out = createFolder();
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
