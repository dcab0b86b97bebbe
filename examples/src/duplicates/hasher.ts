import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { SharedMap, shared } from '@syncraft/maps';
import { type Hashed, type Outcome, unreadable } from './tally.js';

/** For each content hash, the first file seen with it. A file name need not be valid text. */
export const originals = shared(
  'originals',
  () => new SharedMap({ key: 'string', value: { path: 'bytes', inode: 'string' } }),
);

/** Files pass through this buffer, so their size does not matter. */
const chunk = Buffer.alloc(256 * 1024);

function hashFile(path: Uint8Array): Omit<Hashed, 'original'> {
  const descriptor = openSync(Buffer.from(path), 'r');
  try {
    const hash = createHash('sha256');
    let size = 0;
    for (let read = readSync(descriptor, chunk); read > 0; read = readSync(descriptor, chunk)) {
      hash.update(chunk.subarray(0, read));
      size += read;
    }
    const { dev, ino } = fstatSync(descriptor, { bigint: true });
    return { file: { path, inode: `${dev}:${ino}` }, sha256: hash.digest('hex'), size };
  } finally {
    closeSync(descriptor);
  }
}

export function examine(path: Uint8Array): Outcome {
  let hashed: ReturnType<typeof hashFile>;
  try {
    hashed = hashFile(path);
  } catch (error) {
    return unreadable(path, error);
  }
  // One atomic step: of all the threads that hash this content, exactly one inserts its own file.
  return { ...hashed, original: originals.getOrInsert(hashed.sha256, hashed.file) };
}
