import { LockWord } from '@syncraft/core/internal';

export async function count(words, rounds, blocking) {
  const lock = new LockWord(words, 0);
  for (let i = 0; i < rounds; i++) {
    if (blocking) lock.lockSync();
    else if (!lock.tryLock()) await lock.lock();
    words[4] += 1;
    lock.unlock();
  }
}

export function hold(words) {
  new LockWord(words, 0).lockSync();
}
