import type { Dirent } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { type Tally, unreadable } from './tally.js';

const SLASH = Buffer.from('/');

/** The regular files under a folder. It follows no symbolic link, so it cannot loop. */
export async function* walk(root: Buffer, tally: Tally): AsyncGenerator<Uint8Array> {
  const folders = [root];
  for (let folder = folders.pop(); folder; folder = folders.pop()) {
    let entries: Dirent<Buffer>[];
    try {
      entries = await readdir(folder, { encoding: 'buffer', withFileTypes: true });
    } catch (error) {
      if (folder === root) throw error;
      tally.add(unreadable(folder, error));
      continue;
    }
    const prefix = folder.at(-1) === SLASH[0] ? [folder] : [folder, SLASH];
    for (const entry of entries) {
      const path = Buffer.concat([...prefix, entry.name]);
      if (entry.isDirectory()) folders.push(path);
      // A copy, as a small Buffer would bring the rest of Node's buffer pool along to the thread.
      else if (entry.isFile()) yield new Uint8Array(path);
    }
  }
}
