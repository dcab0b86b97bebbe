// What every thread pool runs.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ThreadContext } from '@syncraft/pool';

export interface Order {
  id: number;
  /** Milliseconds to keep the thread busy. */
  ms: number;
}

export default function task({ id, ms }: Order): number {
  if (ms > 0) for (const end = performance.now() + ms; performance.now() < end; );
  return id;
}

export const echo = (value: unknown): unknown => value;

export function fail(message: string): never {
  throw new RangeError(message);
}

/** Stands for a request to a database nearby. */
export const awaitIo = (line: string): Promise<string> => sleep(2, line);

/** Loads a package on first use, so that the other tasks' threads do not pay for it. */
function lazily<T, A>(load: () => Promise<T>, use: (loaded: T, argument: A) => unknown) {
  let loaded: T | undefined;
  const loadAndUse = async (argument: A) => {
    loaded = await load();
    return use(loaded, argument);
  };
  return (argument: A) => (loaded === undefined ? loadAndUse(argument) : use(loaded, argument));
}

export const renderMarkdown = lazily(
  () => import('marked'),
  ({ marked }, text: string) => marked.parse(text),
);

export function moveBack(bytes: Uint8Array, { transfer }: ThreadContext): Uint8Array {
  transfer(bytes.buffer);
  return bytes;
}

export const moveBackByPiscina = lazily(
  () => import('piscina'),
  ({ Piscina }, bytes: Uint8Array) => Piscina.move(bytes),
);

export const moveBackByTinypool = lazily(
  () => import('tinypool'),
  ({ Tinypool }, bytes: Uint8Array) => Tinypool.move(bytes),
);
