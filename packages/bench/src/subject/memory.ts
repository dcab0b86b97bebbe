import { sum } from '../inputs.js';
import { reachable } from './reachable.js';

function bytesInUse(): number {
  // The second collection waits for the first one's buffers to be swept.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Builds something, and measures the heap and the buffers that it keeps alive. */
export async function retained<T>(build: () => T | Promise<T>): Promise<[T, number]> {
  const before = bytesInUse();
  const built = await build();
  const counted = bytesInUse() - before;
  // Growable buffers bypass Node's allocator, and so its count.
  const buffers = reachable((built as { handle?: unknown })?.handle, SharedArrayBuffer);
  const grown = sum(buffers.map((buffer) => (buffer.growable ? buffer.byteLength : 0)));
  return [built, Math.max(0, counted + grown)];
}
