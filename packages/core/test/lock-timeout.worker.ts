import { defaultLockTimeout, LockWord } from '@syncraft/core/internal';

export function hold(words) {
  new LockWord(words, 0).lockSync();
  return defaultLockTimeout();
}
