import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { PACKAGES, ROOT, siblingsOf } from '../src/packages.js';

/** The siblings that each package uses, according to the table in the manual. */
const DOCUMENTED = Object.fromEntries(
  Array.from(
    readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').matchAll(
      /^\| `([\w-]+)` \|.*\|(.*)\|$/gm,
    ),
    ([, name, uses]) => [name, uses.match(/(?<=`)[\w-]+(?=`)/g) ?? []],
  ).reverse(),
);

/** Each source file of a package, with what it imports. Imports of types count too. */
function importsOf(name) {
  const source = join(ROOT, 'packages', name, 'src');
  return readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => {
      const { importedFiles } = ts.preProcessFile(readFileSync(join(source, file), 'utf8'));
      return [join(source, file), importedFiles.map(({ fileName }) => fileName)];
    });
}

/** The circles that a depth-first walk meets, in a map from each node to those it points to. */
function findCircles(graph) {
  const done = new Set();
  function visit(node, path) {
    if (path.includes(node)) return [[...path.slice(path.indexOf(node)), node].join(' -> ')];
    if (done.has(node)) return [];
    done.add(node);
    return [...new Set(graph.get(node))].flatMap((next) => visit(next, [...path, node]));
  }
  return [...graph.keys()].flatMap((node) => visit(node, []));
}

describe.each(PACKAGES)('%s', (name) => {
  const files = importsOf(name);
  const specifiers = files.flatMap(([, imports]) => imports);

  test('imports exactly the siblings in its manifest and in the architecture table', () => {
    const siblings = specifiers.map((specifier) => specifier.match(/^@syncraft\/([\w-]+)/)?.[1]);
    const imported = [...new Set(siblings)].filter(Boolean).sort();
    expect({ manifest: siblingsOf(name).sort(), table: DOCUMENTED[name].sort() }).toEqual({
      manifest: imported,
      table: imported,
    });
    expect(specifiers.filter((path) => /^\..*\/(src|dist)\//.test(path))).toEqual([]);
  });

  test('has no circle of imports among its files', () => {
    const shorten = (file) => relative(join(ROOT, 'packages', name, 'src'), file);
    const graph = files.map(([file, imports]) => [
      shorten(file),
      imports
        .filter((path) => path.startsWith('.'))
        .map((path) => shorten(join(dirname(file), path.replace(/\.js$/, '.ts')))),
    ]);
    expect(findCircles(new Map(graph))).toEqual([]);
  });
});

test('the search for circles finds one, and takes no diamond for one', () => {
  const diamond = { a: ['b', 'c'], b: ['d'], c: ['d'] };
  expect(findCircles(new Map(Object.entries(diamond)))).toEqual([]);
  expect(findCircles(new Map(Object.entries({ ...diamond, d: ['b'] })))).toEqual(['b -> d -> b']);
});
