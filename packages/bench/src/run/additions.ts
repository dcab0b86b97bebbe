import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Addition } from '../case.js';
import type { AdditionSource } from '../subject/protocol.js';
import { messageOf, UsageError } from '../usage-error.js';

export interface LoadedAddition {
  addition: Addition;
  source: AdditionSource;
}

function check(addition: Partial<Addition> | undefined, caseIds: string[]): void {
  if (typeof addition?.setup !== 'function') {
    throw new Error('its default export must be { case, name, setup }, or an array of those');
  }
  if (typeof addition.name !== 'string' || addition.name === '') {
    throw new Error('its "name" must be a string that is not empty');
  }
  if (!caseIds.includes(addition.case as string)) {
    throw new Error(`its "case" must be an id from --list, got ${JSON.stringify(addition.case)}`);
  }
  if (![undefined, 'ours', 'peer', 'floor', 'reference'].includes(addition.role)) {
    throw new Error(`its "role" must be ours, peer, floor or reference, got ${addition.role}`);
  }
}

/** Imports a file that adds implementations to cases. */
export async function loadAdditions(path: string, caseIds: string[]): Promise<LoadedAddition[]> {
  const url = pathToFileURL(path).href;
  try {
    if (!statSync(path).isFile()) throw new Error('it is not a file');
    const additions: Addition[] = [(await import(url)).default].flat();
    for (const addition of additions) check(addition, caseIds);
    return additions.map((addition, index) => ({ addition, source: { url, index } }));
  } catch (error) {
    throw new UsageError(`Cannot add ${path}: ${messageOf(error)}`);
  }
}
