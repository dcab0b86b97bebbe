import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Case, Implementation, Params } from '../case.js';
import { matches, variantName } from '../results/format.js';
import { rivalsOf } from '../results/targets.js';
import { messageOf, UsageError } from '../usage-error.js';

const SUFFIX = '.case.js';

export interface Contender {
  name: string;
  implementation: Implementation;
  /** The file that added it, if it is not the case's own. */
  additionUrl?: string;
}

export interface LoadedCase {
  id: string;
  url: string;
  definition: Case;
  variants: readonly Params[];
  contenders: Contender[];
}

/** The ids of the cases under a folder: `family/name` for each `family/name.case.js`. */
export function findCases(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length).replaceAll(sep, '/'))
    .sort();
}

/** A target with a mistyped name or variant would otherwise never be judged. */
function checkTargets({ definition, variants, contenders }: LoadedCase): void {
  for (const target of definition.targets ?? []) {
    for (const name of [target.of, ...rivalsOf(target)]) {
      if (contenders.some((contender) => contender.name === name)) continue;
      throw new Error(`a target names "${name}", which is not one of its implementations`);
    }
    for (const wanted of [target.at, 'vsAt' in target ? target.vsAt : undefined]) {
      if (!wanted || variants.some((params) => matches(params, wanted))) continue;
      throw new Error(`a target names ${variantName(wanted)}, which is not one of its variants`);
    }
  }
}

export async function loadCase(folder: string, id: string): Promise<LoadedCase> {
  const url = pathToFileURL(join(folder, id + SUFFIX)).href;
  try {
    const definition: Case | undefined = (await import(url)).default;
    if (!definition?.implementations) throw new Error('its default export is not a case');
    const contenders = Object.entries(definition.implementations).map(([name, implementation]) => ({
      name,
      implementation,
    }));
    const loaded = { id, url, definition, variants: definition.variants ?? [{}], contenders };
    checkTargets(loaded);
    return loaded;
  } catch (error) {
    throw new UsageError(`Cannot load the case ${id}: ${messageOf(error)}`);
  }
}
