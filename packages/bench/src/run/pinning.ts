import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/*
 * One core can run at half the speed of another for seconds on end, as when it shares its execution
 * units with another virtual machine, and a process tends to stay on its core. Taking turns does not
 * even that out, so rivals that use one thread are all kept on the same core.
 */

function firstAllowedCore(): string | undefined {
  if (process.platform !== 'linux') return undefined;
  return /^Cpus_allowed_list:\s*(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[1];
}

/**
 * Keeps a process's main thread on the common core. Its collector and compiler threads still use any.
 * Without Linux's `taskset` it does nothing.
 */
export function pinMainThread(pid: number): void {
  const core = firstAllowedCore();
  if (core !== undefined)
    spawnSync('taskset', ['--cpu-list', '--pid', core, String(pid)], { stdio: 'ignore' });
}
