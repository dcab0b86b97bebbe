import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { manifestOf, PACKAGES, ROOT, withSiblings } from '../src/packages.js';
import { createProject, run, tool } from './project.js';

test('changeset version bumps a package without its unrelated siblings', async () => {
  const project = createProject();
  const tracked = await run(
    ROOT,
    'git',
    'ls-files',
    '*package.json',
    '.changeset',
    'pnpm-workspace.yaml',
  );
  for (const file of tracked.split('\n').filter((name) => existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(project.path, file));
  }
  await project.run('git', 'init', '-q');
  const versions = () =>
    PACKAGES.map(
      (name) =>
        JSON.parse(readFileSync(join(project.path, 'packages', name, 'package.json'), 'utf8'))
          .version,
    );
  async function bumpedBy(name, kind) {
    const before = versions();
    project.write('.changeset/trial.md', `---\n'@syncraft/${name}': ${kind}\n---\n\nA change.\n`);
    await project.run(tool('changeset'), 'version');
    return PACKAGES.filter((_, i) => versions()[i] !== before[i]);
  }

  // Releases what is pending, which also shows that those changesets are valid.
  await bumpedBy('core', 'minor');
  expect(await bumpedBy('core', 'patch')).toEqual(['core']);
  expect(await bumpedBy('safe', 'major')).toEqual(['safe']);
  const dependents = PACKAGES.filter(
    (name) => name === 'heap' || manifestOf(name).dependencies?.['@syncraft/heap'],
  );
  expect(await bumpedBy('heap', 'major')).toEqual(dependents);
});

test('every manifest admits only the versions of Node that have process.getBuiltinModule', () => {
  const ranges = ['..', ...PACKAGES].map((folder) => manifestOf(folder).engines.node);
  expect([...new Set(ranges)]).toEqual(['^20.19.0 || >=22.3.0']);
});

test('two installed copies of core work together', async () => {
  const [first, second] = [createProject(), createProject()];
  for (const project of [first, second]) {
    await project.unpackTarballs(withSiblings('locks'));
    project.write(
      'api.js',
      "export * from '@syncraft/core'; export { SharedMutex } from '@syncraft/locks';",
    );
  }
  first.write(
    'main.js',
    `
    import assert from 'node:assert';
    import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
    import * as a from './api.js';
    import * as b from ${JSON.stringify(join(second.path, 'api.js'))};
    if (isMainThread) {
      assert.notEqual(a.TimeoutError, b.TimeoutError);
      const mutex = new a.SharedMutex();
      const twin = b.SharedMutex.from(mutex.handle);
      const guard = mutex.lockSync();
      assert.throws(() => twin.lockSync(), a.LockStateError);
      await assert.rejects(twin.lock({ timeout: 1 }), a.TimeoutError);
      const next = twin.lock();
      guard.release();
      (await next).release();
      const worker = new Worker(new URL(import.meta.url), { workerData: mutex.handle });
      a.recoverOnExit(worker, mutex);
      await new Promise((resolve) => worker.on('exit', resolve));
      console.log((await mutex.lock()).ownerDied);
    } else {
      b.SharedMutex.from(workerData).lockSync();
    }`,
  );
  expect(await first.run('node', 'main.js')).toBe('true');
});
