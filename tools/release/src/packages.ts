import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('../../..', import.meta.url));

export interface Manifest {
  name: string;
  version: string;
  private?: boolean;
  files: string[];
  scripts: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

export function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(join(ROOT, 'packages', folder, 'package.json'), 'utf8'));
}

/** The folders of the packages that users install. */
export const PACKAGES: string[] = readdirSync(join(ROOT, 'packages'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !manifestOf(entry.name).private)
  .map(({ name }) => name);

/** The siblings that a package declares as dependencies. */
export function siblingsOf(folder: string): string[] {
  return Object.keys(manifestOf(folder).dependencies ?? {})
    .filter((name) => name.startsWith('@syncraft/'))
    .map((name) => name.slice('@syncraft/'.length));
}

/** A package and every sibling that it needs, directly or not. */
export function withSiblings(folder: string): string[] {
  return [...new Set([...siblingsOf(folder).flatMap(withSiblings), folder])];
}

export const TARBALLS: string = join(ROOT, 'tarballs');

export function tarballOf(folder: string): string {
  return join(TARBALLS, `syncraft-${folder}-${manifestOf(folder).version}.tgz`);
}
