import { readFile } from 'node:fs/promises';
import { SharedMap } from '@syncraft/maps';
import { shared, type ThreadContext } from '@syncraft/pool';

export const counts = shared('counts', () => new SharedMap({ key: 'string', value: 'float64' }));

export async function countWords(path: string, { signal }: ThreadContext): Promise<number> {
  const words = (await readFile(path, { encoding: 'utf8', signal })).split(/\s+/);
  for (const word of words) counts.add(word, 1);
  return words.length;
}
