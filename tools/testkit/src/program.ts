import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { bundle } from './bundle.js';

/** Milliseconds after which a program counts as hung. */
const HANG_MS = 30_000;

/** Runs a TypeScript module as a process, and gives its output. Rejects if it fails or never exits. */
export async function runProgram(module: URL, ...args: string[]): Promise<string> {
  const file = fileURLToPath(await bundle(module));
  const { stdout } = await promisify(execFile)(process.execPath, [file, ...args], {
    timeout: HANG_MS,
  });
  return stdout.trim();
}
