import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { UsageError } from '../usage-error.js';

/** The program that the measuring processes run on. */
export interface Runtime {
  execPath: string;
  /** The version of Node that it is, or that it imitates. */
  node: string;
  bun?: string;
}

const NPM_RELEASE = /^(node|bun)@[\w.]+$/;
const DESCRIBE =
  'console.log(JSON.stringify({ execPath: process.execPath, node: process.versions.node, bun: process.versions.bun }))';

/**
 * `name` is an executable, or a release on npm such as `node@24` or `bun@1.5.0`, which npx fetches
 * into its cache. With no name it is the runtime of this process.
 */
export function findRuntime(name?: string): Runtime {
  if (name === undefined) {
    return { execPath: process.execPath, node: process.versions.node, bun: process.versions.bun };
  }
  const isOnNpm = NPM_RELEASE.test(name);
  const [command, ...args] = isOnNpm ? ['npx', '--yes', name] : [name];
  const { stdout, stderr, error } = spawnSync(command, [...args, '-e', DESCRIBE], {
    encoding: 'utf8',
    // Within a project, npx would look at the project's own packages first.
    cwd: isOnNpm ? tmpdir() : undefined,
  });
  try {
    const runtime: Runtime = JSON.parse(stdout);
    if (runtime.execPath && runtime.node) return runtime;
  } catch {
    // Whatever it printed, it is not a runtime.
  }
  const cause = error?.message ?? stderr.trim().split('\n')[0];
  throw new UsageError(
    `--runtime must be Node or Bun, as an executable or like node@24, got "${name}"${cause && ` (${cause})`}`,
  );
}
