import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { manifestOf, PACKAGES, ROOT } from '../src/packages.js';

/** The siblings that each package may use, read from the table in the manual. */
const ALLOWED = Object.fromEntries(
  Array.from(
    readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').matchAll(
      /^\| `([\w-]+)` \|.*\|(.*)\|$/gm,
    ),
    ([, name, uses]) => [name, uses.match(/(?<=`)[\w-]+(?=`)/g) ?? []],
  ),
);

function importsOf(name) {
  const source = join(ROOT, 'packages', name, 'src');
  const specifiers = readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => ts.preProcessFile(readFileSync(join(source, file), 'utf8')).importedFiles)
    .map(({ fileName }) => fileName.replace(/\/internal$/, ''));
  return [...new Set(specifiers)];
}

test.each(PACKAGES)('%s imports exactly the siblings it declares, all allowed', (name) => {
  const siblings = (names) => names.filter((other) => other.startsWith('@syncraft/')).sort();
  const imported = siblings(importsOf(name));
  expect(imported).toEqual(siblings(Object.keys(manifestOf(name).dependencies ?? {})));
  expect(ALLOWED[name].map((other) => `@syncraft/${other}`)).toEqual(
    expect.arrayContaining(imported),
  );
  expect(importsOf(name).filter((path) => /^\..*\/(src|dist)\//.test(path))).toEqual([]);
});
