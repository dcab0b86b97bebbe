// The task module of the ThreadGroup scenario. Every thread loads it.
import { SharedMutex } from '@syncraft/locks';
import { SharedMap, shared } from '@syncraft/maps';

export const counts = shared('counts', () => new SharedMap({ key: 'string', value: 'float64' }));
export const mutex = shared('mutex', () => new SharedMutex());

export function countWords(text, { progress }) {
  const words = text.split(' ');
  for (const word of words) counts.add(word, 1);
  progress(words[0]);
  return words.length;
}

export const echo = (value) => value;

export function fail(message) {
  throw new RangeError(message);
}

/** Leaves the lock held, for the thread to end with it. */
export function keepLock() {
  mutex.lockSync();
}
