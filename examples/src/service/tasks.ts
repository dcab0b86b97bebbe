// Every thread loads this module, and `shared` gives them all the same cache.
import { createHash } from 'node:crypto';
import { SharedCache, shared } from '@syncraft/maps';
import type { ThreadContext } from '@syncraft/pool';
import MarkdownIt from 'markdown-it';

export const pages = shared(
  'pages',
  () => new SharedCache({ key: 'string', value: 'string', maxBytes: 64 << 20, ttl: 600_000 }),
);

// By default it escapes HTML in its input, and drops links to scripts.
const markdown = new MarkdownIt();

export function render(text: string, { signal }: ThreadContext): Promise<string> {
  const key = createHash('sha256').update(text).digest('base64');
  return pages.getOrInsertComputed(key, async () => markdown.render(text), { signal });
}
