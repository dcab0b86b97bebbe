import { seededRandom } from '@syncraft/testkit/history';
import { expect, test } from 'vitest';
import { PageAllocator } from '../../../src/groups/threads/transport/page-allocator.js';

test('runs never overlap, and one is refused only if no gap holds it', () => {
  const random = seededRandom(1);
  const pages = new PageAllocator(64 * 512);
  const runs = [];
  let map = '.'.repeat(64);
  const mark = (first, length, sign) => {
    map = map.slice(0, first) + sign.repeat(length) + map.slice(first + length);
  };
  for (let step = 0; step < 2000; step++) {
    if (runs.length > 0 && random() < 0.45) {
      const [[offset, length]] = runs.splice(Math.floor(random() * runs.length), 1);
      pages.free(offset);
      mark(offset / 512, length, '.');
      continue;
    }
    const bytes = 1 + Math.floor(random() * 8000);
    const gap = '.'.repeat(Math.ceil(bytes / 512));
    const offset = pages.allocate(bytes);
    expect(offset < 0 ? !map.includes(gap) : map.startsWith(gap, offset / 512)).toBe(true);
    if (offset < 0) continue;
    runs.push([offset, gap.length]);
    mark(offset / 512, gap.length, '#');
  }
});
