import { builtinModule } from '@syncraft/core/internal';

const CGROUPS = '/sys/fs/cgroup';

/** How many threads can run at once: the cores, or fewer under a container's CPU quota. */
export function cpuCount(): number {
  const os = builtinModule('node:os');
  if (os === undefined) return globalThis.navigator?.hardwareConcurrency ?? 1;
  const quota = process.platform === 'linux' ? cpuQuota(readText) : Infinity;
  return Math.min(os.availableParallelism(), Math.ceil(quota));
}

/** The tightest quota, in cores, of this process's control group and those above it. */
export function cpuQuota(read: (path: string) => string): number {
  let least = Infinity;
  for (const line of read('/proc/self/cgroup').split('\n')) {
    const [, controllers, path] = /^\d+:([^:]*):(.*)/.exec(line) ?? [];
    // Version 2 has one hierarchy, which names no controller.
    if (controllers !== '' && !controllers?.split(',').includes('cpu')) continue;
    // A container may see its own group as the root, whatever its path is on the host.
    for (const steps = path.split('/').filter(Boolean); ; steps.pop()) {
      const folder = [CGROUPS, ...(controllers ? ['cpu'] : []), ...steps].join('/');
      const [quota, period] = controllers
        ? [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)]
        : read(`${folder}/cpu.max`).split(' ');
      const cores = Number(quota) / Number(period);
      if (cores > 0) least = Math.min(least, cores);
      if (steps.length === 0) break;
    }
  }
  return least;
}

function readText(path: string): string {
  // Deno would ask the user for leave to read it.
  if (process.versions.deno) return '';
  try {
    return builtinModule('node:fs')?.readFileSync(path, 'utf8') ?? '';
  } catch {
    return '';
  }
}
