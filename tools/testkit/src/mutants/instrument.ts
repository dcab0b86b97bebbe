/*
 * Rewrites a package's built code, in memory, so that it holds every mutant at once, each behind a
 * switch that is off. One bundle then serves them all (Untch, Offutt and Harrold's mutant schemata),
 * and no file of the package is ever changed.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type AnyNode, parse } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { transform } from 'esbuild';
import { isFunction, OPERATORS, type Place, SWITCH, type Wrap } from './operators.js';

const SWITCH_FILE = fileURLToPath(new URL('./switch.ts', import.meta.url));
/** The line that the build puts before the code of each source file. */
const SOURCE_MARKER = /^\/\/ (src\/\S+)$/gm;
/** Sources that the explorer cannot run, as they start or watch real threads, and a one-thread type. */
const UNEXPLORED = /^src\/threads\/|\/(thread|thread-scheduler|value-watcher)\.ts$/;

export interface Mutant {
  /** Its number in the switch, from 1. */
  id: number;
  /** Such as `Futex.wake/drop-wake/1`. An edit to another function does not change it. */
  name: string;
  source: string;
  code: string;
}

export interface Instrumented {
  mutants: Mutant[];
  /** The new text of a file, if it is one of the package's. */
  load(path: string): Promise<string | undefined>;
}

/** Without the suffix by which the bundler tells equal names apart. */
function plainName(node: AnyNode | null | undefined): string | undefined {
  if (!node || !('name' in node)) return undefined;
  return (node.type === 'PrivateIdentifier' ? '#' : '') + node.name.replace(/\$\d+$/, '');
}

/** The top-level declaration that a node is in, and the member of it. */
function pathTo(ancestors: AnyNode[]): string[] {
  const declaration = ancestors.find((node) => 'id' in node && node.id) as { id: AnyNode };
  const member =
    ancestors.find(({ type }) => /^(Method|Property)Definition$/.test(type)) ??
    ancestors.find((node) => node.type === 'Property' && isFunction(node.value));
  return [declaration?.id, (member as { key: AnyNode })?.key].flatMap((id) => plainName(id) ?? []);
}

/** Every node that an operator might change, in the order of the text, outer ones first. */
function placesIn(text: string): Place[] {
  const textOf = (node: AnyNode) => text.slice(node.start, node.end);
  const places: Place[] = [];
  fullAncestor(parse(text, { ecmaVersion: 'latest', sourceType: 'module' }), (node, _, path) => {
    if (!/^(Call|Binary|Assignment|Update)Expression$/.test(node.type)) return;
    const ancestors = path.slice(0, -1);
    const enclosing = ancestors.findLast(isFunction);
    const repeats = () =>
      places.filter(
        (other) =>
          other.node.start < node.start &&
          other.ancestors.findLast(isFunction) === enclosing &&
          textOf(other.node) === textOf(node),
      );
    places.push({ node, ancestors, functionName: pathTo(ancestors).at(-1) ?? '', textOf, repeats });
  });
  return places.sort((a, b) => a.node.start - b.node.start || b.node.end - a.node.end);
}

/** An outer node's text goes outside an inner one's, where they start or end together. */
function applyWraps(text: string, wraps: Wrap[]): string {
  const depth = ([node]: Wrap) => (/Statement|Declaration/.test(node.type) ? 0 : 1);
  const outerFirst = wraps.toSorted(
    (a, b) => b[0].end - b[0].start - (a[0].end - a[0].start) || depth(a) - depth(b),
  );
  const [opening, closing] = [new Map<number, string>(), new Map<number, string>()];
  for (const [{ start, end }, before, after] of outerFirst) {
    opening.set(start, (opening.get(start) ?? '') + before);
    closing.set(end, after + (closing.get(end) ?? ''));
  }
  const cuts = [...new Set([0, ...opening.keys(), ...closing.keys()])].sort((a, b) => a - b);
  return cuts
    .map((at, i) => (closing.get(at) ?? '') + (opening.get(at) ?? '') + text.slice(at, cuts[i + 1]))
    .join('');
}

/** `idOf` numbers a mutant, or leaves it out. `counts` has the mutants so far of each function and kind. */
function rewrite(
  text: string,
  counts: Map<string, number>,
  idOf: (name: string, place: Place) => number | undefined,
): string {
  const wraps: Wrap[] = [];
  for (const place of placesIn(text)) {
    for (const [operator, apply] of Object.entries(OPERATORS)) {
      if (!apply(place, 0)) continue;
      const prefix = `${pathTo(place.ancestors).join('.')}/${operator}/`;
      counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
      const id = idOf(prefix + counts.get(prefix), place);
      if (id !== undefined) wraps.push(...(apply(place, id) as Wrap[]));
    }
  }
  return `import * as ${SWITCH} from ${JSON.stringify(SWITCH_FILE)};${applyWraps(text, wraps)}`;
}

/**
 * Finds the mutants of the ES modules in a folder. A scenario that needs what the package does not
 * export imports it from the sources beside that folder, and the same mutants are planted there.
 */
export function instrument(folder: string): Instrumented {
  const mutants: Mutant[] = [];
  const counts = new Map<string, number>();
  const built = new Map<string, string>();
  for (const file of readdirSync(folder).sort()) {
    // The file that a thread starts from repeats code that is mutated elsewhere.
    if (!file.endsWith('.js') || file === 'thread-group-worker.js') continue;
    const text = readFileSync(join(folder, file), 'utf8');
    const markers = [...text.matchAll(SOURCE_MARKER)];
    const rewritten = rewrite(text, counts, (name, { node, textOf }) => {
      const source = markers.findLast(({ index }) => index < node.start)?.[1] ?? '';
      if (UNEXPLORED.test(source)) return undefined;
      const code = textOf(node).replace(/\s+/g, ' ');
      return mutants.push({ id: mutants.length + 1, name, source, code });
    });
    built.set(join(folder, file), rewritten);
  }
  const load = async (path: string): Promise<string | undefined> => {
    const own = mutants.filter(({ source }) => join(folder, '..', source) === path);
    if (own.length === 0) return built.get(path);
    const { code } = await transform(readFileSync(path, 'utf8'), { loader: 'ts' });
    return rewrite(code, new Map(), (name) => own.find((mutant) => mutant.name === name)?.id);
  };
  return { mutants, load };
}
