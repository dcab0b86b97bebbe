import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Case, Implementation, Params, Target } from '../case.js';
import { matches, variantName } from '../results/format.js';
import { rivalsOf } from '../results/targets.js';
import type { AdditionSource } from '../subject/protocol.js';
import { messageOf, UsageError } from '../usage-error.js';
import { type LoadedAddition, loadAdditions } from './additions.js';

const CASE = '.case.js';
const PEER = '.peer.js';

export interface NamedImplementation {
  name: string;
  implementation: Implementation;
  addition?: AdditionSource;
}

export interface LoadedCase {
  id: string;
  url: string;
  definition: Case;
  variants: readonly Params[];
  implementations: NamedImplementation[];
  targets: Target[];
  /** Whether its file exports thread bodies. */
  hasThreads: boolean;
}

/** A target with a mistyped name or variant would otherwise never be judged. */
function check({ targets, variants, implementations }: LoadedCase): void {
  const names = implementations.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  if (repeated) throw new Error(`two of its implementations are named "${repeated}"`);
  for (const target of targets) {
    const unknown = [target.of, ...rivalsOf(target)].find((name) => !names.includes(name));
    if (unknown) throw new Error(`a target names "${unknown}", which is not an implementation`);
    for (const wanted of [target.at, 'vsAt' in target ? target.vsAt : undefined]) {
      if (!wanted || variants.some((params) => matches(params, wanted))) continue;
      throw new Error(`a target names ${variantName(wanted)}, which is not a variant`);
    }
  }
}

/** The cases under a folder, with what its `.peer.js` files and the user's files add to them. */
export class Catalog {
  /** `family/name` for each `family/name.case.js`. */
  readonly ids: string[];
  readonly #folder: string;
  readonly #files: string[];
  readonly #additions: LoadedAddition[] = [];

  private constructor(folder: string) {
    this.#folder = folder;
    this.#files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
    this.ids = this.#files
      .filter((file) => file.endsWith(CASE))
      .map((file) => file.slice(0, -CASE.length).replaceAll(sep, '/'));
  }

  static async open(folder: string): Promise<Catalog> {
    const catalog = new Catalog(folder);
    for (const file of catalog.#files)
      if (file.endsWith(PEER)) await catalog.add(join(folder, file));
    return catalog;
  }

  /** Resolves with the ids of the cases that the file adds to. */
  async add(path: string): Promise<string[]> {
    const additions = await loadAdditions(path, this.ids);
    this.#additions.push(...additions);
    return additions.map(({ addition }) => addition.case);
  }

  async load(id: string): Promise<LoadedCase> {
    const url = pathToFileURL(join(this.#folder, id + CASE)).href;
    try {
      const { default: exported, ...bodies } = await import(url);
      const definition: Case | undefined = exported;
      if (!definition?.implementations) throw new Error('its default export is not a case');
      const implementations: NamedImplementation[] = Object.entries(definition.implementations).map(
        ([name, implementation]) => ({ name, implementation }),
      );
      const targets = [...(definition.targets ?? [])];
      for (const { addition, source } of this.#additions) {
        if (addition.case !== id) continue;
        implementations.push({ name: addition.name, implementation: addition, addition: source });
        targets.push(...(addition.targets ?? []));
      }
      const variants = definition.variants ?? [{}];
      const hasThreads = Object.keys(bodies).length > 0;
      const loaded = { id, url, definition, variants, implementations, targets, hasThreads };
      check(loaded);
      return loaded;
    } catch (error) {
      throw new UsageError(`Cannot load the case ${id}: ${messageOf(error)}`);
    }
  }
}
