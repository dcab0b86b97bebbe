import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { ROOT } from './packages.js';

/** API Extractor's report on a package, from its built declarations. */
export function apiReport(name: string): string {
  const folder = join(ROOT, 'packages', name);
  const scratch = mkdtempSync(join(tmpdir(), 'syncraft-api-'));
  const entry = join(folder, 'dist/index.d.cts');
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2023',
    types: [],
    skipLibCheck: true,
  };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { files: [entry], compilerOptions } },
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
  try {
    const { errorCount } = Extractor.invoke(config, {
      localBuild: true,
      messageCallback: (message) => Object.assign(message, { handled: true }),
    });
    if (errorCount > 0) throw new Error(`API Extractor found ${errorCount} errors in ${name}`);
    return readFileSync(join(scratch, `${name}.api.md`), 'utf8');
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

const FAULTS: Record<string, RegExp> = {
  'a type from an internal entry': /^import .*\/internal'/,
  'a class that users cannot import or inherit from': /^class /,
  'a member for our own subclasses': /^\s+protected /,
  'a name that was changed because two types share it': /^\S.*\b[A-Z]\w*[a-z](\$|_)\d+\b/,
  'a stand-in name': /\bTyped\b/,
};

/** The lines of a report that show users something internal, each with the reason. */
export function apiFaults(report: string): string[] {
  return report.split('\n').flatMap((line) =>
    Object.entries(FAULTS)
      .filter(([, pattern]) => pattern.test(line))
      .map(([fault]) => `${fault}: ${line.trim()}`),
  );
}
