import type { Case, Implementation } from '../case.js';
import type { Assignment } from './protocol.js';

export interface Loaded {
  definition: Case;
  implementation: Implementation;
  /** Where thread bodies are found. */
  exports: Record<string, unknown>;
}

/** Imports an assignment's files, in the measuring process and in each of its threads. */
export async function load({ caseUrl, addition, name }: Assignment): Promise<Loaded> {
  const own = await import(caseUrl);
  const definition: Case = own.default;
  if (addition === undefined) {
    return { definition, implementation: definition.implementations[name], exports: own };
  }
  const added = await import(addition.url);
  const implementation = [added.default].flat()[addition.index];
  return { definition, implementation, exports: { ...own, ...added } };
}
