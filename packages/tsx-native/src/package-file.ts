import { fileURLToPath } from 'node:url';

/** The path of a file of this package. This module is one folder down, in `src` as in `dist`. */
export function packageFile(name: string): string {
  const relative = `../${name}`;
  return fileURLToPath(new URL(relative, import.meta.url));
}
