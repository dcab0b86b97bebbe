import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';
import type { Handles } from './find.js';
import { type Hashed, type Outcome, unreadable } from './tally.js';

const handles: Handles = workerData;
const paths = SharedChannel.from(handles.paths);
const originals = SharedMap.from(handles.originals);
const outcomes = SharedChannel.from(handles.outcomes);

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

function examine(path: Uint8Array): Outcome {
  let hashed: ReturnType<typeof hashFile>;
  try {
    hashed = hashFile(path);
  } catch (error) {
    return unreadable(path, error);
  }
  // One atomic step: of all the threads that hash this content, exactly one inserts its own file.
  return { ...hashed, original: originals.getOrInsert(hashed.sha256, hashed.file) };
}

// The loop ends once the channel is closed and empty.
for await (const path of paths) await outcomes.send(examine(path));
