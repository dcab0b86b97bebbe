// Packs every built package into `tarballs/`, and prints what to install for each.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { bundleTypes } from './bundle-types.js';
import { PACKAGES, ROOT, TARBALLS, tarballOf, withSiblings } from './packages.js';

await bundleTypes();
rmSync(TARBALLS, { recursive: true, force: true });
// pnpm, because it turns each `workspace:` range into a version.
const pnpm = process.env.npm_execpath;
if (!pnpm?.includes('pnpm')) throw new Error('Run this with "npm run tarballs"');
const filters = PACKAGES.flatMap((name) => ['--filter', `@syncraft/${name}`]);
execFileSync(process.execPath, [pnpm, ...filters, 'pack', '--pack-destination', TARBALLS], {
  cwd: ROOT,
});

for (const name of PACKAGES) {
  const files = withSiblings(name).map((sibling) => JSON.stringify(tarballOf(sibling)));
  console.log(`# @syncraft/${name}\nnpm install ${files.join(' ')}\n`);
}
