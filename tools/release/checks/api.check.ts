import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { expect, test } from 'vitest';
import { PACKAGES, ROOT } from '../src/packages.js';
import { createProject } from './project.js';

test.each(PACKAGES)('the API of %s is the one in its committed report', async (name) => {
  const folder = join(ROOT, 'packages', name);
  const scratch = createProject().path;
  const entry = join(folder, 'dist/index.d.ts');
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [entry],
          compilerOptions: {
            strict: true,
            module: 'nodenext',
            target: 'es2023',
            types: [],
            skipLibCheck: true,
          },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: scratch,
        // A type that a signature mentions is part of the API, exported by name or not.
        includeForgottenExports: true,
      },
    },
  });
  const messageCallback = (message) => Object.assign(message, { handled: true });
  expect(Extractor.invoke(config, { localBuild: true, messageCallback }).errorCount).toBe(0);
  const report = readFileSync(join(scratch, `${name}.api.md`), 'utf8');
  await expect(report).toMatchFileSnapshot(join(folder, 'api-report.md'));
});
