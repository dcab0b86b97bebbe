import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const local = (path) => fileURLToPath(new URL(path, import.meta.url));

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs the command as `npm run bench` does: from elsewhere, with the user's folder in INIT_CWD. */
export function runCli(args, { folder = scratchFolder(), cli = 'fixtures/cli.js', env = {} } = {}) {
  const options = {
    env: { ...process.env, npm_lifecycle_event: 'bench', INIT_CWD: folder, ...env },
  };
  return new Promise((resolve) => {
    execFile(process.execPath, [local(cli), ...args], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}
