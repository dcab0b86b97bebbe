// Packs every built package into `tarballs/`, and prints what to install for each.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundleTypes } from './bundle-types.js';
import {
  manifestOf,
  PACKAGES,
  ROOT,
  siblingsOf,
  TARBALLS,
  tarballOf,
  withSiblings,
} from './packages.js';

/**
 * In a tarball the siblings are optional peers, which every package manager takes from the project
 * and none looks up. The registry does not have them, and a stranger could publish their names.
 */
function packedManifest(name: string): object {
  const { dependencies = {}, devDependencies, scripts, ...manifest } = manifestOf(name);
  const peerDependencies: Record<string, string> = {};
  const peerDependenciesMeta: Record<string, object> = {};
  for (const sibling of siblingsOf(name)) {
    const { name, version } = manifestOf(sibling);
    delete dependencies[name];
    peerDependencies[name] = `^${version}`;
    peerDependenciesMeta[name] = { optional: true };
  }
  const { install } = scripts;
  return {
    ...manifest,
    scripts: { install },
    dependencies,
    peerDependencies,
    peerDependenciesMeta,
  };
}

function stage(name: string, folder: string): string {
  for (const file of [...manifestOf(name).files, 'README.md']) {
    cpSync(join(ROOT, 'packages', name, file), join(folder, file), { recursive: true });
  }
  cpSync(join(ROOT, 'LICENSE'), join(folder, 'LICENSE'));
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(packedManifest(name), null, 2)}\n`);
  return folder;
}

const npm = process.env.npm_execpath;
if (!npm?.endsWith('npm-cli.js')) throw new Error('Run this with "npm run tarballs"');

await bundleTypes();
rmSync(TARBALLS, { recursive: true, force: true });
mkdirSync(TARBALLS);
const staging = mkdtempSync(join(tmpdir(), 'syncraft-pack-'));
try {
  const folders = PACKAGES.map((name) => stage(name, join(staging, name)));
  execFileSync(process.execPath, [npm, 'pack', '--loglevel=error', ...folders], { cwd: TARBALLS });
} finally {
  rmSync(staging, { recursive: true });
}

for (const name of PACKAGES) {
  const files = withSiblings(name).map((sibling) => `"${tarballOf(sibling)}"`);
  console.log(`# @syncraft/${name}\nnpm install ${files.join(' ')}\n`);
}
