import { HOLDER, OWN_TAG } from '@syncraft/core/internal';

/** Who a caller of several locks waits for: another thread if one holds any, else this one, or 0. */
export function holderOf(locks: readonly object[]): number {
  const tags = locks.map((lock) => (lock as { [HOLDER]?: number })[HOLDER] ?? 0).filter(Boolean);
  return tags.find((tag) => tag !== OWN_TAG) ?? tags[0] ?? 0;
}
