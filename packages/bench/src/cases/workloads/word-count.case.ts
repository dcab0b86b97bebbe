import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { SharedMap } from '@syncraft/maps';
import { defineCase, grid, type Implementation, sum } from '../../index.js';
import { cut, readBook, wordsOf } from './moby-dick.js';

type Counts = Map<string, number>;
type Variant = { threads: number };

interface Part {
  text: string;
  port: MessagePort;
}

/** Words in a batched message: enough that the cost of the message itself no longer shows. */
const BATCH = 1024;

function tally(words: string[], counts: Counts = new Map()): Counts {
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

export function addToSharedMap({ text, port }: Part) {
  return () => {
    const counts = SharedMap.from<string, number>(receiveMessageOnPort(port)?.message);
    for (const word of wordsOf(text)) counts.add(word, 1);
  };
}

export function postToOwner({ text, port, batch }: Part & { batch: number }) {
  return () => {
    const words = wordsOf(text);
    // One joined string is cloned much faster than an array of short ones.
    for (let i = 0; i < words.length; i += batch) {
      port.postMessage(batch === 1 ? words[i] : words.slice(i, i + batch).join(' '));
    }
    port.postMessage(null);
  };
}

export function countPrivately(text: string) {
  return () => tally(wordsOf(text));
}

/** Each thread's part of the book, with a port to it. */
function partsOfBook(threads: number): { parts: Part[]; ports: MessagePort[] } {
  const channels = Array.from({ length: threads }, () => new MessageChannel());
  return {
    parts: cut(readBook(), threads).map((text, i) => ({ text, port: channels[i].port2 })),
    ports: channels.map(({ port1 }) => port1),
  };
}

function ownerThread(batch: number): Implementation<Variant> {
  return {
    role: 'peer',
    async setup({ params, spawn }) {
      const { parts, ports } = partsOfBook(params.threads);
      const threads = await spawn(postToOwner, params.threads, (i) => ({ ...parts[i], batch }));
      const drain = (port: MessagePort, counts: Counts) =>
        new Promise<void>((resolve) => {
          port.on('message', (words: string | null) => {
            if (words === null) {
              port.removeAllListeners('message');
              resolve();
            } else if (batch === 1) counts.set(words, (counts.get(words) ?? 0) + 1);
            else tally(words.split(' '), counts);
          });
        });
      return {
        async run(n) {
          const counts: Counts = new Map();
          await Promise.all([...ports.map((port) => drain(port, counts)), threads.run(n)]);
          return counts;
        },
      };
    },
  };
}

let reference: Counts | undefined;

function trueCounts(): Counts {
  reference ??= tally(wordsOf(readBook()));
  return reference;
}

export default defineCase({
  title: 'Threads split Moby-Dick into words and count each word, starting from an empty table',
  unit: 'word',
  variants: grid({ threads: [2, 1, 4, 8] }),
  extra: ({ threads }) => threads !== 2,
  operations: () => sum(trueCounts().values()),
  expected: trueCounts,
  implementations: {
    SharedMap: {
      async setup({ params, spawn }) {
        const { parts, ports } = partsOfBook(params.threads);
        const threads = await spawn(addToSharedMap, params.threads, (i) => parts[i]);
        return {
          async run(n) {
            const counts = new SharedMap({ key: 'string', value: 'int32' });
            for (const port of ports) port.postMessage(counts.handle);
            await threads.run(n);
            return counts;
          },
          after: (counts) => new Map(counts as SharedMap<string, number>),
        };
      },
    },
    'postMessage, each word': { ...ownerThread(1), only: ({ threads }) => threads === 2 },
    'postMessage, batches': ownerThread(BATCH),
    'private Maps, merged': {
      role: 'peer',
      async setup({ params, spawn }) {
        const parts = cut(readBook(), params.threads);
        const threads = await spawn(countPrivately, params.threads, (i) => parts[i]);
        return {
          async run(n) {
            const [total, ...others] = await threads.run(n);
            for (const counts of others) {
              for (const [word, count] of counts) total.set(word, (total.get(word) ?? 0) + count);
            }
            return total;
          },
        };
      },
    },
    'Map, no threads': {
      role: 'floor',
      only: ({ threads }) => threads <= 2,
      setup: () => ({ run: countPrivately(readBook()) }),
    },
  },
});
